/** The header of a PFM, as pfm(5) has it. Comments are allowed too, because ImageMagick writes them. */

import { CR, isLineEnd, isSpace, SPACE } from "../bytes/bytes.ts";
import { alt, opt } from "../parser/backtracking.ts";
import { flatMap, gen, many, mapError, preceded, terminated, verify } from "../parser/combinators.ts";
import { decimal, float } from "../parser/numbers.ts";
import type { Parser } from "../parser/parser.ts";
import { literal, offset, optionalByte, peek, skipWhile } from "../parser/primitives.ts";

export interface PfmHeader {
  readonly width: number;
  readonly height: number;
  readonly channels: 1 | 3;
  /** Negative if the samples are little-endian. */
  readonly scale: number;
}

/** What should be at the offset `at`, and is not. */
export interface PfmFault {
  readonly _tag: "PfmFault";
  readonly field: "magic" | "width" | "height" | "scale";
  readonly at: number;
}

function required<A>(
  field: PfmFault["field"],
  parser: Parser<A, unknown>,
  test: (value: A) => boolean,
): Parser<A, PfmFault> {
  const word = terminated(verify(parser, test, String), verify(peek, isSpace, String));
  return flatMap(offset, (at) => mapError(word, () => ({ _tag: "PfmFault", field, at })));
}

const comment = preceded(literal("#"), skipWhile((byte) => !isLineEnd(byte)));
const whitespace = many(preceded(skipWhile(isSpace), opt(comment)));

const dimension = (field: "width" | "height"): Parser<number, PfmFault> =>
  preceded(whitespace, required(field, decimal, (value) => value >= 1 && Number.isSafeInteger(value)));

export const pfmHeader: Parser<PfmHeader, PfmFault> = gen(function* ($) {
  const identifier = yield* $(required("magic", alt(literal("PF"), literal("Pf")), Boolean));
  const crlf = (yield* $(peek)) === CR;
  const width = yield* $(dimension("width"));
  const height = yield* $(dimension("height"));
  const scale = yield* $(
    preceded(whitespace, required("scale", float, (value) => value !== 0 && Number.isFinite(value))),
  );
  // One whitespace byte ends the header, unless that is half of a line end.
  const lineEnd = preceded(skipWhile((byte) => byte === SPACE), literal(crlf ? "\r\n" : "\n"));
  yield* $(opt(alt(lineEnd, literal("\r\n"), optionalByte(isSpace))));
  return { width, height, channels: identifier === "PF" ? 3 : 1, scale };
});
