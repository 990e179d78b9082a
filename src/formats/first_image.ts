import * as Effect from "effect/Effect";
import type { Source } from "../bytes/source.ts";
import { warningOf } from "../errors/warnings.ts";
import type { Note } from "../image/notes.ts";
import type { PictureEvent, WarningEvent } from "../image/rows.ts";

/** For a function that gives one image, and cannot fail for a second. That one is not decoded, and gets a warning. */
export function firstImageOnly<Event extends PictureEvent, E>(
  events: Source<Event | Note, E>,
  format: string,
): Source<Event | Note | WarningEvent, E> {
  let hasEnded = false;
  const next = Effect.map(events, (event) => {
    if (event?._tag !== "Note" || event.kind !== "nextImage") return event;
    hasEnded = true;
    const warning = warningOf("TrailingData", { offset: event.offset, imageIndex: 0 }, {
      message: `another ${format} follows the first, and was not read`,
      help: "the file is a video, or several pictures that were joined; readImages reads them all",
    });
    return { _tag: "Warning", warning } as const;
  });
  return Effect.suspend(() => hasEnded ? Effect.succeed(undefined) : next);
}
