import type { Samples } from "../../image/image.ts";
import { isPbm } from "../formats.ts";
import { type Reading, storedRow, storedSamples, unpackRow } from "../reading.ts";
import type { Strip } from "./strips.ts";

/** How smooth a picture is under a reading. A wrong width or sample size makes a real picture rough. */

export interface Roughness {
  /** The mean difference between a sample and the one below it. Two-byte raw samples are scaled to 0..255. */
  readonly mean: number;
  /** How many pairs of samples were compared. */
  readonly pairs: number;
  /** The standard deviation of the samples, on the same scale. */
  readonly contrast: number;
}

/** These bounds make the cost of one reading independent of the size of the picture. */
const MOST_ROWS = 96;
const MOST_IN_ROW = 256;

/** Pairs of rows, one above the other, as the file stores them. Every reading gets them from the same places. */
export function rowPairs(strips: readonly Strip[], reading: Reading): [Samples, Samples][] {
  const length = storedRow(reading);
  const step = Math.max(strips.reduce((sum, { values }) => sum + values.length, 0) / MOST_ROWS, length);
  const pairs: [Samples, Samples][] = [];
  for (const { first, values } of strips) {
    const end = Math.min(first + values.length, length * reading.header.height);
    for (let place = Math.max(first, 0);; place += step) {
      const at = Math.ceil(place / length) * length - first;
      if (first + at + 2 * length > end) break;
      pairs.push([values.subarray(at, at + length), values.subarray(at + length, at + 2 * length)]);
    }
  }
  return pairs;
}

/** Gives the sample at an index of a stored row. */
export function samplesOfRow(stored: Samples, reading: Reading): (index: number) => number {
  const { plain, packings, littleEndian, header: { magic, maxval } } = reading;
  if (plain) return (i) => stored[i];
  const row = packings ? unpackRow(Uint8Array.from(stored), reading) : stored;
  if (isPbm(magic)) return (i) => (row[i >> 3] >> (7 - i % 8)) & 1;
  if (maxval <= 255) return (i) => row[i];
  const high = littleEndian ? 1 : 0;
  return (i) => (256 * row[2 * i + high] + row[2 * i + 1 - high]) * 255 / maxval;
}

/** Gives `undefined` if the strips do not hold two rows. */
export function roughness(strips: readonly Strip[], reading: Reading): Roughness | undefined {
  const count = storedSamples(reading) / reading.header.height;
  // A step that is 1 more than a multiple of 12 visits every channel in turn.
  const step = 12 * Math.floor(count / MOST_IN_ROW / 12) + 1;
  let [pairs, differences, sum, squares] = [0, 0, 0, 0];
  for (const rows of rowPairs(strips, reading)) {
    const [upper, lower] = rows.map((row) => samplesOfRow(row, reading));
    for (let i = 0; i < count; i += step, pairs++) {
      const sample = upper(i);
      differences += Math.abs(sample - lower(i));
      sum += sample;
      squares += sample * sample;
    }
  }
  if (pairs === 0) return undefined;
  return { mean: differences / pairs, pairs, contrast: Math.sqrt(Math.max(squares / pairs - (sum / pairs) ** 2, 0)) };
}

/** Whether `a` is smoother than `b` by this factor. With few samples the factor grows, because chance can do more. */
export function isSmoother(a: Roughness | undefined, b: Roughness | undefined, factor: number): boolean {
  if (!a || !b) return false;
  return a.mean * Math.max(factor, 1 + 6 / Math.sqrt(Math.min(a.pairs, b.pairs))) < b.mean;
}
