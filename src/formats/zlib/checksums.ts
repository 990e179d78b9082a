/** The checksums of zlib and PNG, for where the runtime does not offer them. */

import { viewOf } from "../../bytes/bytes.ts";

const ADLER_MODULUS = 65521;
/** The sums stay within 31 bits for this many bytes. */
const ADLER_RUN = 2048;

export function adler32(bytes: Uint8Array, previous: number): number {
  const sums = { low: previous & 0xffff, high: previous >>> 16 };
  const odd = bytes.length % 4;
  for (let i = 0; i < odd; i++) sums.high += sums.low += bytes[i];
  const view = viewOf(bytes);
  for (let at = odd; at < bytes.length; at += ADLER_RUN) {
    addWords(view, at, Math.min(at + ADLER_RUN, bytes.length), sums);
  }
  return (sums.high % ADLER_MODULUS) * 0x10000 + sums.low % ADLER_MODULUS;
}

/** Four bytes a step: each multiplication weighs two of them, and leaves their sum in its upper half. */
function addWords(view: DataView, from: number, to: number, sums: { low: number; high: number }): void {
  let { low, high } = sums;
  for (let at = from; at < to; at += 4) {
    const word = view.getInt32(at, true);
    const firstAndThird = word & 0xff00ff;
    const secondAndFourth = (word >> 8) & 0xff00ff;
    high = (high + 4 * low + ((Math.imul(firstAndThird, 0x40002) + Math.imul(secondAndFourth, 0x30001)) >>> 16)) | 0;
    low = (low + (Math.imul(firstAndThird + secondAndFourth, 0x10001) >>> 16)) | 0;
  }
  sums.low = low % ADLER_MODULUS;
  sums.high = high % ADLER_MODULUS;
}

let crcTable: Int32Array | undefined;

export function crc32(bytes: Uint8Array, previous = 0): number {
  const table = crcTable ??= Int32Array.from({ length: 256 }, (_, sum) => {
    for (let bit = 0; bit < 8; bit++) sum = (sum >>> 1) ^ (sum & 1 ? 0xedb88320 : 0);
    return sum;
  });
  let sum = ~previous;
  for (let i = 0; i < bytes.length; i++) sum = table[(sum ^ bytes[i]) & 255] ^ (sum >>> 8);
  return ~sum >>> 0;
}
