/** The loops that turn raw bytes into samples. */

import { asBytes, viewOf } from "../../bytes/bytes.ts";

const LITTLE_ENDIAN = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1;

/** Most significant byte first in the file, native order in `target`. Two samples a step, after any odd one. */
export function unpackWords(bytes: Uint8Array, target: Uint16Array): void {
  const source = viewOf(bytes);
  const words = viewOf(target);
  const length = target.byteLength;
  if (!LITTLE_ENDIAN) return asBytes(target).set(bytes.subarray(0, length));
  if (length % 4 > 0) target[0] = source.getUint16(0);
  for (let at = length % 4; at < length; at += 4) {
    const pair = source.getInt32(at);
    words.setInt32(at, (pair << 16) | (pair >>> 16), true);
  }
}

/** Each row starts on a new byte, and a set bit is black, which is sample 0. */
export function unpackBits(bytes: Uint8Array, width: number, target: Uint8Array): void {
  const stride = Math.ceil(width / 8);
  for (let row = 0, from = 0; row < target.length; row += width, from += stride) {
    const count = Math.min(width, target.length - row);
    for (let x = 0; x < count; x++) target[row + x] = (~bytes[from + (x >>> 3)] >> (~x & 7)) & 1;
  }
}
