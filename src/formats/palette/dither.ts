/**
 * Shows any colour as a pattern of two from a palette. The pattern depends only on the colour and the place, so a
 * picture that stands still does not flicker, as it would if each error were passed on to the neighbours.
 */

import { BUSY, type Work } from "../../bytes/pauses.ts";
import { BAND_PIXELS, TRANSPARENT } from "./palette.ts";

const CACHE_BITS = 17;
const STEPS = 64;
/** Dots of a colour that is this near to those around them hardly show. */
const UNSEEN_DISTANCE = 24;

/** Bayer's 8 x 8 pattern: each place has its own threshold, and the neighbours' are far from it. */
const THRESHOLDS = /* @__PURE__ */ Uint8Array.from({ length: STEPS }, (_, i) => {
  const x = i & 7;
  const y = i >> 3;
  return [0, 1, 2].reduce((value, bit) => 4 * value + 2 * (((x ^ y) >> bit) & 1) + ((y >> bit) & 1), 0);
});

/** The squared distances from colours to the nearest of a palette. */
export interface PaletteFit {
  readonly mean: number;
  readonly worst: number;
}

interface Errors {
  sum: number;
  worst: number;
  count: number;
}

export class Ditherer {
  /** In the order of their green. */
  readonly palette: Int32Array;
  /** For each green, the first colour that has at least as much. */
  readonly #starts: Int32Array;
  /** Pairs of a colour plus 1, and its mixture. */
  readonly #cache = new Int32Array(2 << CACHE_BITS);

  constructor(colors: Int32Array) {
    const palette = this.palette = colors.toSorted((a, b) => (a & 0xff00) - (b & 0xff00));
    this.#starts = Int32Array.from(
      { length: 256 },
      (_, green) => palette.findLastIndex((color) => (color & 0xff00) < green << 8) + 1,
    );
  }

  /** A transparent pixel gets the index after the palette. */
  *paint(pixels: Int32Array, width: number, indices: Uint8Array): Work<PaletteFit> {
    const errors = { sum: 0, worst: 0, count: 0 };
    const height = pixels.length / width;
    const rows = Math.ceil(BAND_PIXELS / width);
    for (let y = 0; y < height; y += rows) {
      this.#paintRows(pixels, width, y, Math.min(y + rows, height), indices, errors);
      yield BUSY;
    }
    return { mean: errors.sum / (errors.count || 1), worst: errors.worst };
  }

  #paintRows(pixels: Int32Array, width: number, from: number, to: number, indices: Uint8Array, errors: Errors): void {
    const palette = this.palette;
    const cache = this.#cache;
    let { sum, worst, count } = errors;
    for (let y = from, i = from * width; y < to; y++) {
      for (let x = 0; x < width; x++, i++) {
        const color = pixels[i];
        indices[i] = palette.length;
        if (color === TRANSPARENT) continue;
        const slot = 2 * (Math.imul(color, 0x9e3779b1) >>> (32 - CACHE_BITS));
        if (cache[slot] !== color + 1) {
          cache[slot] = color + 1;
          cache[slot + 1] = this.#mixture(color);
        }
        const mixture = cache[slot + 1];
        indices[i] = mixture >> 16 > THRESHOLDS[8 * (y & 7) + (x & 7)] ? mixture >> 8 : mixture;
        const error = squaredDistance(color, palette[mixture & 255]);
        sum += error;
        worst = Math.max(worst, error);
        count++;
      }
    }
    Object.assign(errors, { sum, worst, count });
  }

  /** Three bytes: the nearest index, a second one from the other side, and in how many of 64 places that is used. */
  #mixture(color: number): number {
    const near = this.#nearest(color);
    const first = this.palette[near];
    let second = near, share = 0;
    const least = squaredDistance(color, first);
    for (let reach = 1; reach <= 9 && least > 0 && share === 0; reach *= 3) {
      const other = this.#nearest(beyond(first, color, reach));
      const apart = squaredDistance(first, this.palette[other]);
      // A few dots of a far colour look like dirt, which is worse than the small error that they would remove.
      if (apart > UNSEEN_DISTANCE ** 2 + 16 * least) break;
      const along = (least + apart - squaredDistance(color, this.palette[other])) / 2;
      if (along > 0) {
        second = other;
        share = Math.round(STEPS * along / apart);
      }
    }
    return near | second << 8 | share << 16;
  }

  /** It searches up and down from the same green, until the green alone is too far away. */
  #nearest(color: number): number {
    const palette = this.palette;
    const green = (color >> 8) & 255;
    let best = 0, least = 1 << 20;
    for (let step = 1; step >= -1; step -= 2) {
      for (let i = this.#starts[green] + (step >> 1); i >= 0 && i < palette.length; i += step) {
        const apart = ((palette[i] >> 8) & 255) - green;
        if (apart * apart >= least) break;
        const distance = squaredDistance(color, palette[i]);
        if (distance >= least) continue;
        best = i;
        least = distance;
      }
    }
    return best;
  }
}

function squaredDistance(a: number, b: number): number {
  const red = (a & 255) - (b & 255), green = ((a >> 8) & 255) - ((b >> 8) & 255), blue = (a >> 16) - (b >> 16);
  return (Math.imul(red, red) + Math.imul(green, green) + Math.imul(blue, blue)) | 0;
}

/** The colour that lies `reach` times as far behind `color` as `from` lies before it. */
function beyond(from: number, color: number, reach: number): number {
  let result = 0;
  for (let shift = 0; shift < 24; shift += 8) {
    const level = (color >> shift) & 255;
    result |= Math.min(Math.max(level + reach * (level - ((from >> shift) & 255)), 0), 255) << shift;
  }
  return result;
}
