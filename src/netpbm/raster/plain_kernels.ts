/** The loops that read the ordinary samples of a plain raster. They stop at anything else, for slower code to judge. */

import type { Samples } from "../../image/image.ts";

/** Where a kernel stands in its bytes and in its target. */
export interface Scan {
  index: number;
  filled: number;
}

/** Five digits and the whitespace after them. */
const LONGEST_ORDINARY_SAMPLE = 6;

/**
 * Reads unsigned integers up to `maxval` that are followed by whitespace. Larger ones up to `ceiling` are clamped, and
 * it gives their number. The digits are unrolled, and the constants written out, because this loop is most of the time
 * that reading a plain file takes.
 */
export function scanDecimals(bytes: Uint8Array, target: Samples, maxval: number, scan: Scan, ceiling = maxval): number {
  const last = bytes.length - LONGEST_ORDINARY_SAMPLE;
  const wanted = target.length;
  let i = scan.index;
  let filled = scan.filled;
  let clamped = 0;
  while (filled < wanted && i <= last) {
    let value = bytes[i] - 48;
    if (value >>> 0 > 9) {
      if (value !== -16 && (value + 39) >>> 0 > 4) break;
      i++;
      continue;
    }
    let end = i + 1;
    let next = bytes[end] - 48;
    if (next >>> 0 <= 9) {
      value = value * 10 + next;
      next = bytes[++end] - 48;
      if (next >>> 0 <= 9) {
        value = value * 10 + next;
        next = bytes[++end] - 48;
        if (next >>> 0 <= 9) {
          value = value * 10 + next;
          next = bytes[++end] - 48;
          while (next >>> 0 <= 9 && value <= ceiling && end < bytes.length - 1) {
            value = value * 10 + next;
            next = bytes[++end] - 48;
          }
        }
      }
    }
    // -16 is a space, and -39 to -35 are TAB to CR.
    if (next !== -16 && (next + 39) >>> 0 > 4) break;
    if (value > maxval) {
      if (value > ceiling) break;
      value = maxval;
      clamped++;
    }
    target[filled++] = value;
    i = end + 1;
  }
  // The whitespace after a raster's last sample is not the raster's to read.
  scan.index = filled === wanted && filled > scan.filled ? i - 1 : i;
  scan.filled = filled;
  return clamped;
}

/** Reads the `0`s and `1`s of a plain bitmap, which need no whitespace between them. `1` is black, sample 0. */
export function scanBits(bytes: Uint8Array, target: Samples, scan: Scan): void {
  let { index, filled } = scan;
  for (; filled < target.length && index < bytes.length; index++) {
    const byte = bytes[index];
    if ((byte | 1) === 49) target[filled++] = 49 - byte;
    else if (byte !== 32 && (byte - 9) >>> 0 > 4) break;
  }
  scan.index = index;
  scan.filled = filled;
}
