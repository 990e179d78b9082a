/** Comments as PNG text chunks with the keyword `Comment`. */

import { inflateSync } from "node:zlib";
import { decodeText, encodeText, latin1 } from "../bytes/bytes.ts";
import { chunk } from "./chunk.ts";

const KEYWORD = "Comment\0";

/** One chunk for them all, because most readers keep only one text for a keyword. */
export function commentChunk(comments: readonly string[]): Uint8Array[] {
  if (comments.length === 0) return [];
  // A text chunk may not hold NUL.
  const text = comments.join("\n").replaceAll("\0", "\\x00");
  // After the keyword, iTXt has two bytes for no compression, and ends an empty language and an empty translation.
  return /^[\n -~]*$/.test(text)
    ? chunk("tEXt", [encodeText(KEYWORD + text)])
    : chunk("iTXt", [encodeText(`${KEYWORD}\0\0\0\0${text}`)]);
}

/** The comment in a chunk, if it has one. Throws if compressed text is damaged or longer than `limit`. */
export function commentIn(type: string, body: Uint8Array, limit: number): string | undefined {
  if (!/^(tEXt|zTXt|iTXt)$/.test(type) || latin1(body.subarray(0, KEYWORD.length)) !== KEYWORD) return undefined;
  const rest = body.subarray(KEYWORD.length);
  const inflate = (bytes: Uint8Array): Uint8Array => inflateSync(bytes, { maxOutputLength: Math.min(limit, 2 ** 28) });
  if (type !== "iTXt") return decodeText(type === "tEXt" ? rest : inflate(rest.subarray(1)));
  const text = rest.subarray(rest.indexOf(0, rest.indexOf(0, 2) + 1) + 1);
  return decodeText(rest[0] === 0 ? text : inflate(text));
}
