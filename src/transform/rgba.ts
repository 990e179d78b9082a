/** Converts to and from 8-bit RGBA, which canvas `ImageData` and sharp use. */

import * as Result from "effect/Result";
import { viewOf } from "../bytes/bytes.ts";
import { requireLayout } from "../image/channels.ts";
import { checkPicture, type FloatImage } from "../image/float_image.ts";
import type { Image, ImageInput, Values } from "../image/image.ts";
import { checkImage } from "../image/invariants.ts";
import { widen } from "./color.ts";
import { planPipeline } from "./pipeline.ts";
import { toMaxval } from "./tone.ts";
import { visible } from "./visible.ts";

/** Pixels in the shape of `ImageData`. Each has four bytes, and alpha is not premultiplied. */
export interface Rgba<Data = Uint8ClampedArray<ArrayBuffer>> {
  /** Pixels in a row. */
  readonly width: number;
  /** Rows. */
  readonly height: number;
  /** Red, green, blue and alpha of each pixel in turn. */
  readonly data: Data;
}

/**
 * Converts any gray or colour image to 8-bit RGBA, with rounding. Without alpha it is opaque. Floats are clamped to
 * 0..1.
 *
 * @example
 * ```ts
 * import { generate, toRgba } from "@pixmap/ppm";
 * import assert from "node:assert/strict";
 *
 * const { data } = toRgba(generate({ width: 1, height: 1, maxval: 15 }, () => [15, 0, 1]));
 * assert.deepEqual([...data], [255, 0, 17, 255]);
 * ```
 */
export function toRgba(input: ImageInput | FloatImage): Rgba {
  const image = Result.getOrThrow(checkPicture(input));
  const { header } = Result.getOrThrow(planPipeline(image, [visible]));
  const { alpha } = Result.getOrThrow(requireLayout(header));
  const { push } = Result.getOrThrow(planPipeline(image, [visible, toMaxval(255), widen({ colors: 3, alpha })]));
  const { width, height } = image;
  const data = new Uint8ClampedArray(4 * width * height);
  let at = 0;
  for (const rows of push(image.data)) {
    const target = data.subarray(at, at += alpha ? rows.length : rows.length / 3 * 4);
    if (alpha) target.set(rows);
    else addAlpha(rows, viewOf(target));
  }
  return { width, height, data };
}

/** One load and one store a pixel. The load takes a byte of the next pixel, which the alpha then covers. */
function addAlpha(rgb: Values, rgba: DataView): void {
  const source = viewOf(rgb);
  const last = rgb.length - 3;
  rgba.setInt32(rgba.byteLength - 4, rgb[last] | (rgb[last + 1] << 8) | (rgb[last + 2] << 16) | ~0xffffff, true);
  for (let from = 0, to = 0; from < last; from += 3, to += 4) {
    rgba.setInt32(to, source.getInt32(from, true) | ~0xffffff, true);
  }
}

/**
 * Copies 8-bit RGBA pixels into an image. It has three channels if every pixel is opaque, and otherwise four. Pass the
 * result to `toRgb` to be sure of a PPM.
 */
export function fromRgba({ width, height, data }: Rgba<Uint8ClampedArray | Uint8Array>): Image {
  const rgba = { width, height, channels: 4, maxval: 255, comments: [], data: new Uint8Array(data) };
  Result.getOrThrow(checkImage(rgba));
  const rgb = new Uint8Array(3 * width * height);
  for (let from = 0, to = 0; from < data.length; from += 4, to += 3) {
    if (data[from + 3] !== 255) return { ...rgba, tupleType: "RGB_ALPHA" };
    rgb[to] = data[from];
    rgb[to + 1] = data[from + 1];
    rgb[to + 2] = data[from + 2];
  }
  return { ...rgba, channels: 3, data: rgb };
}
