import type { Remedy } from "../../errors/remedy.ts";
import { channelName } from "../../image/channels.ts";
import type { Header, Values } from "../../image/image.ts";
import { clampLevel } from "../../transform/tone.ts";
import type { DifferenceCause } from "./likely_cause.ts";

/** How two images differ. */
export interface Comparison {
  /** True if at most `allow` pixels differ, or if `minPsnr` is met. */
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
  /** If the images are not equal: what was probably done to the second one. It is missing if no simple change fits. Of two changes, it names one. */
  readonly cause?: DifferenceCause;
  /** With a `cause`: the steps that make the second image match the first. There may be none. */
  readonly remedies?: readonly Remedy[];
}

/**
 * Gets a picture of the differences. Bytes get an RGB pixel each, red where it differs. Floats get its largest
 * difference.
 */
export type Marks = Uint8Array | Float32Array;

/** A PAM may have millions of channels. Past this many, they share one PSNR. */
const MOST_CHANNELS = 1024;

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
    this.#squares = new Float64Array(header.channels > MOST_CHANNELS ? 1 : header.channels);
  }

  add(a: Values, b: Values, marks?: Marks): void {
    const { channels } = this.#header;
    if (channels === 3 && !marks && a instanceof Uint8Array && b instanceof Uint8Array) this.#addRgb(a, b);
    else this.#addAny(a, b, marks);
    this.#pixels += a.length / channels;
  }

  /** The common case, which takes a fifth of the time of `#addAny`. */
  #addRgb(a: Uint8Array, b: Uint8Array): void {
    const tolerance = Math.min(Math.floor(this.#tolerance), 255);
    const before = this.#differing;
    const sums = new Int32Array(5);
    for (let at = 0; at < a.length; at += RGB_BLOCK) {
      sumRgb(a.subarray(at, at + RGB_BLOCK), b.subarray(at, at + RGB_BLOCK), tolerance, sums);
      for (let c = 0; c < 3; c++) this.#squares[c] += sums[c];
      this.#largest = Math.max(this.#largest, sums[3]);
      this.#differing += sums[4];
    }
    if (before > 0 || this.#differing === 0) return;
    this.#first = this.#pixels + Math.floor(a.findIndex((sample, i) => Math.abs(sample - b[i]) > tolerance) / 3);
  }

  #addAny(a: Values, b: Values, marks?: Marks): void {
    const { channels, maxval } = this.#header;
    const squares = this.#squares;
    const green = channels >= 3 ? 1 : 0;
    for (let i = 0, mark = 0; i < a.length; i += channels, mark += 3) {
      let largest = 0;
      for (let c = 0; c < channels; c++) {
        let difference = Math.abs(a[i + c] - b[i + c]);
        // NaN equals NaN, and is infinitely far from any number.
        if (Number.isNaN(difference)) difference = Object.is(a[i + c], b[i + c]) ? 0 : Infinity;
        squares[c < squares.length ? c : 0] += difference * difference;
        largest = Math.max(largest, difference);
      }
      const differs = largest > this.#tolerance;
      if (differs && this.#differing++ === 0) this.#first = this.#pixels + i / channels;
      this.#largest = Math.max(this.#largest, largest);
      if (marks instanceof Float32Array) marks[i / channels] = largest;
      if (marks instanceof Uint8Array) paintMark(marks, mark, differs, a[i + green] / maxval);
    }
  }

  result(): Comparison {
    const header = this.#header;
    const { width, maxval } = header;
    const shared = header.channels / this.#squares.length;
    const decibels = (squares: number): number => 10 * Math.log10(maxval * maxval * this.#pixels * shared / squares);
    return {
      equal: this.#differing === 0,
      differingPixels: this.#differing,
      ...(this.#first >= 0 && { firstDifference: { x: this.#first % width, y: Math.floor(this.#first / width) } }),
      maxDifference: this.#largest,
      maxval,
      psnr: Object.fromEntries(
        [...this.#squares].map((
          squares,
          c,
        ) => [shared > 1 ? "all channels" : channelName(header, c), decibels(squares)]),
      ),
    };
  }
}

/** Red, or else a pale copy of the first image, which shows where the marks are. `level` is from 0 to 1. */
export function paintMark(marks: Uint8Array, at: number, differs: boolean, level: number): void {
  const pale = 160 + 95 * clampLevel(level);
  marks[at] = differs ? 255 : pale;
  marks[at + 1] = marks[at + 2] = differs ? 0 : pale;
}

/** The squares of so many samples still fit in 32 bits. */
const RGB_BLOCK = 3 * 32768;

/** Gives the squared error of each channel, the largest difference, and the differing pixels. */
function sumRgb(a: Uint8Array, b: Uint8Array, tolerance: number, sums: Int32Array): void {
  let reds = 0, greens = 0, blues = 0, largest = 0, differing = 0;
  for (let i = 0, allowed = Math.imul(tolerance, tolerance); i < a.length; i += 3) {
    const dr = a[i] - b[i], dg = a[i + 1] - b[i + 1], db = a[i + 2] - b[i + 2];
    const red = Math.imul(dr, dr), green = Math.imul(dg, dg), blue = Math.imul(db, db);
    reds = (reds + red) | 0;
    greens = (greens + green) | 0;
    blues = (blues + blue) | 0;
    const most = Math.max(red, green, blue);
    largest = Math.max(largest, most);
    differing = (differing + ((allowed - most) >>> 31)) | 0;
  }
  sums.set([reds, greens, blues, Math.sqrt(largest), differing]);
}
