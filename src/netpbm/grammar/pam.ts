/** The header of a PAM, from just after `P7` through the line `ENDHDR`. */

import { HASH, isSpace, latin1 } from "../../bytes/bytes.ts";
import type { HeaderField } from "../../errors/errors.ts";
import { flatMap, gen, many, map, preceded, struct, succeed, terminated } from "../../parser/combinators.ts";
import type { Parser } from "../../parser/parser.ts";
import { offset, takeWhile } from "../../parser/primitives.ts";
import { commentText, NOTHING } from "./comments.ts";
import { dimension, maxval, required, type Shape } from "./fields.ts";
import { type HeaderError, unmet } from "./header_errors.ts";
import { blanks, type Tokens } from "./tokens.ts";

export interface PamHeader extends Shape {
  readonly tupleType?: string;
  readonly comments: readonly string[];
}

interface Line {
  readonly number?: { readonly field: HeaderField; readonly value: number; readonly at: number };
  readonly tupleType?: string;
  readonly comment?: string;
}

/** One more byte than the longest. */
const keyword = /* @__PURE__ */ map(
  /* @__PURE__ */ takeWhile((byte) => !isSpace(byte) && byte !== HASH, 9),
  (bytes) => latin1(bytes),
);

export function pamHeader(tokens: Tokens): Parser<PamHeader, HeaderError> {
  const numbers = { ...tokens, digits: tokens.pamDigits };
  const endOfLine = required("keyword", "endOfLine", tokens.endOfLine);
  const numberLine = (field: HeaderField, at: number, number: Parser<number, HeaderError>): Parser<Line, HeaderError> =>
    map(preceded(blanks, number), (value) => ({ number: { field, value, at } }));
  const tupleType = required("keyword", "tupleType", tokens.tupleType, (text) => text !== undefined);

  // "The type of header line is identified by its first token". The last line gives `undefined`.
  const byKeyword = ({ at, word }: { at: number; word: string }): Parser<Line | undefined, HeaderError> => {
    if (word === "WIDTH") return numberLine("width", at, dimension("width", numbers));
    if (word === "HEIGHT") return numberLine("height", at, dimension("height", numbers));
    if (word === "DEPTH") return numberLine("depth", at, dimension("depth", numbers));
    if (word === "MAXVAL") return numberLine("maxval", at, maxval(numbers));
    if (word === "TUPLTYPE") return map(tupleType, (tupleType) => ({ tupleType }));
    if (word === "ENDHDR") return NOTHING;
    return word === "" ? succeed({}) : unmet({ field: "keyword", expected: "keyword", at });
  };
  const keywordLine = flatMap(preceded(blanks, struct({ at: offset, word: keyword })), byKeyword);
  const line = flatMap(
    tokens.commentLine,
    (text) => text ? succeed({ comment: commentText(text).replace(/\r$/, "") }) : keywordLine,
  );

  return gen(function* ($) {
    // "The header begins with the ASCII characters 'P7' followed by newline."
    yield* $(required("keyword", "afterP7", tokens.afterP7));
    const lines = yield* $(many<Line, HeaderError>(terminated(line, endOfLine)));
    const shape = yield* $(struct({
      width: exactlyOne("width", lines),
      height: exactlyOne("height", lines),
      channels: exactlyOne("depth", lines),
      maxval: exactlyOne("maxval", lines),
    }));
    // "The tuple type is the concatenation of the values from each of them, separated by a single blank."
    const tupleType = lines.flatMap((line) => line.tupleType || []).join(" ");
    return { ...shape, comments: lines.flatMap((line) => line.comment ?? []), ...(tupleType && { tupleType }) };
  });
}

/** "The header must contain exactly one of these header lines." */
function exactlyOne(field: HeaderField, lines: readonly Line[]): Parser<number, HeaderError> {
  const [first, second] = lines.flatMap(({ number }) => number?.field === field ? [number] : []);
  if (second) return unmet({ field, expected: "noSecondLine", at: second.at });
  return first ? succeed(first.value) : flatMap(offset, (at) => unmet({ field, expected: "aLine", at: at - 1 }));
}
