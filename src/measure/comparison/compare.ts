import * as Effect from "effect/Effect";
import * as Result from "effect/Result";
import { checkedOptions } from "../../errors/arguments.ts";
import { type InvalidImage, InvalidOption, type SizeMismatch, type UnsupportedFormat } from "../../errors/errors.ts";
import { checkPicture, type FloatImage } from "../../image/float_image.ts";
import type { Image, ImageInput, Picture } from "../../image/image.ts";
import { Comparer } from "./comparer.ts";
import type { Comparison } from "./difference_tally.ts";
import { type LikelyCause, likelyCause, remediesFor } from "./likely_cause.ts";
import { SmallCopy } from "./small_copy.ts";
import { isAllowance, passes } from "./verdict.ts";

/** Options of `compare`. */
export interface CompareOptions {
  /** The largest difference between two samples that still counts as equal. 0 by default. */
  readonly tolerance?: number;
  /** The images still count as equal if at most this many pixels differ, such as `10` or `"2%"`. 0 by default. */
  readonly allow?: number | `${number}%`;
  /**
   * They also count as equal if every channel has at least this PSNR in decibels, such as 30 for a noisy render. Without
   * a `tolerance`, `diffImage` then marks only what stands out from the noise.
   */
  readonly minPsnr?: number;
}

/**
 * Compares the pixels of two images. It throws `SizeMismatch` if their sizes differ. Format, comments and depth
 * make no difference: gray equals the same gray in RGB, no alpha equals opaque, and 255 of 255 equals 65535 of 65535.
 * NaN, and floats outside 0 to 1, equal no integer.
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

/** Makes a function that compares an image with `golden`, as `compare` does. */
export function compareTo(
  golden: ImageInput | FloatImage,
  options: CompareOptions = {},
): (image: ImageInput | FloatImage) => Effect.Effect<Comparison, InvalidImage | SizeMismatch | UnsupportedFormat> {
  return (image) => Effect.suspend(() => Effect.fromResult(compareImages(golden, image, options)));
}

/** Returns a pale copy of `a`, in which the pixels that differ from `b` are red. It throws as `compare` does. */
export function diffImage(a: ImageInput | FloatImage, b: ImageInput | FloatImage, options: CompareOptions = {}): Image {
  const { comparer, first, second } = Result.getOrThrow(prepared(a, b, options));
  const data = comparer.marker(options)(first.data, second.data);
  // The buffer may have grown past the picture.
  const own = data.length === data.buffer.byteLength ? data : data.slice();
  return { width: a.width, height: a.height, channels: 3, maxval: 255, comments: [], data: own };
}

type Failure = InvalidImage | SizeMismatch | UnsupportedFormat;

function compareImages(
  a: ImageInput | FloatImage,
  b: ImageInput | FloatImage,
  options: CompareOptions,
): Result.Result<Comparison, Failure> {
  return Result.map(prepared(a, b, options), ({ comparer, first, second }) => {
    comparer.add(first.data, second.data);
    const comparison = comparer.result();
    const equal = passes(comparison, a.width * a.height, options);
    const cause = !equal && causeBetween(first, second);
    return { ...comparison, equal, ...(cause && { cause: cause.name, remedies: remediesFor(cause) }) };
  });
}

/** Checks the options and the images. */
function prepared(
  a: ImageInput | FloatImage,
  b: ImageInput | FloatImage,
  options: CompareOptions,
): Result.Result<{ comparer: Comparer; first: Picture; second: Picture }, Failure> {
  const { tolerance = 0, allow = 0, minPsnr = 0 } = checkedOptions(options);
  if (!(tolerance >= 0)) throw new InvalidOption({ option: "tolerance", value: tolerance, expected: "0 or more" });
  if (!(minPsnr >= 0)) throw new InvalidOption({ option: "minPsnr", value: minPsnr, expected: "0 or more" });
  if (!isAllowance(allow)) {
    throw new InvalidOption({ option: "allow", value: allow, expected: '0 or more, or a percentage such as "2%"' });
  }
  return Result.gen(function* () {
    const first = yield* checkPicture(a);
    const second = yield* checkPicture(b);
    return { comparer: yield* Comparer.make(first, second, tolerance), first, second };
  });
}

export function causeBetween(reference: Picture, picture: Picture): LikelyCause | undefined {
  const copies = SmallCopy.pair(reference, picture);
  copies[0].add(reference.data);
  copies[1].add(picture.data);
  return likelyCause(...copies);
}
