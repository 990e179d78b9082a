import * as Result from "effect/Result";
import { Scratch } from "../bytes/scratch.ts";
import { plural } from "../bytes/text.ts";
import { checkedOptions } from "../errors/arguments.ts";
import { type InvalidImage, InvalidOption, SizeMismatch, type UnsupportedFormat } from "../errors/errors.ts";
import { layoutOf } from "../image/channels.ts";
import { checkFloats, type FloatImage, isFloats } from "../image/float_image.ts";
import { type Header, type Image, type ImageInput, MAX_MAXVAL, rowSamples, type Samples } from "../image/image.ts";
import { batchesOf } from "../image/rows.ts";
import { widen } from "./color.ts";
import { type Comparison, DifferenceTally, type Marks } from "./difference_tally.ts";
import { asIntegers } from "./floats.ts";
import { type Pipeline, planPipeline } from "./pipeline.ts";
import { tone } from "./tone.ts";

/** Options of `compare`. */
export interface CompareOptions {
  /** The largest difference between two samples that still counts as equal. 0 by default. */
  readonly tolerance?: number;
  /** The images still count as equal if at most this many pixels differ. 0 by default. */
  readonly allow?: number;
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
    if (!(first && second) && a.channels !== b.channels) return depthMismatch(a, b);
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

  /** Takes the same rows of each image. */
  add(rowsOfA: Samples, rowsOfB: Samples, marks?: Marks): void {
    this.#tally.add(this.#pipelines[0].run(rowsOfA), this.#pipelines[1].run(rowsOfB), marks);
  }

  /** Takes all of both images, a batch at a time, so that converting them needs little memory. */
  whole(a: Image, b: Image, marks?: Marks): Comparison {
    const row = rowSamples(b);
    for (const { data, y, count } of batchesOf(a, a.data)) {
      this.add(data, b.data.subarray(y * row, (y + count) * row), marks?.subarray(y * marks.length / a.height));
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

function depthMismatch(a: Pick<Header, "channels">, b: typeof a): Result.Result<never, SizeMismatch> {
  return mismatch(`the images differ in depth: ${a.channels} and ${plural(b.channels, "channel")}`);
}

function mismatch(message: string): Result.Result<never, SizeMismatch> {
  return Result.fail(new SizeMismatch({ message }));
}

/**
 * Compares the pixels of two images. It throws `SizeMismatch` if their sizes differ. Format, comments and depth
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
export function compare(
  a: ImageInput | FloatImage,
  b: ImageInput | FloatImage,
  options: CompareOptions = {},
): Comparison {
  return Result.getOrThrow(compareImages(a, b, options));
}

/** Returns a pale copy of `a`, in which the pixels that differ from `b` are red. It throws as `compare` does. */
export function diffImage(a: ImageInput | FloatImage, b: ImageInput | FloatImage, options: CompareOptions = {}): Image {
  const marks = new Scratch();
  Result.getOrThrow(compareImages(a, b, options, (pixels) => marks.bytes(3 * pixels)));
  const { width, height } = a;
  return { width, height, channels: 3, maxval: 255, comments: [], data: marks.bytes(3 * width * height) };
}

/** `marks`, if given, is asked for a buffer once the images are known to be comparable. */
export function compareImages(
  a: ImageInput | FloatImage,
  b: ImageInput | FloatImage,
  options: CompareOptions,
  marks?: (pixels: number) => Marks,
): Result.Result<Comparison, InvalidImage | SizeMismatch | UnsupportedFormat> {
  const { tolerance = 0, allow = 0 } = checkedOptions(options);
  for (const [option, value] of Object.entries({ tolerance, allow })) {
    if (!(value >= 0)) throw new InvalidOption({ option, value, expected: "0 or more" });
  }
  const compared = Result.gen(function* () {
    if (isFloats(a) && isFloats(b)) {
      yield* Result.all([checkFloats(a), checkFloats(b)]);
      yield* sameSize(a, b);
      return yield* compareFloats(a, b, tolerance, marks?.(a.width * a.height));
    }
    // Floats are rounded to the scale of the integers that they are compared with.
    const { maxval } = yield* asIntegers(isFloats(a) ? b : a, MAX_MAXVAL);
    const [first, second] = [yield* asIntegers(a, maxval), yield* asIntegers(b, maxval)];
    return (yield* Comparer.make(first, second, tolerance)).whole(first, second, marks?.(a.width * a.height));
  });
  return Result.map(compared, (comparison) => ({ ...comparison, equal: comparison.differingPixels <= allow }));
}

/** On a scale of 1, without rounding or clamping. NaN equals NaN, and is infinitely far from any number. */
function compareFloats(
  a: FloatImage,
  b: FloatImage,
  tolerance: number,
  marks?: Marks,
): Result.Result<Comparison, SizeMismatch> {
  if (a.channels !== b.channels && Math.max(a.channels, b.channels) > 4) return depthMismatch(a, b);
  const channels = commonChannels(a.channels, b.channels);
  const [first, second] = [widenedFloats(a, channels), widenedFloats(b, channels)];
  for (let i = 0; i < first.length; i++) {
    if (Number.isNaN(first[i] - second[i])) {
      [first[i], second[i]] = [0, Object.is(first[i], second[i]) ? 0 : Infinity];
    }
  }
  const tally = new DifferenceTally({ width: a.width, height: a.height, channels, maxval: 1 }, tolerance);
  tally.add(first, second, marks);
  return Result.succeed(tally.result());
}

/** Of 1 to 4 channels, an even number has alpha. */
function commonChannels(a: number, b: number): number {
  return a === b ? a : (Math.max(a, b) > 2 ? 3 : 1) + Number(a % 2 === 0 || b % 2 === 0);
}

/** A copy, with gray repeated as colour and with an opaque alpha, where these are missing. */
function widenedFloats({ data, channels: own }: FloatImage, channels: number): Float32Array {
  if (own === channels) return data.slice();
  const result = new Float32Array(data.length / own * channels);
  for (let from = 0, to = 0; from < data.length; from += own) {
    for (let c = 0; c < (channels > 2 ? 3 : 1); c++) result[to++] = data[own > 2 ? from + c : from];
    if (channels % 2 === 0) result[to++] = own % 2 === 0 ? data[from + own - 1] : 1;
  }
  return result;
}
