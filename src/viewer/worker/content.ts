/** What the page needs of an image, whether its samples are integers or floats. */

import * as Result from "effect/Result";
import { type FormatName, NETPBM } from "../../any_format/inputs.ts";
import { asBytes } from "../../bytes/bytes.ts";
import type { Finding } from "../../errors/diagnostic.ts";
import { channelName, isCmyk, layoutOf } from "../../image/channels.ts";
import { type Header, type Image, MAX_MAXVAL, type Picture } from "../../image/image.ts";
import { formatOf, isPlain } from "../../netpbm/formats.ts";
import { type Recipe, stepsOf } from "../../transform/recipe.ts";
import { StepRunner } from "../../transform/step_runner.ts";
import type { ShownImage } from "../protocol.ts";

/** A PAM may have millions. */
const MOST_CHANNEL_NAMES = 8;

/** The result has its own copy of the samples, so it can be handed over to the page. */
export function shownImageOf(picture: Picture, source: FormatName): ShownImage {
  const { magic, maxval, floats, scale, tupleType, data } = picture;
  const format = source === NETPBM && magic
    ? `${formatOf(magic).toUpperCase()}, ${isPlain(magic) ? "plain" : "raw"} (${magic})`
    : source.name.toUpperCase() + (floats ? ", 32-bit floats" : "");
  return { ...describe(picture), format, ...floats ? { scale } : { maxval }, tupleType, data: data.slice() };
}

function describe(header: Header): Omit<ShownImage, "format" | "data"> {
  const { width, height, channels, comments = [] } = header;
  const names = isCmyk(header)
    ? ["cyan", "magenta", "yellow", "key", "alpha"].slice(0, channels)
    : Array.from({ length: Math.min(channels, MOST_CHANNEL_NAMES) }, (_, channel) => channelName(header, channel));
  return { width, height, channels, channelNames: names, comments, netpbm: netpbmWriterOf(header) };
}

export function netpbmWriterOf(header: Header): "pbm" | "pgm" | "ppm" | "pam" {
  if (header.magic) return formatOf(header.magic);
  return layoutOf(header)?.alpha !== false ? "pam" : header.channels === 3 ? "ppm" : "pgm";
}

/** Integer gray or RGB, where the channels allow it. Without a `maxval`, it has the depth of the file. */
export function inIntegers(picture: Picture, recipe: Recipe = {}, warn?: (warning: Finding) => void): Image {
  const maxval = recipe.maxval ?? (picture.floats ? MAX_MAXVAL : picture.maxval);
  const runner = new StepRunner(stepsOf({ ...recipe, maxval }, { channels: "rgba", samples: "integers" }));
  const { data, ...header } = Result.getOrThrow(runner.whole(picture, { imageIndex: 0, warn }));
  return { ...header, data: data instanceof Uint16Array ? data : asBytes(data) };
}
