/** Whether a raster has another width than its header says. */

import { isPbm } from "../../netpbm/formats.ts";
import { type Reading, withHeader } from "../reading.ts";
import { rowLag, sampleRuns, type Strip } from "./strips.ts";
import { hasUsualShape, likelyWidths, widthMeasure } from "./width.ts";

/** The width at which so many pixels make a far better picture than at the header's. It must be `only`, if given. */
export function measuredWidth(
  strips: readonly Strip[],
  reading: Reading,
  pixels: number,
  only?: number,
): number | undefined {
  const { width, height } = reading.header;
  const lagOf = (width: number): number => rowLag(withHeader(reading, { width: Math.round(width) }));
  const channels = lagOf(8) / 8;
  const runs = sampleRuns(strips, withHeader(reading, { height: Math.ceil(pixels / width) }));
  const atLag = widthMeasure(runs, channels);
  const measure = (width: number): number => atLag(lagOf(width) / channels);
  const stated = measure(width);
  if (only && !(stated > 2 * measure(only))) return undefined;
  // The rows of a bitmap are padded, so their length gives the width only to a multiple of 8.
  const best = likelyWidths(measure, pixels).find((one) => one === only || lagOf(one) === one * channels);
  if (!best || (only ? best !== only : !hasUsualShape(best, pixels))) return undefined;
  const least = measure(best);
  // A header of the same shape is left over from a larger render. Its rows line up too, as several true rows each.
  if (best < width && best * best * height === pixels * width && least < stated) return best;
  // A pattern that repeats lines up at several widths: at the true one, and perfectly at some of its multiples.
  const linesUp = [-1, 1].every((side) =>
    stated <= measure(width + side) && [3, 5, 8, width / 4].some((by) => stated < 0.8 * measure(width + side * by))
  );
  const repeats = least === 0 && (best % width === 0 || !only) ||
    [2, 3, 4].some((rows) => measure(rows * width) < least);
  // If bytes were lost or added, the rows line up at a width that is near the header's, and divides nothing.
  const slipped = [-2, -1, 1, 2].some((by) => width + by !== best && measure(width + by) <= 1.2 * least);
  return stated > 2 * least && !linesUp && !repeats && !slipped ? best : undefined;
}

/** The width of a plain picture whose first lines all have the same number of pixels. */
export function widthOfLines(opening: string, { plain, header }: Reading, pixels: number): number | undefined {
  const lines = plain && !isPbm(header.magic) ? opening.match(/\S.*(?=[\r\n])/g) ?? [] : [];
  const [width, ...others] = lines.map((line) => line.trim().split(/\s+/).length / header.channels);
  const isRow = others.length > 0 && others.every((other) => other === width) && Number.isInteger(width);
  // Many programs put a few pixels on each line, whatever the width.
  const isLikely = width === header.width || pixels <= 4 * width * width;
  return isRow && width > 1 && pixels % width === 0 && isLikely ? width : undefined;
}
