/** Chooses a few colours that stand for all those of a picture. A colour is one number, as `packedColors` makes it. */

import { BUSY, type Work } from "../../bytes/pauses.ts";

export const TRANSPARENT = -1;

/** So many pixels lie between two chances to pause. To paint them takes a tenth of a second if they are noise. */
export const BAND_PIXELS: number = 2 ** 17;

/** The colours that share these bits count as one, so that the work does not grow with the picture. */
const binOf = (color: number): number => ((color >> 2) & 63) | ((color >> 4) & 0xfc0) | ((color >> 6) & 0x3f000);

/** Red, green, blue and weight. */
type Bins = Float64Array;

interface Box {
  readonly from: number;
  readonly to: number;
  readonly mean: readonly number[];
  /** The channel in which its colours differ most. */
  readonly widest: number;
  readonly error: number;
}

/** Median cut: it splits the box of colours with the largest squared error, again and again. */
export function* choosePalette(pixels: Int32Array, most: number): Work<Int32Array> {
  const bins = yield* binsOf(pixels);
  const boxes = [boxOf(bins, 0, bins.length)];
  while (boxes.length < most) {
    const worst = boxes.reduce((found, box, index) => box.error > boxes[found].error ? index : found, 0);
    const { from, to, mean, widest } = boxes[worst];
    const middle = partition(bins, from, to, widest, mean[widest]);
    if (middle === from || middle === to) break;
    boxes.splice(worst, 1, boxOf(bins, from, middle), boxOf(bins, middle, to));
  }
  return Int32Array.from(
    boxes,
    ({ mean: [red, green, blue] }) => Math.round(red) | Math.round(green) << 8 | Math.round(blue) << 16,
  );
}

function* binsOf(pixels: Int32Array): Work<Bins> {
  const places = new Int32Array(2 ** 18);
  const sums = new Float64Array(4 * Math.min(2 ** 18, pixels.length));
  let end = 0;
  for (let at = 0; at < pixels.length; at += BAND_PIXELS) {
    end = addToBins(pixels.subarray(at, at + BAND_PIXELS), places, sums, end);
    yield BUSY;
  }
  for (let at = 0; at < end; at += 4) {
    for (let c = 0; c < 3; c++) sums[at + c] /= sums[at + 3];
    // With the full count, a large sky would take the colours that a small object needs.
    sums[at + 3] = Math.sqrt(sums[at + 3]);
  }
  return sums.subarray(0, end);
}

/** The bins in use end at `from`. It gives where they end afterwards. */
function addToBins(pixels: Int32Array, places: Int32Array, sums: Bins, from: number): number {
  let end = from;
  for (let i = 0; i < pixels.length; i++) {
    const color = pixels[i];
    if (color === TRANSPARENT) continue;
    const at = (places[binOf(color)] ||= end += 4) - 4;
    sums[at] += color & 255;
    sums[at + 1] += (color >> 8) & 255;
    sums[at + 2] += color >> 16;
    sums[at + 3]++;
  }
  return end;
}

function boxOf(bins: Bins, from: number, to: number): Box {
  const mean = [0, 0, 0];
  const errors = [0, 0, 0];
  for (let c = 0; c < 3; c++) {
    let weight = 0, sum = 0, squares = 0;
    for (let at = from; at < to; at += 4) {
      weight += bins[at + 3];
      sum += bins[at + 3] * bins[at + c];
      squares += bins[at + 3] * bins[at + c] * bins[at + c];
    }
    mean[c] = sum / weight;
    errors[c] = squares - sum * sum / weight;
  }
  const error = to - from > 4 ? errors[0] + errors[1] + errors[2] : 0;
  return { from, to, mean, widest: errors.indexOf(Math.max(...errors)), error };
}

/** Moves the bins below `limit` to the front, and gives where the others start. */
function partition(bins: Bins, from: number, to: number, channel: number, limit: number): number {
  let middle = from;
  for (let at = from; at < to; at += 4) {
    if (bins[at + channel] >= limit) continue;
    for (let c = 0; c < 4; c++) {
      const value = bins[at + c];
      bins[at + c] = bins[middle + c];
      bins[middle + c] = value;
    }
    middle += 4;
  }
  return middle;
}
