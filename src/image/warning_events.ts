/** Inside the core, a warning travels only as an event. This file turns calls into events, and back. */

import * as Effect from "effect/Effect";
import { fromQueue, type Source } from "../bytes/source.ts";
import type { Warning } from "../errors/warnings.ts";
import type { PictureEvent } from "./rows.ts";

/** Takes the warnings of a stage that has no events of its own, such as gzip, and puts them among those of another. */
export class WarningQueue {
  readonly #queue: PictureEvent[] = [];

  readonly warn = (warning: Warning): void => {
    this.#queue.push({ _tag: "Warning", warning });
  };

  get isEmpty(): boolean {
    return this.#queue.length === 0;
  }

  /** A warning comes before the event, or the failure, during whose pull it was given. */
  mergedInto<E>(events: Source<PictureEvent, E>): Source<PictureEvent, E> {
    const fill = Effect.map(events, (event) => {
      if (event) this.#queue.push(event);
      return event !== undefined;
    });
    return fromQueue(this.#queue, fill);
  }
}

/** Calls a user's callback for each warning among the events, as it passes. */
export function tellingOfWarnings<Event extends PictureEvent, E>(
  events: Source<Event, E>,
  onWarning: ((warning: Warning) => void) | undefined,
): Source<Event, E> {
  if (!onWarning) return events;
  return Effect.map(events, (event) => {
    if (event?._tag === "Warning") onWarning(event.warning);
    return event;
  });
}
