/** The header of a PFM, as pfm(5) has it. Comments are allowed too, because ImageMagick writes them. */

import { CR, isLineEnd, isSpace, latin1, LF, SPACE } from "../../bytes/bytes.ts";
import { alt, opt } from "../../parser/backtracking.ts";
import { flatMap, gen, many, mapError, preceded, terminated, verify } from "../../parser/combinators.ts";
import { decimal, float } from "../../parser/numbers.ts";
import type { Parser } from "../../parser/parser.ts";
import { literal, offset, optionalByte, peek, skipWhile, upcoming } from "../../parser/primitives.ts";

export interface PfmHeader {
  readonly width: number;
  readonly height: number;
  readonly channels: 1 | 3 | 4;
  /** The bytes in a sample: 4, or 2 for half floats. */
  readonly size: 2 | 4;
  /** A line end stands between the width and the height. */
  readonly splitSize: boolean;
  /** So many bytes after the header are either the rest of its last line, or the start of the raster. */
  readonly doubtful: number;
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

const comment = /* @__PURE__ */ preceded(
  /* @__PURE__ */ literal("#"),
  /* @__PURE__ */ skipWhile((byte) => !isLineEnd(byte)),
);
const whitespace = /* @__PURE__ */ many(
  /* @__PURE__ */ preceded(/* @__PURE__ */ skipWhile(isSpace), /* @__PURE__ */ opt(comment)),
);

const dimension = (field: "width" | "height"): Parser<number, PfmFault> =>
  preceded(whitespace, required(field, decimal, (value) => value >= 1 && Number.isSafeInteger(value)));

export const pfmHeader: Parser<PfmHeader, PfmFault> = /* @__PURE__ */ gen(function* ($) {
  const identifier = yield* $(
    required("magic", alt(literal("PF4"), literal("PF"), literal("Pf"), literal("PH"), literal("Ph")), Boolean),
  );
  const width = yield* $(dimension("width"));
  const splitSize = isLineEnd(yield* $(preceded(skipWhile((byte) => byte === SPACE), peek)));
  const height = yield* $(dimension("height"));
  const scale = yield* $(
    preceded(whitespace, required("scale", float, (value) => value !== 0 && Number.isFinite(value))),
  );
  // One whitespace byte ends the header. Some writers end the line after it, or write CR LF.
  const delimiter = yield* $(optionalByte(isSpace));
  const rest = delimiter === LF ? "" : latin1(yield* $(upcoming(8)));
  const doubtful = (delimiter === CR ? /^\n/ : /^ *\r?\n/).exec(rest)?.[0].length ?? 0;
  const channels = identifier === "PF4" ? 4 : /[FH]/.test(identifier) ? 3 : 1;
  return { width, height, channels, size: /h/i.test(identifier) ? 2 : 4, scale, splitSize, doubtful };
});
