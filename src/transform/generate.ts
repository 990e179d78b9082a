import * as Result from "effect/Result";
import { plural } from "../bytes/text.ts";
import { InvalidImage } from "../errors/errors.ts";
import { describeSample } from "../image/channels.ts";
import { allocateSamples, type Header, type Image, imageSamples } from "../image/image.ts";
import { checkHeader } from "../image/invariants.ts";

/** The header of an image to be generated. `channels` is 3 and `maxval` 255 by default. */
export type GenerateOptions =
  & Pick<Header, "width" | "height" | "comments" | "tupleType">
  & Partial<Pick<Header, "channels" | "maxval">>;

/**
 * Makes an image by asking for each pixel, from the top left, row by row. `pixel` gives a sample for each channel, or
 * one number for them all, from 0 to maxval. Samples are rounded and clamped. NaN throws `InvalidImage`, naming the
 * pixel.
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
export function generate(options: GenerateOptions, pixel: (x: number, y: number) => number | ArrayLike<number>): Image {
  const { width, height, channels = 3, maxval = 255, comments = [], tupleType } = options;
  const header = { width, height, channels, maxval, comments, ...(tupleType && { tupleType }) };
  Result.getOrThrow(checkHeader(header));
  const data = allocateSamples(maxval, imageSamples(header));
  for (let y = 0, i = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const samples = pixel(x, y);
      if (typeof samples !== "number" && samples?.length !== channels) {
        throw new InvalidImage({
          message: `pixel ${x},${y} has ${plural(samples?.length ?? 0, "sample")}; expected ${channels}`,
        });
      }
      for (let c = 0; c < channels; c++, i++) {
        const sample = Math.round(typeof samples === "number" ? samples : samples[c]);
        if (Number.isNaN(sample)) throw new InvalidImage({ message: `a sample is NaN (${describeSample(header, i)})` });
        data[i] = Math.min(Math.max(sample, 0), maxval);
      }
    }
  }
  return { ...header, data };
}
