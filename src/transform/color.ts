/** Changes to the channels of an image: colour, gray, black and white, and alpha. */

import * as Result from "effect/Result";
import { asBytes, viewOf } from "../bytes/bytes.ts";
import { Scratch } from "../bytes/scratch.ts";
import type { UnsupportedFormat } from "../errors/errors.ts";
import { requireLayout } from "../image/channels.ts";
import type { PictureHeader, Values } from "../image/image.ts";
import { grayToRgb, pickChannels, type SampleMap } from "../image/samples.ts";
import type { Stage, Transform } from "./pipeline.ts";
import { clampLevel, withScale } from "./tone.ts";

/** Red, green and blue, each from 0 to 255 whatever the image's maxval. */
export type Color = readonly [red: number, green: number, blue: number];

export const WHITE: Color = [255, 255, 255];

type ColorTransform = Transform<UnsupportedFormat>;

/** The old tuple type and magic number describe the old channels, so they go. */
export function withChannels(
  { magic: _, tupleType: _type, ...header }: PictureHeader,
  channels: number,
  run: SampleMap,
): Stage {
  return { header: { ...header, channels }, run };
}

function bitsOf(header: PictureHeader): PictureHeader {
  return withScale(header, { scale: () => 1 });
}

/** Added to a value before it is stored, so that an array of integers rounds it. */
export function rounding({ floats }: PictureHeader): number {
  return floats ? 0 : 0.5;
}

/** Composites alpha over a colour. Gray stays gray unless that colour is not. */
export function flatten(background: Color): ColorTransform {
  const grayBackground = background[0] === background[1] && background[1] === background[2];
  return (header) =>
    Result.map(requireLayout(header), ({ colors, alpha }) => {
      if (!alpha) return undefined;
      const { maxval, channels } = header;
      const half = rounding(header);
      const under = background.slice(0, colors === 1 && grayBackground ? 1 : 3).map((level) => level * maxval / 255);
      return withChannels(header, under.length, (source, target) => {
        for (let from = 0, to = 0; from < source.length; from += channels) {
          const opacity = source[from + colors] / maxval;
          for (let c = 0; c < under.length; c++) {
            target[to++] = source[from + (colors === 3 ? c : 0)] * opacity + under[c] * (1 - opacity) + half;
          }
        }
      });
    });
}

/** Alpha is kept. */
export const lumaOnly: ColorTransform = (header) =>
  Result.map(requireLayout(header), ({ colors, alpha }) => {
    if (colors === 1) return undefined;
    const weigh: SampleMap = header.maxval > 255 || header.floats
      ? (source, target) => deepLuma(source, target, rounding(header))
      : (source, target) => luma(asBytes(source), asBytes(target));
    if (!alpha) return withChannels(header, 1, weigh);
    const rgb = new Scratch();
    const grays = new Scratch();
    return withChannels(header, 2, (source, target) => {
      const pixels = target.length / 2;
      const color = rgb.values(header, 3 * pixels);
      const gray = grays.values(header, pixels);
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
function luma(source: Uint8Array, target: Uint8Array): void {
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
function deepLuma(source: Values, target: Values, half: number): void {
  for (let from = 0, to = 0; to < target.length; from += 3, to++) {
    target[to] = 0.2989 * source[from] + 0.5866 * source[from + 1] + 0.1145 * source[from + 2] + half;
  }
}

/** For gray images without alpha. */
export function blackOrWhite(fraction = 0.5): ColorTransform {
  return (header) => {
    // The margin keeps a product such as 0.07 * 100, which comes out slightly above 7, from moving the threshold.
    const darkestWhite = header.floats && !header.wereIntegers
      ? Math.fround(fraction)
      : Math.ceil(fraction * header.maxval - 1e-9);
    return Result.succeed(withChannels(bitsOf(header), 1, (source, target) => {
      for (let i = 0; i < source.length; i++) target[i] = source[i] >= darkestWhite ? 1 : 0;
    }));
  };
}

/**
 * The same, but the error of each pixel is passed on to its neighbours: Floyd-Steinberg, each row from left to right.
 */
export function dithered(fraction = 0.5): ColorTransform {
  return (header) => {
    const { width, maxval, floats } = header;
    // Index x + 1 is for pixel x, so the first and the last pixel need no special case.
    let errors: Float64Array | undefined;
    return Result.succeed(withChannels(bitsOf(header), 1, (source, target) => {
      errors ??= new Float64Array(width + 1);
      for (let row = 0; row < source.length; row += width) {
        for (let x = 0, previous = 0; x < width; x++) {
          const level = (floats ? clampLevel(source[row + x] / maxval) * maxval : source[row + x]) + errors[x + 1] +
            7 * previous;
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
      if (!alpha) return withChannels(header, 3, grayToRgb);
      return withChannels(header, colors + 1, (source, target) => {
        for (let from = 0, to = 0; from < source.length; from += channels) {
          for (let c = 0; c < colors; c++) target[to++] = source[from + (has.colors === 3 ? c : 0)];
          target[to++] = has.alpha ? source[from + has.colors] : maxval;
        }
      });
    });
}
