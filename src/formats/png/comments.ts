/** Comments as PNG text chunks with the keyword `Comment`. */

import * as Result from "effect/Result";
import { decodeText, encodeText } from "../../bytes/bytes.ts";
import type { Compressor, Corrupt, Zlib } from "../zlib/zlib.ts";
import { chunk } from "./chunk.ts";

export const KEYWORD = "Comment\0";

/** One chunk for them all, because most readers keep only one text for a keyword. */
export function commentChunk(zlib: Compressor, comments: readonly string[]): Uint8Array[] {
  if (comments.length === 0) return [];
  // A text chunk may not hold NUL.
  const text = comments.join("\n").replaceAll("\0", "\\x00");
  // After the keyword, iTXt has two bytes for no compression, and ends an empty language and an empty translation.
  return /^[\n -~]*$/.test(text)
    ? chunk(zlib, "tEXt", [encodeText(KEYWORD + text)])
    : chunk(zlib, "iTXt", [encodeText(`${KEYWORD}\0\0\0\0${text}`)]);
}

export function isTextChunk(type: string): boolean {
  return type === "tEXt" || type === "zTXt" || type === "iTXt";
}

/** The text of a chunk that starts with the keyword. Compressed, it may not come to more than `most` bytes. */
export function commentIn(zlib: Zlib, type: string, body: Uint8Array, most: number): Result.Result<string, Corrupt> {
  const rest = body.subarray(KEYWORD.length);
  if (type === "tEXt") return Result.succeed(decodeText(rest));
  const text = rest.subarray(type === "zTXt" ? 1 : rest.indexOf(0, rest.indexOf(0, 2) + 1) + 1);
  const compressed = type === "zTXt" || rest[0] !== 0;
  return Result.map(
    compressed ? Result.map(zlib.inflateAtOnce(text, most), ({ bytes }) => bytes) : Result.succeed(text),
    decodeText,
  );
}
