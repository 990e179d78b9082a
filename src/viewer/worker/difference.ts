import * as Result from "effect/Result";
import type { Image, Picture } from "../../image/image.ts";
import { causeBetween } from "../../measure/comparison/compare.ts";
import { Comparer } from "../../measure/comparison/comparer.ts";
import type { Comparison } from "../../measure/comparison/difference_tally.ts";
import { causeInWords } from "../../measure/comparison/likely_cause.ts";
import { lowestPsnr, NOT_FINITE_DIFFERENCE } from "../../measure/comparison/verdict.ts";
import { HEAT_COLORS } from "../heat_colors.ts";
import type { Difference } from "../protocol.ts";

/** Compares two pictures, and draws a heat map of how much each pixel differs. */

export interface HeatMap extends Omit<Difference, "tiles"> {
  /** There is none if the pictures cannot be compared. */
  readonly image?: Image;
}

export function heatMapOf(reference: Picture, other: Picture, tolerance: number): HeatMap {
  const cause = (): string | undefined => {
    const found = causeBetween(reference, other);
    return found && causeInWords(found);
  };
  const comparer = Comparer.make(reference, other, tolerance);
  const { width, height } = reference;
  if (Result.isFailure(comparer)) {
    return {
      summary: comparer.failure.message,
      cause: width !== other.width || height !== other.height ? cause() : undefined,
    };
  }
  const sizes = new Float32Array(width * height);
  comparer.success.add(reference.data, other.data, sizes);
  const comparison = comparer.success.result();
  const count = comparison.differingPixels;
  const hottest = sizes.reduce((most, size) => size > most && size < Infinity ? size : most, 0);
  const worst = sizes.reduce((found, size, index) => size > sizes[found] ? index : found, 0);
  const heat = new Uint8Array(sizes.length);
  const data = new Uint8Array(3 * sizes.length);
  for (let i = 0; i < sizes.length; i++) {
    if (sizes[i] <= tolerance) continue;
    heat[i] = 1 + Math.round((HEAT_COLORS.length - 1) * (sizes[i] < hottest ? sizes[i] / hottest : 1));
    data.set(HEAT_COLORS[heat[i] - 1], 3 * i);
  }
  return {
    summary: summaryOf(comparison, sizes.length, tolerance),
    hottest,
    heat,
    count,
    ...count > 0 && { worst: { x: worst % width, y: Math.floor(worst / width) }, cause: cause() },
    image: { width, height, channels: 3, maxval: 255, comments: [], data },
  };
}

function summaryOf(
  { differingPixels, maxDifference, maxval, psnr }: Comparison,
  pixels: number,
  tolerance: number,
): string {
  if (maxDifference === 0) return "no pixel differs";
  const [differing, all] = [differingPixels, pixels].map((count) => count.toLocaleString("en"));
  const figures = maxDifference === Infinity ? [NOT_FINITE_DIFFERENCE] : [
    `the largest difference is ${Number(maxDifference.toPrecision(6))} of ${maxval}`,
    `the lowest PSNR of a channel is ${lowestPsnr(psnr).toFixed(2)} dB`,
  ];
  const verb = differingPixels === 1 ? "differs" : "differ";
  return [`${differing} of ${all} pixels ${verb}${tolerance > 0 ? ` by more than ${tolerance}` : ""}`, ...figures].join(
    "; ",
  );
}
