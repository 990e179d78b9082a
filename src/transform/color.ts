/** Changes to the channels of an image: colour, gray, black and white, and alpha. */

import * as Result from "effect/Result";
import { viewOf } from "../bytes/bytes.ts";
import { Scratch } from "../bytes/scratch.ts";
import type { UnsupportedFormat } from "../errors/errors.ts";
import { requireLayout } from "../image/channels.ts";
import type { FloatImage } from "../image/float_image.ts";
import type { Header, Samples } from "../image/image.ts";
import { grayToRgb, pickChannels } from "../image/samples.ts";
import type { Stage, Transform } from "./pipeline.ts";

/** Red, green and blue, each from 0 to 255 whatever the image's maxval. */
export type Color = readonly [red: number, green: number, blue: number];

export const WHITE: Color = [255, 255, 255];

type ColorTransform = Transform<UnsupportedFormat>;

/** The old tuple type and magic number describe the old channels, so they go. */
function stage({ width, height, maxval, comments, dpi }: Header, channels: number, run: Stage["run"]): Stage {
  return { header: { width, height, channels, maxval, comments, ...(dpi && { dpi }) }, run };
}

/** Composites alpha over a colour. Gray stays gray unless that colour is not. */
export function flatten(background: Color): ColorTransform {
  const grayBackground = background[0] === background[1] && background[1] === background[2];
  return (header) =>
    Result.map(requireLayout(header), ({ colors, alpha }) => {
      if (!alpha) return undefined;
      const { maxval, channels } = header;
      const under = background.slice(0, colors === 1 && grayBackground ? 1 : 3).map((level) => level * maxval / 255);
      return stage(header, under.length, (source, target) => {
        for (let from = 0, to = 0; from < source.length; from += channels) {
          const opacity = source[from + colors] / maxval;
          for (let c = 0; c < under.length; c++) {
            target[to++] = source[from + (colors === 3 ? c : 0)] * opacity + under[c] * (1 - opacity) + 0.5;
          }
        }
      });
    });
}

/** Alpha is kept. */
export const lumaOnly: ColorTransform = (header) =>
  Result.map(requireLayout(header), ({ colors, alpha }) => {
    if (colors === 1) return undefined;
    const weigh = header.maxval > 255 ? deepLuma : luma;
    if (!alpha) return stage(header, 1, weigh);
    const [rgb, grays] = [new Scratch(), new Scratch()];
    return stage(header, 2, (source, target) => {
      const pixels = target.length / 2;
      const [color, gray] = [rgb.samples(header.maxval, 3 * pixels), grays.samples(header.maxval, pixels)];
      pickChannels(source, 4, [0, 1, 2], color);
      weigh(color, gray);
      for (let i = 0; i < pixels; i++) {
        target[2 * i] = gray[i];
        target[2 * i + 1] = source[4 * i + 3];
      }
    });
  });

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
export function blackOrWhite(fraction = 0.5): ColorTransform {
  return (header) => {
    // The margin keeps a product such as 0.07 * 100, which comes out slightly above 7, from moving the threshold.
    const darkestWhite = Math.ceil(fraction * header.maxval - 1e-9);
    return Result.succeed(stage({ ...header, maxval: 1 }, 1, (source, target) => {
      for (let i = 0; i < source.length; i++) target[i] = source[i] >= darkestWhite ? 1 : 0;
    }));
  };
}

/**
 * The same, but the error of each pixel is passed on to its neighbours: Floyd-Steinberg, each row from left to right.
 */
export function dithered(fraction = 0.5): ColorTransform {
  return (header) => {
    const { width, maxval } = header;
    // Index x + 1 is for pixel x, so the first and the last pixel need no special case.
    let errors: Float64Array | undefined;
    return Result.succeed(stage({ ...header, maxval: 1 }, 1, (source, target) => {
      errors ??= new Float64Array(width + 1);
      for (let row = 0; row < source.length; row += width) {
        for (let x = 0, previous = 0; x < width; x++) {
          const level = source[row + x] + errors[x + 1] + 7 * previous;
          const white = level >= fraction * maxval;
          const sixteenth = (white ? level - maxval : level) / 16;
          target[row + x] = white ? 1 : 0;
          errors[x] += 3 * sixteenth;
          errors[x + 1] = 5 * sixteenth + previous;
          previous = sixteenth;
        }
      }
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
      if (!alpha) return stage(header, 3, grayToRgb);
      return stage(header, colors + 1, (source, target) => {
        for (let from = 0, to = 0; from < source.length; from += channels) {
          for (let c = 0; c < colors; c++) target[to++] = source[from + (has.colors === 3 ? c : 0)];
          target[to++] = has.alpha ? source[from + has.colors] : maxval;
        }
      });
    });
}

/** With the weights of `deepLuma`. */
export function grayFloats<Floats extends FloatImage>(floats: Floats): Floats {
  if (floats.channels !== 3) return floats;
  const [source, data] = [floats.data, new Float32Array(floats.data.length / 3)];
  for (let from = 0, to = 0; to < data.length; from += 3, to++) {
    data[to] = 0.2989 * source[from] + 0.5866 * source[from + 1] + 0.1145 * source[from + 2];
  }
  return { ...floats, channels: 1, data };
}

/** Composites RGBA floats over a colour. */
export function opaqueFloats(floats: FloatImage, background: Color): FloatImage {
  if (floats.channels !== 4) return floats;
  const [source, data] = [floats.data, new Float32Array(3 * floats.width * floats.height)];
  for (let from = 0, to = 0; to < data.length; from += 4) {
    const opacity = source[from + 3];
    for (let c = 0; c < 3; c++) data[to++] = source[from + c] * opacity + background[c] / 255 * (1 - opacity);
  }
  return { ...floats, channels: 3, data };
}
