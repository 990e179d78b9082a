import { channelName } from "../image/channels.ts";
import type { Header, Values } from "../image/image.ts";
import { clampLevel } from "./tone.ts";

/** How two images differ. */
export interface Comparison {
  /** True if at most `allow` pixels differ. */
  readonly equal: boolean;
  /** How many pixels have a sample that differs by more than the tolerance. */
  readonly differingPixels: number;
  /** The first such pixel, row by row. */
  readonly firstDifference?: { readonly x: number; readonly y: number };
  /** The largest difference between two samples, whatever the tolerance. */
  readonly maxDifference: number;
  /** The scale of differences and of the tolerance: the larger maxval of the two. */
  readonly maxval: number;
  /** The peak signal-to-noise ratio in decibels, by channel name. `Infinity` where a channel is identical. */
  readonly psnr: Readonly<Record<string, number>>;
}

/**
 * Gets a picture of the differences. Bytes get an RGB pixel each, red where it differs. Floats get its largest
 * difference.
 */
export type Marks = Uint8Array | Float32Array;

/** Sums up the differences between rows of the same channels and scale. */
export class DifferenceTally {
  readonly #header: Header;
  readonly #tolerance: number;
  readonly #squares: Float64Array;
  #pixels = 0;
  #differing = 0;
  #first = -1;
  #largest = 0;

  constructor(header: Header, tolerance: number) {
    this.#header = header;
    this.#tolerance = tolerance;
    this.#squares = new Float64Array(header.channels);
  }

  add(a: Values, b: Values, marks?: Marks): void {
    const { channels, maxval } = this.#header;
    const squares = this.#squares;
    const green = channels >= 3 ? 1 : 0;
    for (let i = 0, mark = 0; i < a.length; i += channels, mark += 3) {
      let largest = 0;
      for (let c = 0; c < channels; c++) {
        let difference = Math.abs(a[i + c] - b[i + c]);
        // NaN equals NaN, and is infinitely far from any number.
        if (Number.isNaN(difference)) difference = Object.is(a[i + c], b[i + c]) ? 0 : Infinity;
        squares[c] += difference * difference;
        largest = Math.max(largest, difference);
      }
      const differs = largest > this.#tolerance;
      if (differs && this.#differing++ === 0) this.#first = this.#pixels + i / channels;
      this.#largest = Math.max(this.#largest, largest);
      if (marks instanceof Float32Array) marks[i / channels] = largest;
      if (!(marks instanceof Uint8Array)) continue;
      // A pale copy of the first image shows where the marks are.
      const pale = 160 + 95 * clampLevel(a[i + green] / maxval);
      marks[mark] = differs ? 255 : pale;
      marks[mark + 1] = marks[mark + 2] = differs ? 0 : pale;
    }
    this.#pixels += a.length / channels;
  }

  result(): Comparison {
    const header = this.#header;
    const { width, maxval } = header;
    const decibels = (squares: number): number => 10 * Math.log10(maxval * maxval * this.#pixels / squares);
    return {
      equal: this.#differing === 0,
      differingPixels: this.#differing,
      ...(this.#first >= 0 && { firstDifference: { x: this.#first % width, y: Math.floor(this.#first / width) } }),
      maxDifference: this.#largest,
      maxval,
      psnr: Object.fromEntries([...this.#squares].map((squares, c) => [channelName(header, c), decibels(squares)])),
    };
  }
}
