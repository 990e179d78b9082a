/** Between integer samples and floats. */

import * as Result from "effect/Result";
import { checkedOptions } from "../errors/arguments.ts";
import { type EncodeError, UnsupportedFormat } from "../errors/errors.ts";
import type { Warning } from "../errors/warnings.ts";
import { hasAlpha } from "../image/channels.ts";
import { checkFloats, checkPicture, type FloatImage, type FloatInput, isFloats } from "../image/float_image.ts";
import { allocateSamples, type Image, type ImageInput, labelsOf } from "../image/image.ts";
import type { Transfer } from "../image/transfers.ts";
import { clampingIn, isOtherScale, likelyRange } from "./clamping.ts";
import { colorSpread } from "./color_range.ts";
import {
  checkedMaxval,
  checkedRange,
  checkedTransfer,
  clampLevel,
  floatMap,
  joinTones,
  rangeCurve,
  type Tone,
} from "./tone.ts";

/** Options of `fromFloats`. */
export interface FloatOptions {
  /** The maxval of the result. The default is 255. */
  readonly maxval?: number;
  /** The transfer functions to convert from and to. A single name means from `linear` to that one. */
  readonly transfer?: Transfer | readonly [from: Transfer, to: Transfer];
  /** The floats that become 0 and maxval. `[0, 1]` by default. */
  readonly range?: readonly [low: number, high: number];
}

/** Converts the samples to floats from 0 to 1. Floats are copied as they are. */
export function toFloats(input: ImageInput | FloatImage): FloatImage {
  const image = Result.getOrThrow(checkPicture(input));
  const { width, height, channels, maxval, data: samples } = image;
  const data = new Float32Array(samples.length);
  for (let i = 0; i < data.length; i++) data[i] = samples[i] / maxval;
  return { width, height, channels, data, ...labelsOf(image) };
}

/**
 * Converts floats to an image with integer samples, and rounds only once. Values outside the range are clamped, and NaN
 * becomes 0. Alpha is taken from 0 to 1, with no curve.
 *
 * @example
 * ```ts
 * import { fromFloats } from "@pixmap/ppm";
 * import assert from "node:assert/strict";
 *
 * const light = { width: 1, height: 1, channels: 3, data: Float32Array.of(0.18, 0, 7) };
 * assert.deepEqual([...fromFloats(light, { transfer: "srgb" }).data], [118, 0, 255]);
 * ```
 */
export function fromFloats(floats: FloatInput, options: FloatOptions = {}): Image {
  const { maxval = 255, transfer = "linear", range = [0, 1] } = checkedOptions(options);
  const curve = typeof transfer === "string"
    ? checkedTransfer("linear", transfer)
    : checkedTransfer(transfer[0], transfer[1]);
  Result.getOrThrow(checkFloats(floats));
  return rounded(floats, checkedMaxval(maxval), joinTones({ curve: rangeCurve(checkedRange(range)) }, { curve }).curve);
}

function rounded(floats: FloatInput, maxval: number, curve?: Tone["curve"]): Image {
  const { width, height, channels, data: source } = floats;
  const header = { width, height, channels, maxval, comments: [], ...labelsOf(floats) };
  const data = allocateSamples(maxval, source.length);
  floatMap(maxval, curve)(source, data);
  if (hasAlpha(header)) {
    for (let i = channels - 1; i < data.length; i += channels) data[i] = clampLevel(source[i]) * maxval + 0.5;
  }
  return { ...header, data };
}

type Rounded = Result.Result<ImageInput, EncodeError>;

/** For the images of one encoder. Floats from 0 to 1 become 0 to 255, as in the command. */
export function integersFor(
  options: { readonly onWarning?: (warning: Warning) => void },
): (image: ImageInput | FloatImage) => Rounded {
  let imageIndex = -1;
  return (image) => {
    imageIndex++;
    if (!isFloats(image)) return Result.succeed(image);
    return Result.flatMap(checkFloats(image), (): Rounded => {
      const spread = colorSpread(image);
      const message = clampingIn(spread);
      // An encoder takes no steps, so there is no remedy to add to its options.
      const words = message &&
        { message, help: `convert it first, as in fromFloats(image, { range: [${likelyRange(spread).join(", ")}] })` };
      if (words && isOtherScale(spread)) return Result.fail(new UnsupportedFormat(words));
      if (words) {
        options.onWarning?.({ _tag: "ClampedSamples", offset: 0, imageIndex, count: 1, remedies: [], ...words });
      }
      return Result.succeed(rounded(image, 255));
    });
  };
}

export function* withIntegers(
  images: Iterable<ImageInput | FloatImage>,
  options: Parameters<typeof integersFor>[0],
): Generator<Rounded> {
  const inIntegers = integersFor(options);
  for (const image of images) yield inIntegers(image);
}
