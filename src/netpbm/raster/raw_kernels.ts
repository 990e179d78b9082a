/** The loop that turns a raw bitmap into samples. */

/** Each row starts on a new byte, and a set bit is black, which is sample 0. */
export function unpackBits(bytes: Uint8Array, width: number, target: Uint8Array): void {
  const stride = Math.ceil(width / 8);
  for (let row = 0, from = 0; row < target.length; row += width, from += stride) {
    const count = Math.min(width, target.length - row);
    for (let x = 0; x < count; x++) target[row + x] = (~bytes[from + (x >>> 3)] >> (~x & 7)) & 1;
  }
}
