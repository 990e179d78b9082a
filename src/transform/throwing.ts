/** The steps as plain functions, for callers without Effect. */

import * as Result from "effect/Result";
import { finishNow } from "../bytes/pauses.ts";
import type { FloatImage } from "../image/float_image.ts";
import type { Image, ImageInput, Labels } from "../image/image.ts";
import type { Step } from "./step.ts";
import { type Changed, StepRunner } from "./step_runner.ts";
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

/**
 * Runs steps on an image, without Effect. It returns a new image, or throws the error of a step.
 *
 * @example
 * ```ts
 * import { generate } from "@pixmap/ppm";
 * import { resize, rotate, transformSync } from "@pixmap/ppm/transform";
 * import assert from "node:assert/strict";
 *
 * const image = generate({ width: 200, height: 100 }, (x, y) => [x, y, 0]);
 * const turned = transformSync(image, rotate(90), resize({ scale: 0.5 }));
 * assert.deepEqual([turned.width, turned.height], [50, 100]);
 * ```
 */
export function transformSync<Input extends ImageInput | FloatImage>(
  image: Input,
  ...steps: Step<unknown>[]
): Changed<Input>;
export function transformSync(image: ImageInput | FloatImage, ...steps: Step<unknown>[]): Image | FloatImage {
  return Result.getOrThrow(finishNow(new StepRunner(steps).image(image)));
}

/** For a step that gives integers, also for floats. */
function rounded(image: ImageInput | FloatImage, step: Step<unknown>): Image & Labels;
function rounded(image: ImageInput | FloatImage, step: Step<unknown>): Image | FloatImage {
  return transformSync(image, step);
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
export function withMaxval(image: ImageInput | FloatImage, maxval: number): Image & Labels {
  return rounded(image, toScale(maxval));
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
export function withTransfer<Input extends ImageInput | FloatImage>(
  image: Input,
  from: Transfer,
  to: Transfer,
  options?: ToneOptions,
): Changed<Input>;
/** The same for integers. TypeScript takes this form when the function is passed on, as in `Effect.map`. */
export function withTransfer(image: ImageInput, from: Transfer, to: Transfer, options?: ToneOptions): Image;
export function withTransfer(
  image: ImageInput | FloatImage,
  from: Transfer,
  to: Transfer,
  options: ToneOptions = {},
): Image | FloatImage {
  return transformSync(image, transfer(from, to), ...scaleOf(options));
}

/**
 * Raises each colour to the power 1 / `gamma`, as `pnmgamma` does. A value above 1 makes the image brighter. Alpha does
 * not change.
 */
export function withGamma<Input extends ImageInput | FloatImage>(
  image: Input,
  gamma: number,
  options?: ToneOptions,
): Changed<Input>;
/** The same for integers. TypeScript takes this form when the function is passed on, as in `Effect.map`. */
export function withGamma(image: ImageInput, gamma: number, options?: ToneOptions): Image;
export function withGamma(
  image: ImageInput | FloatImage,
  gamma: number,
  options: ToneOptions = {},
): Image | FloatImage {
  return transformSync(image, toPower(gamma), ...scaleOf(options));
}

/** Converts an image to red, green and blue. Transparent pixels show the background. */
export function toRgb<Input extends ImageInput | FloatImage>(image: Input, options?: BackgroundOptions): Changed<Input>;
/** The same for integers. TypeScript takes this form when the function is passed on, as in `Effect.map`. */
export function toRgb(image: ImageInput, options?: BackgroundOptions): Image;
export function toRgb(image: ImageInput | FloatImage, options: BackgroundOptions = {}): Image | FloatImage {
  return transformSync(image, rgb(options));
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
export function toGray<Input extends ImageInput | FloatImage>(
  image: Input,
  options?: BackgroundOptions,
): Changed<Input>;
/** The same for integers. TypeScript takes this form when the function is passed on, as in `Effect.map`. */
export function toGray(image: ImageInput, options?: BackgroundOptions): Image;
export function toGray(image: ImageInput | FloatImage, options: BackgroundOptions = {}): Image | FloatImage {
  return transformSync(image, gray(options));
}

/** Converts to black (0) and white (1). It runs `toGray`, and then applies a threshold. */
export function toBitmap(image: ImageInput | FloatImage, options: BitmapOptions = {}): Image & Labels {
  return rounded(image, bitmap(options));
}
