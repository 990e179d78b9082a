/** Comments and whitespace. */

import { decodeText, HASH, isDigit, isLineEnd, isSpace, SPACE } from "../../bytes/bytes.ts";
import { flatMap, many, map, preceded, succeed } from "../../parser/combinators.ts";
import type { Parser } from "../../parser/parser.ts";
import { optionalByte, peek, skipWhile, takeWhile } from "../../parser/primitives.ts";

export const spaces: Parser<number> = /* @__PURE__ */ skipWhile(isSpace);

export const NOTHING: Parser<undefined> = /* @__PURE__ */ succeed(undefined);

const commentFromHash = /* @__PURE__ */ flatMap(
  /* @__PURE__ */ takeWhile((byte) => !isLineEnd(byte)),
  (line) => map(optionalByte(isLineEnd), (lineEnd) => ({ line, closed: lineEnd !== undefined })),
);

/** pbm(5): "any characters from a '#' through the next carriage return or newline". `undefined` if none is here. */
export const comment: Parser<{ line: Uint8Array; closed: boolean } | undefined> = /* @__PURE__ */ flatMap(
  peek,
  (byte) => byte === HASH ? commentFromHash : NOTHING,
);

/** Any run of whitespace and comments, perhaps none. Gives the comments. */
export const filler: Parser<string[]> = /* @__PURE__ */ many(
  /* @__PURE__ */ map(/* @__PURE__ */ preceded(spaces, comment), (found) => found && commentText(found.line)),
);

/** The encoder puts one space after the `#`, so one is taken off. */
export function commentText(line: Uint8Array): string {
  return decodeText(line.subarray(line[1] === SPACE ? 2 : 1));
}

/** The comments in the bytes of a PBM, PGM or PPM header, where every `#` starts one. */
export function commentsIn(header: Uint8Array): string[] {
  const comments: string[] = [];
  for (let start = header.indexOf(HASH); start >= 0;) {
    let end = start;
    while (end < header.length && !isLineEnd(header[end])) end++;
    comments.push(commentText(header.subarray(start, end)));
    start = header.indexOf(HASH, end);
  }
  return comments;
}

/** The index of the first comment that touches a digit, or -1. */
export function touchingComment(header: Uint8Array): number {
  return header.findIndex((byte, i) => byte === HASH && isDigit(header[i - 1]));
}
