/** Changes to the channels of an image: colour, gray, black and white, and alpha. */

import * as Result from "effect/Result";
import { viewOf } from "../bytes/bytes.ts";
import { InvalidOption, type UnsupportedFormat } from "../errors/errors.ts";
import { requireLayout } from "../image/channels.ts";
import type { Header, Image, Samples } from "../image/image.ts";
import { grayToRgb } from "../image/samples.ts";
import { type Step, type Transform, transformImage } from "./step.ts";
import { visible } from "./visible.ts";

/** Red, green and blue, each from 0 to 255 whatever the image's maxval. */
export type Color = readonly [red: number, green: number, blue: number];

/** Options of `toRgb` and `toGray`. */
export interface BackgroundOptions {
  /** What alpha is composited over. White by default. */
  readonly background?: Color;
}

/** Options of `toBitmap`. */
export interface BitmapOptions extends BackgroundOptions {
  /** The fraction of maxval, from 0 to 1, at and above which a gray becomes white. 0.5 by default. */
  readonly threshold?: number;
}

export const WHITE: Color = [255, 255, 255];

type ColorTransform = Transform<UnsupportedFormat>;

/** The old tuple type and magic number describe the old channels, so they go. */
function step({ width, height, maxval, comments }: Header, channels: number, run: Step["run"]): Step {
  return { header: { width, height, channels, maxval, comments }, run };
}

/** Composites alpha over a colour. Gray stays gray unless that colour is not. */
export function flatten(background: Color): ColorTransform {
  const grayBackground = background[0] === background[1] && background[1] === background[2];
  return (header) =>
    Result.map(requireLayout(header), ({ colors, alpha }) => {
      if (!alpha) return undefined;
      const { maxval, channels } = header;
      const under = background.slice(0, colors === 1 && grayBackground ? 1 : 3).map((level) => level * maxval / 255);
      return step(header, under.length, (source, target) => {
        for (let from = 0, to = 0; from < source.length; from += channels) {
          const opacity = source[from + colors] / maxval;
          for (let c = 0; c < under.length; c++) {
            target[to++] = source[from + (colors === 3 ? c : 0)] * opacity + under[c] * (1 - opacity) + 0.5;
          }
        }
      });
    });
}

/** For images without alpha. */
export const gray: ColorTransform = (header) =>
  Result.succeed(header.channels === 3 ? step(header, 1, header.maxval > 255 ? deepLuma : luma) : undefined);

/**
 * For one-byte samples `ppmtopgm` rounds its weights to 77, 150 and 29 in 256. Here one load takes a pixel, and one
 * multiplication weighs both its red and its blue, which takes 0.7 of the time of doing it byte by byte.
 */
function luma(source: Samples, target: Samples): void {
  const pixels = viewOf(source);
  // A load of the last pixel would reach past the end.
  const last = target.length - 1;
  target[last] = (77 * source[3 * last] + 150 * source[3 * last + 1] + 29 * source[3 * last + 2] + 128) >> 8;
  for (let from = 0, to = 0; to < last; from += 3, to++) {
    const pixel = pixels.getInt32(from, true);
    target[to] = (Math.imul(pixel & 0xff00ff, (77 << 16) | 29) + Math.imul(pixel & 0xff00, 150 << 8) + (128 << 16)) >>
      24;
  }
}

/** For two-byte samples `ppmtopgm` keeps its weights as they are. */
function deepLuma(source: Samples, target: Samples): void {
  for (let from = 0, to = 0; to < target.length; from += 3, to++) {
    target[to] = 0.2989 * source[from] + 0.5866 * source[from + 1] + 0.1145 * source[from + 2] + 0.5;
  }
}

/** For gray images without alpha. */
export function threshold(fraction = 0.5): ColorTransform {
  return (header) => {
    // The margin keeps a product such as 0.07 * 100, which comes out a hair above 7, from moving the threshold.
    const darkestWhite = Math.ceil(fraction * header.maxval - 1e-9);
    return Result.succeed(step({ ...header, maxval: 1 }, 1, (source, target) => {
      for (let i = 0; i < source.length; i++) target[i] = source[i] >= darkestWhite ? 1 : 0;
    }));
  };
}

/** Adds, without loss, whichever of colour and an opaque alpha channel is asked for and missing. */
export function widen(wanted: { colors: 1 | 3; alpha: boolean }): ColorTransform {
  return (header) =>
    Result.map(requireLayout(header), (has) => {
      const colors = Math.max(has.colors, wanted.colors);
      const alpha = has.alpha || wanted.alpha;
      const { channels, maxval } = header;
      if (colors + Number(alpha) === channels) return undefined;
      if (!alpha) return step(header, 3, grayToRgb);
      return step(header, colors + 1, (source, target) => {
        for (let from = 0, to = 0; from < source.length; from += channels) {
          for (let c = 0; c < colors; c++) target[to++] = source[from + (has.colors === 3 ? c : 0)];
          target[to++] = has.alpha ? source[from + has.colors] : maxval;
        }
      });
    });
}

export const rgb: ColorTransform = widen({ colors: 3, alpha: false });

/** Three channels: gray is repeated, and alpha is composited over the background. */
export function toRgb(image: Image, options: BackgroundOptions = {}): Image {
  return transformImage(image, [visible, flatten(backgroundOf(options)), rgb]);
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
export function toGray(image: Image, options: BackgroundOptions = {}): Image {
  return transformImage(image, [visible, flatten(backgroundOf(options)), gray]);
}

/** One channel of maxval 1, with 0 for black: `toGray`, then a threshold. */
export function toBitmap(image: Image, options: BitmapOptions = {}): Image {
  const value = options.threshold;
  if (value !== undefined && !(value >= 0 && value <= 1)) {
    throw new InvalidOption({ option: "threshold", value, expected: "a number from 0 to 1" });
  }
  return transformImage(image, [visible, flatten(backgroundOf(options)), gray, threshold(value)]);
}

function backgroundOf({ background = WHITE }: BackgroundOptions): Color {
  if (background.length === 3 && [...background].every((level) => level >= 0 && level <= 255)) return background;
  throw new InvalidOption({ option: "background", value: background, expected: "three numbers from 0 to 255" });
}
