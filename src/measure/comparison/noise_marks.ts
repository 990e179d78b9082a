/**
 * Marks the places where a difference stands out from the noise of a render.
 *
 * Noise is independent from pixel to pixel, so the product of the differences of two neighbours is 0 on average. A
 * missing object or a wrong colour makes neighbours differ in the same way, and that product is then its square.
 */

import { Scratch } from "../../bytes/scratch.ts";
import type { Header, Values } from "../../image/image.ts";
import { paintMark } from "./difference_tally.ts";

/** The window reaches so many pixels to each side. */
const REACH = 3;
/** In noise alone, the mean product of a window scatters by a tenth of the noise. This is five times as much. */
const ABOVE_NOISE = 0.5;
/** A light source in floats must not count for more than the difference between black and white. */
const LARGEST = 1;

interface Row {
  /** Of the reference, from 0 to 1. */
  readonly levels: Float32Array;
  /** For each pixel, the sum of the squared differences of its channels. */
  readonly squares: Float32Array;
  /** These two are summed along the row, over the width of the window. */
  readonly products: Float32Array;
  readonly noise: Float32Array;
}

export class NoiseMarks {
  readonly #header: Header;
  /** The mean squared difference that `minPsnr` allows. */
  readonly #allowed: number;
  /** The last rows, by their number modulo the height of the window. */
  readonly #rows: Row[] = [];
  readonly #output = new Scratch();
  #differences: Float32Array;
  #above: Float32Array;
  #taken = 0;
  #given = 0;

  /** `header` is that of both pictures, once they have the same channels and scale. */
  constructor(header: Header, minPsnr: number) {
    this.#header = header;
    this.#allowed = 10 ** (-minPsnr / 10);
    this.#differences = new Float32Array(header.width * header.channels);
    this.#above = new Float32Array(header.width * header.channels);
  }

  /** Takes the same rows of both pictures. Gives the RGB rows that are now known, which are valid until the next call. */
  push(reference: Values, other: Values): Uint8Array {
    const { width, height, channels } = this.#header;
    const length = width * channels;
    const marks = this.#output.bytes(3 * width * (reference.length / length + REACH));
    let filled = 0;
    for (let at = 0; at < reference.length; at += length) {
      this.#take(reference.subarray(at, at + length), other.subarray(at, at + length));
      const known = this.#taken === height ? height : this.#taken - REACH;
      for (; this.#given < known; filled += 3 * width) this.#paint(this.#given++, marks.subarray(filled));
    }
    return marks.subarray(0, filled);
  }

  #take(reference: Values, other: Values): void {
    const { width, channels, maxval } = this.#header;
    [this.#above, this.#differences] = [this.#differences, this.#above];
    const differences = this.#differences;
    for (let i = 0; i < differences.length; i++) differences[i] = signedDifference(reference[i], other[i], maxval);

    const floats = (): Float32Array => new Float32Array(width);
    const row = this.#rows[this.#taken % (2 * REACH + 1)] ??= {
      levels: floats(),
      squares: floats(),
      products: floats(),
      noise: floats(),
    };
    for (let x = 0; x < width; x++) row.levels[x] = reference[x * channels + (channels >= 3 ? 1 : 0)] / maxval;
    compareNeighbours(differences, this.#taken > 0 ? this.#above : undefined, channels, row);
    sumAlongRow(row.products);
    sumAlongRow(row.noise);
    this.#taken++;
  }

  #paint(y: number, marks: Uint8Array): void {
    const { width, height } = this.#header;
    const rowAt = (index: number): Row => this.#rows[index % (2 * REACH + 1)];
    const top = Math.max(y - REACH, 0);
    const window = Array.from({ length: Math.min(y + REACH + 1, height) - top }, (_, i) => rowAt(top + i));
    const { levels, squares } = rowAt(y);
    for (let x = 0; x < width; x++) {
      let products = 0;
      let noise = 0;
      for (let i = 0; i < window.length; i++) {
        products += window[i].products[x];
        noise += window[i].noise[x];
      }
      const pixels = window.length * (Math.min(x + REACH + 1, width) - Math.max(x - REACH, 0));
      const standsOut = products > ABOVE_NOISE * noise && products > this.#allowed * pixels;
      // The window also reaches past the edge of what is wrong, so the pixel itself must differ too.
      paintMark(marks, 3 * x, standsOut && squares[x] > this.#allowed / 2, levels[x]);
    }
  }
}

function signedDifference(a: number, b: number, maxval: number): number {
  const difference = (b - a) / maxval;
  if (Number.isNaN(difference)) return Object.is(a, b) ? 0 : LARGEST;
  return Math.max(Math.min(difference, LARGEST), -LARGEST);
}

/** Each pixel is held against the one to its left and the one above it, and the row gets the means of the two. */
function compareNeighbours(
  differences: Float32Array,
  above: Float32Array | undefined,
  channels: number,
  row: Row,
): void {
  for (let x = 0, i = 0; i < differences.length; x++) {
    let squares = 0;
    let products = 0;
    let noise = 0;
    for (let c = 0; c < channels; c++, i++) {
      const own = differences[i];
      squares += own * own;
      if (x > 0) {
        products += own * differences[i - channels];
        noise += (own - differences[i - channels]) ** 2;
      }
      if (above) {
        products += own * above[i];
        noise += (own - above[i]) ** 2;
      }
    }
    row.squares[x] = squares;
    row.products[x] = products / 2;
    // The difference of two independent values has twice the variance of one.
    row.noise[x] = noise / 4;
  }
}

/** In place. */
function sumAlongRow(values: Float32Array): void {
  const own = values.slice();
  for (let x = 0; x < values.length; x++) {
    let sum = 0;
    for (let i = Math.max(x - REACH, 0); i <= x + REACH && i < own.length; i++) sum += own[i];
    values[x] = sum;
  }
}
