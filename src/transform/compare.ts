import * as Result from "effect/Result";
import { plural } from "../bytes/text.ts";
import { InvalidOption, SizeMismatch, type UnsupportedFormat } from "../errors/errors.ts";
import { channelName, layoutOf } from "../image/channels.ts";
import { type Header, type Image, rowSamples, type Samples } from "../image/image.ts";
import { checkImage } from "../image/invariants.ts";
import { eventsOf } from "../image/rows.ts";
import { widen } from "./color.ts";
import { type Pipeline, planPipeline } from "./step.ts";
import { tone } from "./tone.ts";

/** How two images differ. */
export interface Comparison {
  /** No pixel differs by more than the tolerance. */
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

/** Options of `compare`. */
export interface CompareOptions {
  /** The largest difference between two samples that still counts as equal. 0 by default. */
  readonly tolerance?: number;
}

/** Compares two images as their rows go by. */
export class Comparer {
  readonly #pipelines: readonly [Pipeline, Pipeline];
  readonly #tolerance: number;
  readonly #squares: Float64Array;
  #pixels = 0;
  #differing = 0;
  #first = -1;
  #largest = 0;

  /** Brings both images, without loss, to the channels and the scale that hold either. */
  static make(a: Header, b: Header, tolerance: number): Result.Result<Comparer, SizeMismatch | UnsupportedFormat> {
    const [first, second] = [layoutOf(a), layoutOf(b)];
    if (a.width !== b.width || a.height !== b.height) {
      return mismatch(`the images differ in size: ${a.width}x${a.height} and ${b.width}x${b.height}`);
    }
    if (!(first && second) && a.channels !== b.channels) {
      return mismatch(`the images differ in depth: ${a.channels} and ${plural(b.channels, "channel")}`);
    }
    const transforms = [tone(Math.max(a.maxval, b.maxval)), ...(first && second ? [widen(first), widen(second)] : [])];
    return Result.map(
      Result.all([planPipeline(a, transforms), planPipeline(b, transforms)]),
      (pipelines) => new Comparer(pipelines, tolerance),
    );
  }

  private constructor(pipelines: readonly [Pipeline, Pipeline], tolerance: number) {
    this.#pipelines = pipelines;
    this.#tolerance = tolerance;
    this.#squares = new Float64Array(pipelines[0].header.channels);
  }

  /** Takes the same rows of each image. `marks`, if given, gets an RGB pixel for each: red where they differ. */
  add(rowsOfA: Samples, rowsOfB: Samples, marks?: Uint8Array): void {
    const [a, b] = [this.#pipelines[0].run(rowsOfA), this.#pipelines[1].run(rowsOfB)];
    const { channels, maxval } = this.#pipelines[0].header;
    const squares = this.#squares;
    const green = channels >= 3 ? 1 : 0;
    for (let i = 0, mark = 0; i < a.length; i += channels, mark += 3) {
      let largest = 0;
      for (let c = 0; c < channels; c++) {
        const difference = Math.abs(a[i + c] - b[i + c]);
        squares[c] += difference * difference;
        largest = Math.max(largest, difference);
      }
      const differs = largest > this.#tolerance;
      if (differs && this.#differing++ === 0) this.#first = this.#pixels + i / channels;
      this.#largest = Math.max(this.#largest, largest);
      if (!marks) continue;
      // A pale copy of the first image shows where the marks are.
      const pale = 160 + 95 * a[i + green] / maxval;
      marks[mark] = differs ? 255 : pale;
      marks[mark + 1] = marks[mark + 2] = differs ? 0 : pale;
    }
    this.#pixels += a.length / channels;
  }

  result(): Comparison {
    const { header } = this.#pipelines[0];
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

function mismatch(message: string): Result.Result<never, SizeMismatch> {
  return Result.fail(new SizeMismatch({ message }));
}

/**
 * Compares the pixels of two images of one size, and throws `SizeMismatch` for any others. Format, comments and depth
 * make no difference: gray equals the same gray in RGB, no alpha equals opaque, and 255 of 255 equals 65535 of 65535.
 *
 * @example
 * ```ts
 * import { compare, generate } from "@pixmap/ppm";
 * import assert from "node:assert/strict";
 *
 * const golden = generate({ width: 8, height: 8 }, () => [100, 100, 100]);
 * const render = generate({ width: 8, height: 8 }, (x, y) => [100, x === 3 && y === 5 ? 102 : 100, 100]);
 * assert.deepEqual(compare(golden, render).firstDifference, { x: 3, y: 5 });
 * assert.ok(compare(golden, render, { tolerance: 2 }).equal);
 * ```
 */
export function compare(a: Image, b: Image, { tolerance = 0 }: CompareOptions = {}): Comparison {
  if (!(tolerance >= 0)) throw new InvalidOption({ option: "tolerance", value: tolerance, expected: "0 or more" });
  Result.getOrThrow(Result.all([checkImage(a), checkImage(b)]));
  const comparer = Result.getOrThrow(Comparer.make(a, b, tolerance));
  const row = rowSamples(b);
  for (const event of eventsOf(a)) {
    if (event._tag === "Rows") comparer.add(event.data, b.data.subarray(event.y * row, (event.y + event.count) * row));
  }
  return comparer.result();
}
