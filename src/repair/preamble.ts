/** What may come before a magic number. */

import * as Effect from "effect/Effect";
import { isLineEnd, isTextByte, latin1 } from "../bytes/bytes.ts";
import { filler, spaces } from "../netpbm/grammar/comments.ts";
import { OPENING_LENGTH, opensImage } from "../netpbm/grammar/magic.ts";
import { oneByte } from "../netpbm/grammar/tokens.ts";
import { flatMap, gen, many, map, preceded, succeed } from "../parser/combinators.ts";
import type { Parser } from "../parser/parser.ts";
import { peek, textWhile, upcoming } from "../parser/primitives.ts";

const UTF8_MARK = "\xef\xbb\xbf";

/** Reads a byte-order mark if there is one. */
export const byteOrderMark: Parser<boolean> = /* @__PURE__ */ flatMap(
  peek,
  (byte) =>
    byte !== UTF8_MARK.charCodeAt(0)
      ? succeed(false)
      : (input) =>
        Effect.map(upcoming(UTF8_MARK.length)(input), (bytes) => {
          if (latin1(bytes) !== UTF8_MARK) return false;
          input.advance(UTF8_MARK.length);
          return true;
        }),
);

/** Blank lines and comments. Files that were joined keep their marks, so these can turn up anywhere in it. */
export const preamble: Parser<string[]> = /* @__PURE__ */ map(
  /* @__PURE__ */ many(/* @__PURE__ */ flatMap(byteOrderMark, () => filler)),
  (runs) => runs.flat(),
);

const textLine = /* @__PURE__ */ textWhile((byte) => isTextByte(byte) && !isLineEnd(byte));

/** Reads whole lines of text up to an image. Gives the first line, or `undefined` if no image comes after them. */
export const linesBeforeImage: Parser<string | undefined> = /* @__PURE__ */ gen(function* ($) {
  const first = yield* $(textLine);
  for (;; yield* $(textLine)) {
    if (!(yield* $(oneByte(isLineEnd)))) return undefined;
    yield* $(preceded(spaces, byteOrderMark));
    if (opensImage(yield* $(upcoming(OPENING_LENGTH)))) return first;
  }
});
