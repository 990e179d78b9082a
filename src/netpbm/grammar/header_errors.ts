/** The error for a header that is not as the manual says. */

import * as Effect from "effect/Effect";
import { decodeText, HASH, isDigit, isSpace, LF } from "../../bytes/bytes.ts";
import { clip, quote } from "../../bytes/text.ts";
import { BadHeader, type HeaderField, MaxvalOutOfRange } from "../../errors/errors.ts";
import type { Explanation } from "../../errors/place.ts";
import type { Input } from "../../parser/input.ts";
import type { Parser } from "../../parser/parser.ts";
import { textPlace } from "../../parser/places.ts";
import { END } from "../../parser/primitives.ts";
import type { Tokens } from "./tokens.ts";

export type HeaderError = BadHeader | MaxvalOutOfRange;

/** What the manual wants at the offset `at`. */
export interface Expectation {
  readonly field: HeaderField;
  readonly expected: keyof Tokens | "range" | "keyword" | "noSecondLine" | "aLine";
  readonly at: number;
}

/** And what is there instead. */
export interface HeaderProblem extends Expectation {
  /** Empty before whitespace, a comment or the end of input. */
  readonly word: string;
  /** The first byte from there on that is not a blank, or `END`. */
  readonly next: number;
}

export const EXAMPLE_HEADER = '"P3\\n640 480\\n255\\n"';

/** Enough of a bad word to quote it. Reading it all could mean reading a whole raster. */
const QUOTED_BYTES = 24;
const LONGEST_RUN = 4096;

/** Kept beside the errors and not in them, because each field of an error is a promise to users. */
const problems = /* @__PURE__ */ new WeakMap<object, HeaderProblem>();

/** The details behind an error that `unmet` made. */
export function problemOf(error: object): HeaderProblem | undefined {
  return problems.get(error);
}

/** Fails with the error for an expectation. The bytes from `at` on must be held. */
export function unmet(expectation: Expectation): Parser<never, HeaderError> {
  return (input) => Effect.flatMap(headerError(input, expectation), Effect.fail);
}

const headerError = /* @__PURE__ */ Effect.fnUntraced(function* (input: Input, expectation: Expectation) {
  const { field, expected, at } = expectation;
  const reached = input.offset;
  input.seek(at);
  const blanks = yield* endOfRun(input, 0, LONGEST_RUN, (byte) => isSpace(byte) && byte !== LF);
  const digits = yield* endOfRun(input, 0, LONGEST_RUN, isDigit);
  const length = yield* endOfRun(input, digits, QUOTED_BYTES, (byte) => !isSpace(byte) && byte !== HASH);
  const word = decodeText(input.between(at, at + length));
  const problem = { ...expectation, word, next: input.byteAt(at + blanks) ?? END };
  const fields = { ...(yield* textPlace(input, at, Math.max(word.length, 1))), ...describe(problem) };
  const error = field === "maxval" && expected === "range" && /^-?\d+$/.test(word)
    ? new MaxvalOutOfRange({ ...fields, maxval: Number(word) })
    : new BadHeader({ ...fields, field, found: expected === "aLine" ? "" : word });
  input.seek(reached);
  problems.set(error, problem);
  return error;
});

/** Counts from the cursor, which stays where it is. A limit on the header does not stop it. */
const endOfRun = /* @__PURE__ */ Effect.fnUntraced(
  function* (input: Input, from: number, most: number, test: (byte: number) => boolean) {
    let end = from;
    while (end < from + most && (yield* input.fill(end + 1)) && test(input.peek(end))) end++;
    return end;
  },
);

function describe({ field, expected, word, next }: HeaderProblem): Explanation {
  const lines = "a PAM header has one line each of WIDTH, HEIGHT, DEPTH and MAXVAL, then ENDHDR";
  if (expected === "aLine") {
    return { message: `the header has no ${field.toUpperCase()} line to give the ${field}`, help: lines };
  }
  if (expected === "noSecondLine") return { message: `the ${field} is given twice`, help: lines };
  if (next === END || expected === "oneWhitespaceByte") {
    const where = field === "keyword"
      ? "before the end of the ENDHDR line"
      : `${expected === "oneWhitespaceByte" ? "after" : "before"} the ${field}`;
    return {
      message: `the input ends in the header, ${where}`,
      help: "check that the file is complete, and that each comment ends with a newline",
    };
  }
  if (expected === "range") return badNumber(field, word);
  if (field !== "keyword") {
    return { message: `expected whitespace before the ${field}`, help: `write the header as in ${EXAMPLE_HEADER}` };
  }
  const wanted = expected === "keyword" ? "WIDTH, HEIGHT, DEPTH, MAXVAL, TUPLTYPE or ENDHDR" : "the end of the line";
  return { message: `found ${quote(word || String.fromCharCode(next))}; expected ${wanted}`, help: lines };
}

function badNumber(field: HeaderField, word: string): Explanation {
  if (field === "maxval" && /^-?\d+$/.test(word)) {
    return {
      message: `maxval ${clip(word)} is outside 1..65535`,
      help: "maxval is the brightest value, not the number of levels; write 255 for 8 bits, or 65535 for 16 bits",
    };
  }
  if (/^\d+$/.test(word)) {
    return {
      message: `the ${field} is ${clip(word)}; expected ${Number(word) === 0 ? "at least 1" : "less than 2^53"}`,
      help: `check that the ${field} is set before the header is written`,
    };
  }
  return {
    message: `the ${field} is ${word === "" ? "missing" : quote(word)}; expected a positive whole number`,
    help: /^-\d/.test(word)
      ? `a negative ${field} usually comes from a variable that was never set, or that overflowed`
      : /^\d+[.e]/.test(word)
      ? `print the ${field} as an integer`
      : `write each number of the header in digits, with whitespace after it, as in ${EXAMPLE_HEADER}`,
  };
}
