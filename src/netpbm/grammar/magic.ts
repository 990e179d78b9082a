/** "A 'magic number' for identifying the file type." */

import * as Effect from "effect/Effect";
import { decodeText, HASH, isDigit, isSpace, latin1, ZERO } from "../../bytes/bytes.ts";
import { quote } from "../../bytes/text.ts";
import { BadMagic } from "../../errors/errors.ts";
import type { Explanation } from "../../errors/place.ts";
import type { Magic } from "../../image/image.ts";
import { fail, flatMap, succeed } from "../../parser/combinators.ts";
import type { Input } from "../../parser/input.ts";
import type { Parser } from "../../parser/parser.ts";
import { binaryPlace, textPlace } from "../../parser/places.ts";
import { direct, upcoming } from "../../parser/primitives.ts";

/** A magic number and the byte after it. */
export const OPENING_LENGTH = 3;

/** Whether the bytes at `at` mean to start an image, though perhaps misspelt or of a format that does not exist. */
export function opensImage(bytes: Uint8Array, at = 0): boolean {
  const next = bytes[at + 2];
  if ((bytes[at] | 0x20) !== 0x70 || !isDigit(bytes[at + 1])) return false;
  return next === undefined || isSpace(next) || next === HASH || (isDigit(next) && bytes[at] === 0x50);
}

const optionalMagic = /* @__PURE__ */ direct(2, (input) => {
  const found = input.peek() === 0x50 ? magicAt(input.bytes, input.index) : undefined;
  if (!found) return undefined;
  input.advance(2);
  input.checkFence();
  return found;
});

/** Reads a magic number, from `P1` to `P7`. */
export const magic: Parser<Magic, BadMagic> = /* @__PURE__ */ flatMap(
  optionalMagic,
  (found): Parser<Magic, BadMagic> => found ? succeed(found) : flatMap(badMagic, fail),
);

/** How many bytes an error looks at. */
export const SIGNATURE_LENGTH = 24;

/** The error for the bytes at the cursor, which are no magic number. */
export const badMagic: Parser<BadMagic> = /* @__PURE__ */ Effect.fnUntraced(function* (input: Input) {
  const bytes = yield* upcoming(SIGNATURE_LENGTH)(input);
  const start = latin1(bytes);
  const [word] = /^[\t-\r ]+|^[^\t-\r ]*/.exec(start) ?? [""];
  const found = decodeText(bytes.subarray(0, word.length));
  const place = /^[\t-\r -~]*$/.test(word)
    ? yield* textPlace(input, input.offset, word.length)
    : binaryPlace(input, input.offset, bytes.length);
  return new BadMagic({ ...place, found, ...inPlaceOfMagic(found, input.offset) });
});

function inPlaceOfMagic(found: string, offset: number): Explanation {
  const expected = "expected a magic number from P1 to P7";
  if (found === "") {
    return {
      message: `the input is empty${offset > 0 ? " except for blank lines or comments" : ""}; ${expected}`,
      help: "check that the program that wrote it ran to the end, and flushed or closed its output",
    };
  }
  if (isSpace(found.charCodeAt(0))) {
    return {
      message: `found ${found === "\n" ? "a newline" : `the whitespace ${quote(found)}`}; ${expected}`,
      help: "write nothing before an image or after a raw one; or let your parser skip whitespace with skipWhile",
    };
  }
  return {
    message: `found ${quote(found)}; ${expected}`,
    help: "start the file with P3 (colour as text) or P6 (colour as bytes), and print any messages to standard error",
  };
}

/** In either case, or `undefined`. */
export function magicAt(bytes: Uint8Array, at = 0): Magic | undefined {
  return (bytes[at] | 0x20) === 0x70 ? MAGICS[bytes[at + 1] - ZERO - 1] : undefined;
}

const MAGICS: readonly Magic[] = ["P1", "P2", "P3", "P4", "P5", "P6", "P7"];

/** The first index from `from` on at which an image with this magic number opens, or -1. */
export function indexOfOpening(bytes: Uint8Array, magic: Magic, from = 0): number {
  const digit = magic.charCodeAt(1);
  for (
    let at = bytes.indexOf(0x50, from);
    at >= 0 && at + OPENING_LENGTH <= bytes.length;
    at = bytes.indexOf(0x50, at + 1)
  ) {
    if (bytes[at + 1] === digit && opensImage(bytes, at)) return at;
  }
  return -1;
}
