/** A width that is slightly wrong, as from a loop that ends at `x < width - 1`. */

import type { Size } from "../../image/image.ts";
import { isPbm } from "../../netpbm/formats.ts";
import { rowLag, sampleRuns } from "../measure/strips.ts";
import { isSmoother, type Roughness, roughnessAt } from "../measure/width.ts";
import { type Reading, withHeader } from "../reading.ts";
import type { HeldImage } from "./held_image.ts";
import { fits, stripsUnder } from "./measures.ts";

const DIFFERENCES = [-1, 1, -2, 2];

/** A smaller picture that is cut short would often fit by chance. */
const LEAST_SIDE = 6;

/** How much smoother a later candidate must be to win. A neighbouring width is seldom much rougher than the true one. */
const FOR_NEIGHBOUR = 1.1;
const FOR_EXCHANGED = 1.5;

/**
 * The size that the data fits exactly, if one of its sides is the header's and the other is within 2 of the header's.
 *
 * The exact fit decides between neighbouring widths, because in one real picture of five a neighbour is smoother than the
 * true width. Smoothness only chooses among sizes that all fit.
 */
export function nearSize(image: HeldImage, reading: Reading): Size | undefined {
  const { width, height, magic } = reading.header;
  // The rows of a raw bitmap are padded, so many widths have the same length.
  if (Math.min(width, height) < LEAST_SIDE || (isPbm(magic) && !reading.plain)) return undefined;
  const isExact = (size: Size): boolean => fits(image, withHeader(reading, size));
  const near = DIFFERENCES.map((by) => ({ width: width + by, height })).find(isExact);
  const exchanged = [
    ...near ? [{ width: height, height: near.width }] : [],
    ...DIFFERENCES.map((by) => ({ width: height + by, height: width })).filter(isExact),
  ];
  const candidates = [...near ? [near] : [], ...exchanged].filter((size) => size.width !== width);
  if (candidates.length === 0) return undefined;

  const runs = sampleRuns(stripsUnder(image, reading), withHeader(reading, candidates[0]));
  const roughness = (size: Size): Roughness => roughnessAt(runs, rowLag(withHeader(reading, size)));
  const smootherOf = (first: Size, second: Size): Size => {
    const factor = Math.abs(first.width - second.width) <= 2 ? FOR_NEIGHBOUR : FOR_EXCHANGED;
    return isSmoother(roughness(second), roughness(first), factor) ? second : first;
  };
  const rows = candidates[0].width * candidates[0].height / width;
  const best = [...Number.isInteger(rows) ? [{ width, height: rows }] : [], ...candidates].reduce(smootherOf);
  return best.width === width ? undefined : best;
}
