import * as Result from "effect/Result";
import { plural } from "../bytes/text.ts";
import { type InvalidImage, InvalidOption, SizeMismatch, type UnsupportedFormat } from "../errors/errors.ts";
import { layoutOf } from "../image/channels.ts";
import type { FloatImage } from "../image/float_image.ts";
import { type Header, type Image, rowSamples, type Samples } from "../image/image.ts";
import { checkImage } from "../image/invariants.ts";
import { batchesOf } from "../image/rows.ts";
import { widen } from "./color.ts";
import { type Comparison, DifferenceTally } from "./difference_tally.ts";
import { type Pipeline, planPipeline } from "./pipeline.ts";
import { tone } from "./tone.ts";

/** Options of `compare`. */
export interface CompareOptions {
  /** The largest difference between two samples that still counts as equal. 0 by default. */
  readonly tolerance?: number;
}

/** Compares two images as their rows go by. */
export class Comparer {
  readonly #pipelines: readonly [Pipeline, Pipeline];
  readonly #tally: DifferenceTally;

  /** Brings both images, without loss, to the channels and the scale that hold either. */
  static make(a: Header, b: Header, tolerance: number): Result.Result<Comparer, SizeMismatch | UnsupportedFormat> {
    const [first, second] = [layoutOf(a), layoutOf(b)];
    const sized = sameSize(a, b);
    if (Result.isFailure(sized)) return Result.fail(sized.failure);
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
    this.#tally = new DifferenceTally(pipelines[0].header, tolerance);
  }

  /** Takes the same rows of each image. `marks`, if given, gets an RGB pixel for each: red where they differ. */
  add(rowsOfA: Samples, rowsOfB: Samples, marks?: Uint8Array): void {
    this.#tally.add(this.#pipelines[0].run(rowsOfA), this.#pipelines[1].run(rowsOfB), marks);
  }

  /** Takes all of both images, a batch at a time, so that converting them needs little memory. */
  whole(a: Image, b: Image, marks?: Uint8Array): Comparison {
    const row = rowSamples(b);
    for (const { data, y, count } of batchesOf(a, a.data)) {
      this.add(data, b.data.subarray(y * row, (y + count) * row), marks?.subarray(3 * y * a.width));
    }
    return this.result();
  }

  result(): Comparison {
    return this.#tally.result();
  }
}

function sameSize(a: Pick<Header, "width" | "height">, b: typeof a): Result.Result<void, SizeMismatch> {
  if (a.width === b.width && a.height === b.height) return Result.void;
  return mismatch(`the images differ in size: ${a.width}x${a.height} and ${b.width}x${b.height}`);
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
export function compare(a: Image, b: Image, options: CompareOptions = {}): Comparison {
  return Result.getOrThrow(compareImages(a, b, options));
}

export function compareImages(
  a: Image,
  b: Image,
  { tolerance = 0 }: CompareOptions,
): Result.Result<Comparison, InvalidImage | SizeMismatch | UnsupportedFormat> {
  if (!(tolerance >= 0)) throw new InvalidOption({ option: "tolerance", value: tolerance, expected: "0 or more" });
  const made = Result.flatMap(Result.all([checkImage(a), checkImage(b)]), () => Comparer.make(a, b, tolerance));
  return Result.map(made, (comparer) => comparer.whole(a, b));
}

/** On a scale of 1, without rounding or clamping. NaN equals NaN, and is infinitely far from any number. */
export function compareFloats(
  a: FloatImage,
  b: FloatImage,
  tolerance: number,
  marks?: Uint8Array,
): Result.Result<Comparison, SizeMismatch> {
  return Result.map(sameSize(a, b), () => {
    const { width, height } = a;
    const channels = Math.max(a.channels, b.channels);
    const [first, second] = [a, b].map(({ data, channels: own }) =>
      Float32Array.from(
        { length: width * height * channels },
        (_, i) => data[own === channels ? i : Math.floor(i / channels)],
      )
    );
    for (let i = 0; i < first.length; i++) {
      if (Number.isNaN(first[i] - second[i])) {
        [first[i], second[i]] = [0, Object.is(first[i], second[i]) ? 0 : Infinity];
      }
    }
    const tally = new DifferenceTally({ width, height, channels, maxval: 1 }, tolerance);
    tally.add(first, second, marks);
    return tally.result();
  });
}
