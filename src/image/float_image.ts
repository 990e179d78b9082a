import * as Result from "effect/Result";
import { describeValue, plural } from "../bytes/text.ts";
import type { InvalidImage } from "../errors/errors.ts";
import {
  headerOf,
  type Image,
  type ImageInput,
  imageSamples,
  labelsOf,
  type Picture,
  type PictureHeader,
} from "./image.ts";
import { checkHeader, checkImage, invalid } from "./invariants.ts";

/** An image whose samples are floating-point numbers, as a renderer or a PFM has them. */
export interface FloatImage {
  /** Pixels in a row, at least 1. */
  readonly width: number;
  /** Rows, at least 1. */
  readonly height: number;
  /** Samples in a pixel: 1 for gray, 3 for colour, one more with alpha. */
  readonly channels: number;
  /** The samples, pixel by pixel, with the top row first. Any value may occur, infinities and NaN too. */
  readonly data: Float32Array;
}

/** Floats that you pass in. Their `data` may be any array of numbers. */
export type FloatInput = Omit<FloatImage, "data"> & { readonly data: ArrayLike<number> };

export function checkFloats(floats: FloatInput): Result.Result<void, InvalidImage> {
  const header = floats?.width === undefined ? undefined : { ...floats, maxval: 1 };
  if (!header) {
    return invalid(`the image is ${describeValue(floats)}; expected an object with width, height, channels and data`);
  }
  return Result.flatMap(checkHeader(header), () => {
    const { width, height, channels, data } = floats;
    if (data?.length === imageSamples(header)) return Result.void;
    const size = `${width}x${height} with ${plural(channels, "channel")}`;
    return invalid(`data has ${plural(data?.length ?? 0, "sample")}; ${size} needs ${imageSamples(header)}`);
  });
}

export function isFloats(image: ImageInput | FloatImage): image is FloatImage {
  return image?.data?.[Symbol.toStringTag] === "Float32Array" && !("maxval" in image);
}

/** Checks an image of either kind. */
export function checkPicture(image: ImageInput | FloatImage): Result.Result<Picture, InvalidImage> {
  if (!isFloats(image)) return checkImage(image);
  return Result.map(checkFloats(image), () => ({ ...floatFieldsOf(image), maxval: 1, floats: true }));
}

/** A picture in the form that callers know. */
export function imageOf({ data, ...header }: Picture): Image | FloatImage {
  return data instanceof Float32Array ? floatFieldsOf({ ...header, data }) : { ...headerOf(header), data };
}

function floatFieldsOf(image: FloatImage & Pick<PictureHeader, "scale">): FloatImage {
  const { width, height, channels, data, scale } = image;
  return { width, height, channels, data, ...labelsOf(image), ...(scale !== undefined && { scale }) };
}
