import * as Result from "effect/Result";
import type { Image, Picture } from "../../image/image.ts";
import { Comparer } from "../../transform/comparison/comparer.ts";
import type { Comparison } from "../../transform/comparison/difference_tally.ts";
import { HEAT_COLORS } from "../heat_colors.ts";
import type { Difference } from "../protocol.ts";

/** Compares two pictures, and draws a heat map of how much each pixel differs. */

export interface HeatMap extends Omit<Difference, "tiles"> {
  /** There is none if the pictures cannot be compared. */
  readonly image?: Image;
}

export function heatMapOf(a: Picture, b: Picture, tolerance: number): HeatMap {
  const comparer = Comparer.make(a, b, tolerance);
  if (Result.isFailure(comparer)) return { summary: comparer.failure.message };
  const sizes = new Float32Array(a.width * a.height);
  comparer.success.add(a.data, b.data, sizes);
  const comparison = comparer.success.result();
  const hottest = sizes.reduce((most, size) => size > most && size < Infinity ? size : most, 0);
  const worst = sizes.reduce((found, size, index) => size > sizes[found] ? index : found, 0);
  const { width, height } = a;
  return {
    summary: summaryOf(comparison, sizes.length, tolerance),
    worst: comparison.differingPixels > 0 ? { x: worst % width, y: Math.floor(worst / width) } : undefined,
    hottest,
    image: { width, height, channels: 3, maxval: 255, comments: [], data: heatPixels(sizes, tolerance, hottest) },
  };
}

/** A pixel within the tolerance is black. */
function heatPixels(sizes: Float32Array, tolerance: number, hottest: number): Uint8Array {
  const pixels = new Uint8Array(3 * sizes.length);
  const last = HEAT_COLORS.length - 1;
  for (let i = 0; i < sizes.length; i++) {
    if (sizes[i] > tolerance) {
      pixels.set(HEAT_COLORS[Math.round(last * (sizes[i] < hottest ? sizes[i] / hottest : 1))], 3 * i);
    }
  }
  return pixels;
}

function summaryOf(
  { differingPixels, maxDifference, maxval, psnr }: Comparison,
  pixels: number,
  tolerance: number,
): string {
  if (maxDifference === 0) return "no pixel differs";
  const [differing, all] = [differingPixels, pixels].map((count) => count.toLocaleString("en"));
  const errors = Object.values(psnr).map((decibels) => 10 ** (-decibels / 10));
  const overall = -10 * Math.log10(errors.reduce((sum, error) => sum + error) / errors.length);
  return [
    `${differing} of ${all} pixels ${differingPixels === 1 ? "differs" : "differ"}${
      tolerance > 0 ? ` by more than ${tolerance}` : ""
    }`,
    `The largest difference is ${Number(maxDifference.toPrecision(6))} of ${maxval}`,
    ...Number.isFinite(overall) ? [`PSNR is ${overall.toFixed(1)} dB`] : [],
  ].join(". ");
}
