import * as Effect from "effect/Effect";
import { encodeText } from "../../bytes/bytes.ts";
import { inputBytes } from "../../errors/arguments.ts";
import type { Magic } from "../../image/image.ts";
import { magicAt, opensImage } from "../../netpbm/grammar/magic.ts";
import { Input } from "../../parser/input.ts";
import { linesBeforeImage, preamble } from "../../repair/preamble.ts";
import { detectUtf16 } from "../../repair/text_encoding.ts";

const SNIFF_LENGTH = 4096;

/**
 * Returns the magic number, such as `P6`, if the bytes start like a Netpbm image. Otherwise it returns `undefined`. In
 * the first 4 KiB, it skips the same text before the magic number as lenient mode does.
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
  const start = inputBytes(bytes).subarray(0, SNIFF_LENGTH);
  const utf16 = detectUtf16(start);
  const text = utf16 ? encodeText(new TextDecoder(utf16).decode(start)) : start;
  const input = new Input(text);
  Effect.runSync(preamble(input));
  if (!opensImage(input.bytes, input.index) && Effect.runSync(linesBeforeImage(input)) === undefined) return undefined;
  return magicAt(input.bytes, input.index);
}
