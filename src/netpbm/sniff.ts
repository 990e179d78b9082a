import * as Effect from "effect/Effect";
import { asBytes, encodeText, HASH, isDigit, isSpace, latin1 } from "../bytes/bytes.ts";
import type { Magic } from "../image/image.ts";
import { preceded } from "../parser/combinators.ts";
import { Input } from "../parser/input.ts";
import { upcoming } from "../parser/primitives.ts";
import { isMagic } from "./formats.ts";
import { detectUtf16, preamble } from "./mistakes/text_encoding.ts";

/** A magic number and the byte after it. */
export const OPENING_LENGTH = 3;

const SNIFF_LENGTH = 4096;

/** Whether these bytes mean to start an image, though perhaps of a format that does not exist. */
export function opensImage([letter, digit, next]: Uint8Array): boolean {
  return (letter | 0x20) === 0x70 && isDigit(digit) && (next === undefined || isSpace(next) || next === HASH);
}

/**
 * The magic number of bytes that start like a Netpbm image, or `undefined`. It sees past whatever lenient mode allows
 * before one, within the first 4 KiB.
 *
 * @example
 * ```ts
 * import { sniff } from "@pixmap/ppm";
 * import assert from "node:assert/strict";
 *
 * assert.equal(sniff(new TextEncoder().encode("P3\n1 1\n")), "P3");
 * assert.equal(sniff(new TextEncoder().encode("GIF89a")), undefined);
 * ```
 */
export function sniff(bytes: Uint8Array | ArrayBuffer): Magic | undefined {
  const start = asBytes(bytes).subarray(0, SNIFF_LENGTH);
  const utf16 = detectUtf16(start);
  const text = utf16 ? encodeText(new TextDecoder(utf16).decode(start)) : start;
  const opening = Effect.runSync(preceded(preamble, upcoming(OPENING_LENGTH))(new Input(text)));
  const magic = latin1(opening.subarray(0, 2)).toUpperCase();
  return opensImage(opening) && isMagic(magic) ? magic : undefined;
}
