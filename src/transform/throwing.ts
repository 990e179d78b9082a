/** The steps as plain functions, for callers without Effect. */

import * as Result from "effect/Result";
import type { Image, ImageInput } from "../image/image.ts";
import { partsOf, type Step } from "./step.ts";
import { transformImage } from "./step_runner.ts";
import {
  type BackgroundOptions,
  bitmap,
  type BitmapOptions,
  gamma as toPower,
  gray,
  maxval as toScale,
  rgb,
  transfer,
} from "./steps.ts";
import type { Transfer } from "./tone.ts";

/** Options of `withTransfer` and `withGamma`. */
export interface ToneOptions {
  /** The maxval of the result. Changing it in the same step avoids a second rounding. By default it stays. */
  readonly maxval?: number;
}

function orThrow<E>(image: ImageInput, ...steps: Step<E>[]): Image {
  return Result.getOrThrow(transformImage(image, partsOf(steps)));
}

function scaleOf({ maxval }: ToneOptions): Step[] {
  return maxval === undefined ? [] : [toScale(maxval)];
}

/**
 * The image on another scale, each sample rounded to the nearest, as `pamdepth` does.
 *
 * @example
 * ```ts
 * import { generate, withMaxval } from "@pixmap/ppm";
 * import assert from "node:assert/strict";
 *
 * const scan = generate({ width: 1, height: 1, channels: 1, maxval: 4095 }, () => 2048);
 * assert.equal(withMaxval(scan, 255).data[0], 128);
 * ```
 */
export function withMaxval(image: ImageInput, maxval: number): Image {
  return orThrow(image, toScale(maxval));
}

/**
 * The same light in another transfer function. Alpha is left alone.
 *
 * @example
 * ```ts
 * import { generate, withTransfer } from "@pixmap/ppm";
 * import assert from "node:assert/strict";
 *
 * const render = generate({ width: 1, height: 1, channels: 1, maxval: 65535 }, () => 0.18 * 65535);
 * assert.equal(withTransfer(render, "linear", "srgb", { maxval: 255 }).data[0], 118);
 * ```
 */
export function withTransfer(image: ImageInput, from: Transfer, to: Transfer, options: ToneOptions = {}): Image {
  return orThrow(image, transfer(from, to), ...scaleOf(options));
}

/** Each colour raised to the power 1 / `gamma`, as `pnmgamma` does: above 1 lightens. Alpha is left alone. */
export function withGamma(image: ImageInput, gamma: number, options: ToneOptions = {}): Image {
  return orThrow(image, toPower(gamma), ...scaleOf(options));
}

/** Three channels: gray is repeated, and alpha is composited over the background. */
export function toRgb(image: ImageInput, options: BackgroundOptions = {}): Image {
  return orThrow(image, rgb(options));
}

/**
 * One channel of luma, with the weights of `ppmtopgm`. Alpha is composited over the background.
 *
 * @example
 * ```ts
 * import { generate, toGray } from "@pixmap/ppm";
 * import assert from "node:assert/strict";
 *
 * assert.equal(toGray(generate({ width: 1, height: 1 }, () => [255, 0, 0])).data[0], 77);
 * ```
 */
export function toGray(image: ImageInput, options: BackgroundOptions = {}): Image {
  return orThrow(image, gray(options));
}

/** One channel of maxval 1, with 0 for black: `toGray`, then a threshold. */
export function toBitmap(image: ImageInput, options: BitmapOptions = {}): Image {
  return orThrow(image, bitmap(options));
}
