/** What the page needs of an image, whether its samples are integers or floats. */

import * as Result from "effect/Result";
import type { Finding } from "../../errors/diagnostic.ts";
import type { FileFormat } from "../../formats/formats.ts";
import { channelName, isCmyk, layoutOf } from "../../image/channels.ts";
import { asSamples, type Header, type Image, MAX_MAXVAL, type Picture, type Size } from "../../image/image.ts";
import { formatOf, isPbm, isPlain } from "../../netpbm/formats.ts";
import { noDataAs } from "../../transform/no_data.ts";
import { type Recipe, stepsOf } from "../../transform/recipe.ts";
import { stepOf } from "../../transform/step.ts";
import type { RecipeError } from "../../transform/step_options.ts";
import { StepRunner } from "../../transform/step_runner.ts";
import type { ShownImage } from "../protocol.ts";

/** A PAM may have millions. */
const MOST_CHANNEL_NAMES = 8;

/** The result has its own copy of the samples, so it can be handed over to the page. */
export function shownImageOf(picture: Picture, source: FileFormat, { width, height }: Size): ShownImage {
  const { magic, maxval, floats, scale, tupleType, data } = picture;
  const format = source.family === "netpbm" && magic
    ? `${formatOf(magic).toUpperCase()}, ${isPlain(magic) ? "plain" : "raw"} (${magic})`
    : source.name.toUpperCase() + (floats ? ", 32-bit floats" : "");
  return {
    ...describe(picture),
    format,
    ...floats ? { scale } : { maxval },
    tupleType,
    data: data.slice(),
    isPbm: magic !== undefined && isPbm(magic),
    readSize: { width, height },
  };
}

function describe(header: Header): Omit<ShownImage, "format" | "data" | "isPbm" | "readSize"> {
  const { width, height, channels, comments = [] } = header;
  const names = isCmyk(header)
    ? ["cyan", "magenta", "yellow", "key", "alpha"].slice(0, channels)
    : Array.from({ length: Math.min(channels, MOST_CHANNEL_NAMES) }, (_, channel) => channelName(header, channel));
  return { width, height, channels, channelNames: names, comments };
}

export function netpbmWriterOf(header: Header): "pbm" | "pgm" | "ppm" | "pam" {
  if (header.magic) return formatOf(header.magic);
  return layoutOf(header)?.alpha !== false ? "pam" : header.channels === 3 ? "ppm" : "pgm";
}

/** The part of a recipe that moves pixels or samples. The rest changes only how they are shown. */
export function shapeRunner(recipe: Recipe): StepRunner<RecipeError> {
  const { crop, trim, flip, mirror, rotate, channels, resize, limits } = recipe;
  // Resizing must not mix "no data" with measurements. Afterwards it gets its value back, which the pointer shows.
  const ignore = resize && recipe.ignore;
  return new StepRunner([
    ...stepsOf({ crop, trim, flip, mirror, rotate, channels, ignore, resize, limits }, {
      channels: "any",
      samples: "any",
    }),
    ...ignore === undefined ? [] : [stepOf(noDataAs(ignore))],
  ]);
}

export function movesPixels({ crop, trim, flip, mirror, rotate, channels, resize }: Recipe): boolean {
  return Boolean(crop || trim || flip || mirror || rotate || channels || resize);
}

/** Integer gray or RGB, where the channels allow it. Without a `maxval`, it has the depth of the file. */
export function inIntegers(picture: Picture, recipe: Recipe = {}, warn?: (warning: Finding) => void): Image {
  const maxval = recipe.maxval ?? (recipe.colormap ? 255 : picture.floats ? MAX_MAXVAL : picture.maxval);
  const runner = new StepRunner(stepsOf({ ...recipe, maxval }, { channels: "rgba", samples: "integers" }));
  const { data, ...header } = Result.getOrThrow(runner.whole(picture, { imageIndex: 0, warn }));
  return { ...header, data: asSamples(data) };
}
