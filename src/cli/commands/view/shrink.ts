/** Makes a picture smaller as its rows go by. Each new pixel is the mean of the area that it covers. */

import type { Image, Samples } from "../../../image/image.ts";

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** The largest size of the same proportions that fits into `room` and is no enlargement. */
export function fitted({ width, height }: Size, room: Size): Size {
  const scale = Math.min(room.width / width, room.height / height, 1);
  return { width: Math.max(Math.round(width * scale), 1), height: Math.max(Math.round(height * scale), 1) };
}

/** For 8-bit RGB. */
export class Shrinker {
  readonly #from: Size;
  readonly #to: Size;
  readonly #sums: Float64Array;
  readonly #row: Float64Array;
  #y = 0;

  constructor(from: Size, to: Size) {
    this.#from = from;
    this.#to = to;
    // An old pixel is shared between two new ones, so each array has room for a share of nothing past its end.
    this.#sums = new Float64Array(3 * to.width * (to.height + 1));
    this.#row = new Float64Array(3 * (to.width + 1));
  }

  add(rows: Samples): void {
    const length = 3 * this.#to.width;
    for (let at = 0; at < rows.length; at += 3 * this.#from.width) {
      this.#narrow(rows, at);
      const scale = this.#to.height / this.#from.height;
      const top = this.#y++ * scale;
      const upper = Math.floor(top);
      const share = Math.min(upper + 1 - top, scale);
      for (let i = 0; i < length; i++) {
        this.#sums[upper * length + i] += this.#row[i] * share;
        this.#sums[(upper + 1) * length + i] += this.#row[i] * (scale - share);
      }
    }
  }

  result(): Image {
    const levels = Uint8ClampedArray.from(this.#sums.subarray(0, 3 * this.#to.width * this.#to.height));
    return { ...this.#to, channels: 3, maxval: 255, data: new Uint8Array(levels.buffer) };
  }

  #narrow(rows: Samples, start: number): void {
    const { width } = this.#from;
    const scale = this.#to.width / width;
    const row = this.#row.fill(0);
    for (let x = 0, from = start; x < width; x++) {
      const left = Math.floor(x * scale);
      const share = Math.min(left + 1 - x * scale, scale);
      for (let to = 3 * left; to < 3 * left + 3; to++, from++) {
        row[to] += rows[from] * share;
        row[to + 3] += rows[from] * (scale - share);
      }
    }
  }
}
