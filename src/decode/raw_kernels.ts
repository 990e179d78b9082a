/** The loops that turn raw bytes into samples. */

import { viewOf } from "../bytes.ts";

/** Most significant byte first in the file, native order in `target`. */
export function unpackWords(bytes: Uint8Array, target: Uint16Array): void {
  const view = viewOf(bytes);
  const count = target.length;
  let i = 0;
  for (; i + 2 <= count; i += 2) {
    const pair = view.getInt32(2 * i);
    target[i] = pair >>> 16;
    target[i + 1] = pair;
  }
  if (i < count) target[i] = view.getUint16(2 * i);
}

/** Each row starts on a new byte, and a set bit is black, which is sample 0. */
export function unpackBits(bytes: Uint8Array, width: number, target: Uint8Array): void {
  const stride = Math.ceil(width / 8);
  for (let row = 0, from = 0; row < target.length; row += width, from += stride) {
    const count = Math.min(width, target.length - row);
    for (let x = 0; x < count; x++) target[row + x] = (~bytes[from + (x >>> 3)] >> (~x & 7)) & 1;
  }
}
