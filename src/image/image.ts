import { asBytes } from "../bytes/bytes.ts";
import type { Warning } from "../errors/warnings.ts";

/** The two characters that a Netpbm image starts with. P1 to P3 are plain (text), the rest raw (binary). */
export type Magic = "P1" | "P2" | "P3" | "P4" | "P5" | "P6" | "P7";

/**
 * The samples, pixel by pixel and row by row. They are a `Uint8Array` up to maxval 255, and a `Uint16Array` above it.
 */
export type Samples = Uint8Array | Uint16Array;

/** Inside the core, samples may also be floats. */
export type Values = Samples | Float32Array;

/** For the result of steps that keep integers as integers. */
export function asSamples(values: Values): Samples {
  return values instanceof Uint16Array ? values : asBytes(values);
}

export interface Size {
  readonly width: number;
  readonly height: number;
}

export function isSameSize(a: Size, b: Size): boolean {
  return a.width === b.width && a.height === b.height;
}

/** Everything about an image except its samples. */
export interface Header {
  /** Pixels in a row, at least 1. */
  readonly width: number;
  /** Rows, at least 1. */
  readonly height: number;
  /** Samples in a pixel: 1 for gray, 3 for colour, one more with alpha, any number in a PAM. */
  readonly channels: number;
  /** The sample value of full brightness, from 1 to 65535. A bitmap is one channel with maxval 1, and 0 for black. */
  readonly maxval: number;
  /** The comments, with one string for each line, and without the `#` and the space after it. */
  readonly comments?: readonly string[];
  /** What the channels of a PAM mean, such as `RGB_ALPHA`. */
  readonly tupleType?: string;
  /** Pixels per inch. PNG and JPEG store it. */
  readonly dpi?: number;
  /** In place of `dpi`, if the pixels are not square: pixels per inch across and down. */
  readonly dpiXY?: readonly [x: number, y: number];
  /** The format that the image was read from. Encoding uses the same format, unless you choose another. */
  readonly magic?: Magic;
}

/** An image as plain data, safe for `structuredClone`. */
export interface Image extends Header {
  /** `width * height * channels` samples, none above `maxval`. */
  readonly data: Samples;
}

/** An image that you pass in. Its `data` may also be a `Uint8ClampedArray`, as a canvas has. */
export interface ImageInput extends Header {
  /** `width * height * channels` samples, none above `maxval`. */
  readonly data: Samples | Uint8ClampedArray;
}

/** A header as read from Netpbm bytes. */
export interface DecodedHeader extends Header {
  /** The comments before the first sample. */
  readonly comments: readonly string[];
  /** The magic number, in upper case. */
  readonly magic: Magic;
}

/** An image as read from Netpbm bytes. */
export interface DecodedImage extends DecodedHeader {
  /** The samples. They share no memory with the input. */
  readonly data: Samples;
  /** The warnings about the image. There is at most one of each kind. */
  readonly warnings: readonly Warning[];
}

/** The header of a picture, which is what the core calls an image that may have integers or floats. */
export interface PictureHeader extends Header, Labels {
  /** The samples are a `Float32Array`. `maxval` is full brightness, and a sample may be above it. */
  readonly floats?: true;
  /**
   * Between steps only: they are floats just so that NaN can mark those with no data. They are on the scale of `maxval`,
   * and become integers again after the last step.
   */
  readonly wereIntegers?: true;
  /** The scale factor of a PFM. */
  readonly scale?: number;
}

export interface Picture extends PictureHeader {
  readonly data: Values;
}

export type Resolution = Pick<Header, "dpi" | "dpiXY">;

/** From pixels per inch across and down. */
export function resolutionFrom(x: number, y: number): Resolution {
  return x === y ? { dpi: x } : { dpiXY: [x, y] };
}

export const DPI_RANGE = "a number of pixels per inch from 1 to 1000000, such as 300";

export function isDpi(value: number): boolean {
  return typeof value === "number" && value >= 1 && value <= 1e6;
}

export const MAX_MAXVAL = 65535;

export function isMaxval(value: number): boolean {
  return Number.isInteger(value) && value >= 1 && value <= MAX_MAXVAL;
}

export function sampleBytes(maxval: number): number {
  return maxval > 255 ? 2 : 1;
}

export function rowSamples(header: Header): number {
  return header.width * header.channels;
}

export function imageSamples(header: Header): number {
  return rowSamples(header) * header.height;
}

/** The memory that a decoded row takes. */
export function rowBytes(header: PictureHeader): number {
  return rowSamples(header) * (header.floats ? 4 : sampleBytes(header.maxval));
}

export function imageBytes(header: Header): number {
  return rowBytes(header) * header.height;
}

export function allocateSamples(maxval: number, count: number): Samples {
  return maxval > 255 ? new Uint16Array(count) : new Uint8Array(count);
}

export function allocateValues({ maxval, floats }: PictureHeader, count: number): Values {
  return floats ? new Float32Array(count) : allocateSamples(maxval, count);
}

/** The copy has the array type for this header. Not `slice`, which for a Node `Buffer` does not copy. */
export function copyOfRows(header: PictureHeader, rows: Values): Values {
  const copy = allocateValues(header, rows.length);
  copy.set(rows);
  return copy;
}

/** The index of the first sample above `maxval`, or -1. Free where the array type has no room for one. */
export function indexAboveMaxval(data: Samples, maxval: number, from = 0): number {
  if (maxval === 255 || maxval === MAX_MAXVAL) return -1;
  for (let i = from; i < data.length; i++) if (data[i] > maxval) return i;
  return -1;
}

/** What an image has besides its pixels. It stays true when they change, so steps and functions keep it. */
export interface Labels extends Pick<Header, "comments" | "dpi" | "dpiXY"> {
  /** How long a frame of a GIF is shown, in milliseconds. */
  readonly delay?: number;
  /** How many times a GIF is played. Without it, a GIF is played for ever. The first frame decides. */
  readonly plays?: number;
  /** The rectangle that the step `trim` has kept of its input. The `crop` of it gives the same picture. */
  readonly trimmed?: { readonly x: number; readonly y: number; readonly width: number; readonly height: number };
}

/** Those that the image has. */
export function labelsOf({ comments, dpi, dpiXY, delay, plays, trimmed }: Size & Labels): Labels {
  return {
    ...(comments?.length && { comments }),
    ...(dpi && { dpi }),
    ...(dpiXY && { dpiXY }),
    ...(delay !== undefined && { delay }),
    ...(plays !== undefined && { plays }),
    ...(trimmed && { trimmed }),
  };
}

/** The header's own fields, without whatever else the object has. */
export function headerOf(header: Header): Header & Labels {
  const { width, height, channels, maxval, comments = [], tupleType, magic } = header;
  return {
    width,
    height,
    channels,
    maxval,
    comments,
    ...(tupleType && { tupleType }),
    ...(magic && { magic }),
    ...labelsOf(header),
  };
}
