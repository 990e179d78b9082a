import * as Effect from "effect/Effect";
import { fromQueue, type Source } from "../bytes/source.ts";
import type { Nonconforming } from "../errors/errors.ts";
import type { Warning } from "../errors/warnings.ts";
import type { Extra, Note } from "./notes.ts";
import type { WarningEvent } from "./rows.ts";

/** Takes the findings of code that has no events of its own, such as gzip, and puts them among those of a decoder. */
export class EventQueue<Event> {
  readonly #queue: (Event | WarningEvent | Note)[] = [];

  readonly warn = (warning: Warning): void => {
    this.#queue.push({ _tag: "Warning", warning });
  };

  readonly noteExtra = (extra: Extra): void => {
    this.#queue.push({ _tag: "Note", kind: "extra", extra });
  };

  readonly noteBrokenRule = (error: Nonconforming): void => {
    this.#queue.push({ _tag: "Note", kind: "brokenRule", error });
  };

  /** A finding comes before the event, or the failure, during whose pull it was made. */
  mergedInto<E>(events: Source<Event, E>): Source<Event | WarningEvent | Note, E> {
    const fill = Effect.map(events, (event) => {
      if (event) this.#queue.push(event);
      return event !== undefined;
    });
    return fromQueue(this.#queue, fill);
  }
}
