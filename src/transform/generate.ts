import * as Result from "effect/Result";
import { plural } from "../bytes/text.ts";
import { InvalidImage } from "../errors/errors.ts";
import { describeSample } from "../image/channels.ts";
import type { FloatImage } from "../image/float_image.ts";
import { allocateSamples, type Header, type Image, imageSamples, type Values } from "../image/image.ts";
import { checkHeader } from "../image/invariants.ts";

/** The header of an image to be generated. `channels` is 3 and `maxval` 255 by default. */
export type GenerateOptions =
  & Pick<Header, "width" | "height" | "comments" | "tupleType">
  & Partial<Pick<Header, "channels" | "maxval">>;

/** Gives a sample for each channel of the pixel, or one number for them all. */
type PixelAt = (x: number, y: number) => number | ArrayLike<number>;

/**
 * Makes an image by asking for each pixel, from the top left, row by row. `pixel` gives a sample for each channel, or
 * one number for them all, from 0 to maxval. Samples are rounded and clamped. NaN throws `InvalidImage`, naming the
 * pixel.
 *
 * If your colours go from 0 to 1, use `generateFloats`. Here, 0.2 is rounded to 0, which is black.
 *
 * @example
 * ```ts
 * import { generate } from "@pixmap/ppm";
 * import assert from "node:assert/strict";
 *
 * const gradient = generate({ width: 256, height: 256 }, (x, y) => [x, y, 64]);
 * assert.deepEqual([...gradient.data.subarray(3, 6)], [1, 0, 64]);
 * ```
 */
export function generate(options: GenerateOptions, pixel: PixelAt): Image {
  const { width, height, channels = 3, maxval = 255, comments = [], tupleType } = options;
  const header = { width, height, channels, maxval, comments, ...(tupleType && { tupleType }) };
  Result.getOrThrow(checkHeader(header));
  const data = allocateSamples(maxval, imageSamples(header));
  fill(header, data, pixel, (sample, index) => {
    const rounded = Math.round(sample);
    if (Number.isNaN(rounded)) {
      throw new InvalidImage({ message: `a sample is NaN (${describeSample(header, index)})` });
    }
    return Math.min(Math.max(rounded, 0), maxval);
  });
  return { ...header, data };
}

/**
 * Makes an image of floats, in which 0 is black and 1 is white, as a ray tracer has them. The samples stay as they are,
 * and the encoders round them. For whole numbers from 0 to 255, use `generate`.
 *
 * @example
 * ```ts
 * import { decodeSync, encodeSync, generateFloats } from "@pixmap/ppm";
 * import assert from "node:assert/strict";
 *
 * const gradient = generateFloats({ width: 256, height: 256 }, (x, y) => [x / 255, y / 255, 0.2]);
 * assert.deepEqual([...decodeSync(encodeSync(gradient)).data.subarray(3, 6)], [1, 0, 51]);
 * ```
 */
export function generateFloats(
  options: Pick<GenerateOptions, "width" | "height" | "channels">,
  pixel: PixelAt,
): FloatImage {
  const { width, height, channels = 3 } = options;
  const header = { width, height, channels, maxval: 1 };
  Result.getOrThrow(checkHeader(header));
  const data = new Float32Array(imageSamples(header));
  fill(header, data, pixel, (sample) => sample);
  return { width, height, channels, data };
}

function fill(
  { width, height, channels }: Header,
  data: Values,
  pixel: PixelAt,
  stored: (sample: number, index: number) => number,
): void {
  for (let y = 0, i = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const samples = pixel(x, y);
      if (typeof samples !== "number" && samples?.length !== channels) {
        throw new InvalidImage({
          message: `pixel ${x},${y} has ${plural(samples?.length ?? 0, "sample")}; expected ${channels}`,
        });
      }
      for (let c = 0; c < channels; c++, i++) data[i] = stored(typeof samples === "number" ? samples : samples[c], i);
    }
  }
}
