import * as Effect from "effect/Effect";
import { latin1 } from "../../bytes/bytes.ts";
import type { Place } from "../../errors/place.ts";
import type { WarningTag } from "../../errors/warnings.ts";
import type { Input } from "../../parser/input.ts";
import { binaryPlace, textPlace } from "../../parser/places.ts";
import type { Cause } from "../mistakes/cause.ts";
import type { Reading } from "../reading.ts";

/** Where a mistake is marked. The header is text, so it is never shown as hexadecimal bytes. */

/** Under the input's `HISTORY`. */
const WORD_REACH = 16;

/** The mistakes that are fixed by changing the last number of the header. */
const ABOUT_MAXVAL: readonly (WarningTag | undefined)[] = [
  "NoMaxval",
  "Maxval256",
  "OneByteSamples",
  "MaxvalInBitmap",
];

/** A place in the raw raster that begins at `start`. If there is no byte to show, it shows the end of the header. */
export function rawPlace(input: Input, start: number, at: number, length = 1): Effect.Effect<Place> {
  const place = binaryPlace(input, at, length, start);
  if (place.excerpt) return Effect.succeed(place);
  return Effect.map(lastHeaderWord(input, start), ({ excerpt }) => ({ ...place, ...(excerpt && { excerpt }) }));
}

/** The place of a cause, for the reading that repairs it. The first fault that it led to was at `faultAt`. */
export function causePlace(
  input: Input,
  { tag }: Cause,
  { plain, start }: Reading,
  faultAt: number,
): Effect.Effect<Place> {
  if (tag === "NoMaxval" && plain) {
    const [, blank = "", word = ""] = /^(\s*)(\S*)/.exec(latin1(input.between(start, start + WORD_REACH))) ?? [];
    return textPlace(input, start + blank.length, word.length);
  }
  if (ABOUT_MAXVAL.includes(tag)) return lastHeaderWord(input, start);
  return plain ? textPlace(input, faultAt) : rawPlace(input, start, faultAt);
}

function lastHeaderWord(input: Input, start: number): Effect.Effect<Place> {
  const [found = "", word = ""] = /(\S*)\s*$/.exec(latin1(input.between(start - WORD_REACH, start))) ?? [];
  return textPlace(input, start - found.length, word.length);
}
