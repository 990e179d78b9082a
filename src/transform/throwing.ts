/** The steps as plain functions, for callers without Effect. */

import * as Result from "effect/Result";
import type { Image, ImageInput } from "../image/image.ts";
import type { Step } from "./step.ts";
import { StepRunner, transformImage } from "./step_runner.ts";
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
import type { Transfer } from "../image/transfers.ts";

/** Options of `withTransfer` and `withGamma`. */
export interface ToneOptions {
  /** The maxval of the result. Changing it in the same step avoids a second rounding. By default it does not change. */
  readonly maxval?: number;
}

function orThrow<E>(image: ImageInput, ...steps: Step<E>[]): Image {
  return Result.getOrThrow(transformImage(image, new StepRunner(steps)));
}

function scaleOf({ maxval }: ToneOptions): Step[] {
  return maxval === undefined ? [] : [toScale(maxval)];
}

/**
 * Changes maxval, and rounds each sample to the nearest value, as `pamdepth` does.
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
 * Converts the colours from one transfer function to another, such as from `linear` to `srgb`. Alpha does not change.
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

/**
 * Raises each colour to the power 1 / `gamma`, as `pnmgamma` does. A value above 1 makes the image brighter. Alpha does
 * not change.
 */
export function withGamma(image: ImageInput, gamma: number, options: ToneOptions = {}): Image {
  return orThrow(image, toPower(gamma), ...scaleOf(options));
}

/** Converts an image to red, green and blue. Transparent pixels show the background. */
export function toRgb(image: ImageInput, options: BackgroundOptions = {}): Image {
  return orThrow(image, rgb(options));
}

/**
 * Converts to gray, with the weights of `ppmtopgm`. Transparent pixels show the background.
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

/** Converts to black (0) and white (1). It runs `toGray`, and then applies a threshold. */
export function toBitmap(image: ImageInput, options: BitmapOptions = {}): Image {
  return orThrow(image, bitmap(options));
}
