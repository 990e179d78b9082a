/** PNG's row filters, which turn each byte into its difference from a prediction. */

import { viewOf } from "../bytes/bytes.ts";

const NONE = 0;
export const SUB = 1;
export const UP = 2;
export const AVERAGE = 3;
export const PAETH = 4;

/** About how many bytes of a row are tried to choose its filter. Trying them all takes longer than deflate does. */
const TRIAL_BYTES = 256;

/**
 * Writes the filter type and then the filtered row to `target`. `row` and `above` each start with `step` zeros, the
 * size of a pixel, which stand for the pixel left of the first.
 */
export function filterRow(row: Uint8Array, above: Uint8Array, step: number, target: Uint8Array): void {
  const type = target[0] = chooseFilter(row, above, step);
  const output = target.subarray(1);
  const bytes = row.subarray(step);
  const up = above.subarray(step);
  if (type === NONE) output.set(bytes);
  else if (type === PAETH) subtractPaeth(row, above, step, output);
  else subtractMean(bytes, type === UP ? up : row, type === SUB ? row : up, output);
}

/** The filter with the smallest sum of absolute differences, as the PNG specification recommends, over a sample. */
function chooseFilter(row: Uint8Array, above: Uint8Array, step: number): number {
  // One more than a multiple of the pixel size, so that the sample visits every channel.
  const stride = Math.floor(row.length / TRIAL_BYTES / step) * step + 1;
  let none = 0, sub = 0, up = 0, average = 0, paeth = 0;
  for (let i = step; i < row.length; i += stride) {
    const byte = row[i];
    none += magnitude(byte);
    sub += magnitude(byte - row[i - step]);
    up += magnitude(byte - above[i]);
    average += magnitude(byte - ((row[i - step] + above[i]) >> 1));
    paeth += magnitude(byte - predictPaeth(row[i - step], above[i], above[i - step]));
  }
  const least = Math.min(none, sub, up, average, paeth);
  return least === up ? UP : least === sub ? SUB : least === average ? AVERAGE : least === paeth ? PAETH : NONE;
}

function magnitude(difference: number): number {
  return Math.abs((difference << 24) >> 24);
}

/** Sub and Up are the mean of one neighbour with itself. Four bytes a step, with masks to stop carries between them. */
function subtractMean(bytes: Uint8Array, first: Uint8Array, second: Uint8Array, target: Uint8Array): void {
  const count = target.length;
  for (let i = 0; i < count % 4; i++) target[i] = bytes[i] - ((first[i] + second[i]) >> 1);
  subtractMeanWords(viewOf(bytes), viewOf(first), viewOf(second), count % 4, viewOf(target));
}

function subtractMeanWords(bytes: DataView, first: DataView, second: DataView, from: number, target: DataView): void {
  for (let i = from, count = target.byteLength; i < count; i += 4) {
    const word = bytes.getInt32(i, true);
    const a = first.getInt32(i, true);
    const b = second.getInt32(i, true);
    const mean = ((a & b) + (((a ^ b) >> 1) & 0x7f7f7f7f)) | 0;
    target.setInt32(i, ((word | ~0x7f7f7f7f) - (mean & 0x7f7f7f7f)) ^ (~(word ^ mean) & ~0x7f7f7f7f), true);
  }
}

function subtractPaeth(row: Uint8Array, above: Uint8Array, step: number, target: Uint8Array): void {
  for (let i = 0; i < target.length; i++) target[i] = row[i + step] - predictPaeth(row[i], above[i + step], above[i]);
}

/** With masks for branches, which grain makes unpredictable. */
export function predictPaeth(left: number, up: number, corner: number): number {
  const fromLeft = Math.abs(up - corner);
  const fromUp = Math.abs(left - corner);
  const fromCorner = Math.abs(left + up - 2 * corner);
  const upOrCorner = up ^ ((up ^ corner) & ((fromCorner - fromUp) >> 31));
  return left ^ ((left ^ upOrCorner) & (((fromUp - fromLeft) | (fromCorner - fromLeft)) >> 31));
}
