/** Measures the width of a picture: in the stream of its samples, each is like the one that is a row further on. */

/** Stretches of the stream, each from the start of a pixel. */
export type Runs = readonly Float32Array[];

/** The mean difference of two samples, NaN if there were none, and how many pairs were compared. */
export interface Roughness {
  readonly mean: number;
  readonly pairs: number;
}

const PLACES = 20_000;
/** Over so many pixels. */
export const BLUR = 8;

/** A smaller picture cannot be measured. */
export const LEAST_WIDTH = 8;
export const LEAST_HEIGHT = 6;

/** Compares samples that are `lag` apart, at places that are spread over all runs. */
export function roughnessAt(runs: readonly ArrayLike<number>[], lag: number): Roughness {
  // The odd fraction keeps the places from falling on one channel or one column.
  const step = Math.max(runs.reduce((sum, run) => sum + Math.max(run.length - lag, 0), 0) / PLACES + 0.0618, 1);
  let sum = 0;
  let pairs = 0;
  for (const run of runs) {
    for (let at = 0; at + lag < run.length; at += step, pairs++) sum += Math.abs(run[at | 0] - run[(at | 0) + lag]);
  }
  return { mean: sum / pairs, pairs };
}

/** Whether `a` is smoother than `b` by this factor. With few samples the factor grows, because chance can do more. */
export function isSmoother(a: Roughness, b: Roughness, factor: number): boolean {
  return a.mean * Math.max(factor, 1 + 6 / Math.sqrt(Math.min(a.pairs, b.pairs))) < b.mean;
}

/** Gives the roughness at any width, after a blur that removes the noise of a path tracer. */
export function widthMeasure(runs: Runs, channels: number): (width: number) => number {
  const blurred = runs.map((run) => {
    const sums = new Float32Array(Math.max(run.length - (BLUR - 1) * channels, 0));
    for (let k = 0; k < BLUR; k++) for (let i = 0; i < sums.length; i++) sums[i] += run[i + k * channels];
    return sums;
  });
  // A lag that fits only the longest run would be judged by another part of the picture than the others.
  const longest = runs.length > 2 ? runs[1].length / 2 : Infinity;
  const known: number[] = [];
  return (width) =>
    known[Math.round(width)] ??= width * channels > longest
      ? NaN
      : roughnessAt(blurred, Math.round(width) * channels).mean;
}

/** The divisors of `pixels` at which the rows line up, the best first. */
export function likelyWidths(measure: (width: number) => number, pixels: number): number[] {
  const divisors: number[] = [];
  for (let low = 1; low * low <= pixels; low++) if (pixels % low === 0) divisors.push(low, pixels / low);
  return bestWidths(measure, [...new Set(divisors)], pixels);
}

/** Those of the widths at which the rows line up, the best first. */
export function bestWidths(measure: (width: number) => number, widths: readonly number[], pixels: number): number[] {
  return widths.filter((width) => width >= LEAST_WIDTH && pixels >= LEAST_HEIGHT * width).map((
    width,
  ) => [width, measure(width)])
    .filter(([width, own]) => [0.75, 1.25].every((near) => own < 0.8 * measure(near * width)))
    .sort((a, b) => a[1] - b[1] || a[0] - b[0]).map(([width]) => width);
}

/** A picture that is far longer in one direction is too rare to suggest. */
export function hasUsualShape(width: number, pixels: number): boolean {
  return Math.max(pixels / width / width, width * width / pixels) <= 8;
}
