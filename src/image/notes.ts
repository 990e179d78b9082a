/** What a decoder finds besides pictures and warnings. Only some callers have a use for it, and users never see it. */

import * as Effect from "effect/Effect";
import type { Source } from "../bytes/source.ts";
import type { Nonconforming } from "../errors/errors.ts";
import type { Warning } from "../errors/warnings.ts";
import type { PictureEvent } from "./rows.ts";

/** A part of a file that is worth keeping, but that an image has no place for. The names are used in messages. */
export type Extra = "EXIF data" | "XMP data" | "IPTC data" | "colour profile" | "texts" | "comments" | "attached data";

export type Note =
  /** A second or later image starts at this offset. */
  | { readonly _tag: "Note"; readonly kind: "nextImage"; readonly offset: number }
  | { readonly _tag: "Note"; readonly kind: "extra"; readonly extra: Extra }
  /** Harmless data was not read: NUL bytes, or the part of a raster that a given size cuts off. */
  | { readonly _tag: "Note"; readonly kind: "leftover"; readonly warning: Warning }
  /** The file breaks a rule of its manual page that no mode enforces. */
  | { readonly _tag: "Note"; readonly kind: "brokenRule"; readonly error: Nonconforming };

export type DecoderEvent = PictureEvent | Note;

export interface Listener {
  readonly onWarning?: (warning: Warning) => void;
  readonly onNote?: (note: Note) => void;
}

/** The events without the notes. The listener is told of each warning and each note as it passes. */
export function listenTo<Event extends PictureEvent, E>(
  events: Source<Event | Note, E>,
  { onWarning, onNote }: Listener = {},
): Source<Event, E> {
  const next: Source<Event, E> = Effect.flatMap(events, (event) => {
    if (event?._tag === "Note") {
      onNote?.(event);
      return next;
    }
    if (event?._tag === "Warning") onWarning?.(event.warning);
    return Effect.succeed(event);
  });
  return next;
}

/** For a caller to whom all unread data matters, because it compares the file or replaces it. */
export function leftoversAsWarnings(onWarning: (warning: Warning) => void): Required<Listener> {
  return { onWarning, onNote: (note) => note.kind === "leftover" ? onWarning(note.warning) : undefined };
}
