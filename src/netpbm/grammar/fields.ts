/** The numbers in a header, whichever grammar found them. */

import * as Effect from "effect/Effect";
import { decodeText, HASH, isSpace } from "../../bytes/bytes.ts";
import { clip, quote } from "../../bytes/text.ts";
import { BadHeader, type HeaderField, MaxvalOutOfRange } from "../../errors/errors.ts";
import type { Explanation } from "../../errors/place.ts";
import { isMaxval } from "../../image/image.ts";
import { flatMap, succeed } from "../../parser/combinators.ts";
import type { Parser } from "../../parser/parser.ts";
import { textPlace } from "../../parser/places.ts";
import { offset, takeWhile } from "../../parser/primitives.ts";

/** A word of a header, and the bytes that it was read from. */
export interface Word {
  readonly text: string;
  readonly start: number;
  readonly end: number;
}

/** Enough of a bad word to quote it. Reading it all could mean reading a whole raster. */
const QUOTED_BYTES = 24;

/** The rest of a word that is already known not to be a number. */
export const restOfWord: Parser<string> = flatMap(
  takeWhile((byte) => !isSpace(byte) && byte !== HASH, QUOTED_BYTES),
  (bytes) => succeed(decodeText(bytes)),
);

/** Notes where `text` was read. Run it inside `holding`, which keeps those bytes for an error to show. */
export function word<E>(text: Parser<string, E>): Parser<Word, E> {
  return flatMap(offset, (start) => flatMap(text, (text) => flatMap(offset, (end) => succeed({ text, start, end }))));
}

export function badHeader(field: HeaderField, found: Word, explanation: Explanation): Parser<never, BadHeader> {
  return (input) =>
    Effect.flatMap(
      textPlace(input, found.start, found.end - found.start),
      (place) => Effect.fail(new BadHeader({ ...place, ...explanation, field, found: found.text })),
    );
}

/** Fails at the cursor, where `field` should have been. */
export function missing(field: HeaderField, explanation: Explanation): Parser<never, BadHeader> {
  return flatMap(word(succeed("")), (nothing) => badHeader(field, nothing, explanation));
}

export function cutOff(field: HeaderField, where: string): Parser<never, BadHeader> {
  return missing(field, {
    message: `the input ends in the header, ${where}`,
    help: "the file was cut short, or a comment has no line end and swallowed the rest",
  });
}

export function asDimension(field: HeaderField, found: Word): Parser<number, BadHeader> {
  const value = Number(found.text);
  if (!/^\d+$/.test(found.text)) return notANumber(field, found);
  if (value >= 1 && Number.isSafeInteger(value)) return succeed(value);
  return badHeader(field, found, {
    message: `the ${field} is ${clip(found.text)}; expected ${value === 0 ? "at least 1" : "less than 2^53"}`,
    help: `check that the ${field} is set before the header is written`,
  });
}

export function asMaxval(found: Word): Parser<number, BadHeader | MaxvalOutOfRange> {
  const maxval = Number(found.text);
  if (!/^-?\d+$/.test(found.text)) return notANumber("maxval", found);
  if (isMaxval(maxval)) return succeed(maxval);
  const message = `maxval ${clip(found.text)} is outside 1..65535`;
  const help = maxval === 0
    ? "write the value of full intensity, usually 255, after the height; if it was left out, this is the first sample"
    : "maxval is the value of full intensity, not the number of levels: 255 for 8 bits, 65535 for 16";
  return (input) =>
    Effect.flatMap(
      textPlace(input, found.start, found.end - found.start),
      (place) => Effect.fail(new MaxvalOutOfRange({ ...place, maxval, message, help })),
    );
}

function notANumber(field: HeaderField, found: Word): Parser<never, BadHeader> {
  return badHeader(field, found, {
    message: `the ${field} is ${found.text === "" ? "missing" : quote(found.text)}; expected a positive whole number`,
    help: /^-\d/.test(found.text)
      ? `a negative ${field} usually comes from a variable that was never set, or that overflowed`
      : /^\d+[.e]/.test(found.text)
      ? `print the ${field} as an integer`
      : 'write each number of the header in digits, with whitespace after it, as in "P3\\n640 480\\n255\\n"',
  });
}
