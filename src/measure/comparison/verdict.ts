/** When two pictures count as the same. */

import type { Comparison } from "./difference_tally.ts";

/** A number of pixels, or a percentage of them. */
export type Allowance = number | `${number}%`;

export interface Leeway {
  readonly tolerance?: number;
  readonly allow?: Allowance;
  readonly minPsnr?: number;
}

export type FileVerdict = "equal" | "close" | "different" | "unreadable" | "missing";

export function passed({ verdict }: { readonly verdict: FileVerdict }): boolean {
  return verdict === "equal" || verdict === "close";
}

export function isAllowance(value: unknown): value is Allowance {
  if (typeof value !== "string" || !value.endsWith("%")) return Number(value) >= 0;
  return /^(\d+\.?\d*|\.\d+)%$/.test(value) && parseFloat(value) <= 100;
}

/** It is enough to meet either `allow` or `minPsnr`. */
export function passes(
  { differingPixels, psnr }: Pick<Comparison, "differingPixels" | "psnr">,
  pixels: number,
  { allow = 0, minPsnr = Infinity }: Leeway,
): boolean {
  // The margin keeps a product such as 0.29 * 100 from falling just short of a whole number.
  const allowed = `${allow}`.endsWith("%") ? parseFloat(`${allow}`) * pixels / 100 + 1e-7 : Number(allow);
  return differingPixels <= allowed || (minPsnr < Infinity && lowestPsnr(psnr) >= minPsnr);
}

/** The PSNR of the noise that a picture of the differences leaves out. With a tolerance, that decides instead. */
export function noiseAllowedBy({ tolerance, minPsnr }: Leeway): number | undefined {
  return tolerance === undefined ? minPsnr : undefined;
}

export function lowestPsnr(psnr: Comparison["psnr"]): number {
  return Math.min(...Object.values(psnr));
}

/** Said in place of the largest difference and the PSNR, which are then infinite. */
export const NOT_FINITE_DIFFERENCE = "where one file has NaN or infinity, the other does not";
