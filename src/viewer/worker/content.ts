/** What the page needs of an image, whether its samples are integers or floats. */

import * as Result from "effect/Result";
import { developedFloats, Developer, type Development } from "../../any_format/develop.ts";
import type { Warning } from "../../errors/warnings.ts";
import { Assembler } from "../../image/assemble.ts";
import { channelName, hasAlpha, layoutOf } from "../../image/channels.ts";
import type { FloatImage } from "../../image/float_image.ts";
import type { Header, Image } from "../../image/image.ts";
import { eventsOf } from "../../image/rows.ts";
import { formatOf, isPlain } from "../../netpbm/formats.ts";
import type { Picture } from "../protocol.ts";
import type { Content } from "./frame_reader.ts";

/** A PAM may have millions. */
const MOST_CHANNEL_NAMES = 8;

/** The result has its own copy of the samples, so it can be handed over to the page. */
export function pictureOf(content: Content): Picture {
  if ("image" in content) {
    const { width, height, channels, scale, data } = content.image;
    const common = describe({ width, height, channels, maxval: 1 });
    return { ...common, format: "PFM, 32-bit floats", scale, data: data.slice() };
  }
  const { magic, maxval, tupleType, data } = content;
  const format = magic ? `${formatOf(magic).toUpperCase()}, ${isPlain(magic) ? "plain" : "raw"} (${magic})` : "PNG";
  return { ...describe(content), format, maxval, tupleType, data: data.slice() };
}

function describe(header: Header): Omit<Picture, "format" | "data"> {
  const { width, height, channels, comments = [], tupleType } = header;
  const names = tupleType?.startsWith("CMYK") && channels === 4 + Number(hasAlpha(header))
    ? ["cyan", "magenta", "yellow", "key", "alpha"].slice(0, channels)
    : Array.from({ length: Math.min(channels, MOST_CHANNEL_NAMES) }, (_, channel) => channelName(header, channel));
  return { width, height, channels, channelNames: names, comments, netpbm: netpbmFormatOf(header) };
}

export function netpbmFormatOf(header: Header): "pbm" | "pgm" | "ppm" | "pam" {
  if (header.magic) return formatOf(header.magic);
  return layoutOf(header)?.alpha !== false ? "pam" : header.channels === 3 ? "ppm" : "pgm";
}

/** The sample that stands for full brightness. */
export function maxvalOf(content: Content): number {
  return "image" in content ? 1 : content.maxval;
}

/** What is measured and compared. Floats stay as they are, so that nothing is clamped or rounded. */
export function measurable(content: Content): Image | FloatImage {
  return "image" in content ? content.image : developed(content);
}

/** Integer gray or RGB, where the channels allow it. Without a `maxval`, it has the depth of the file. */
export function developed(
  content: Content,
  development: Development = {},
  onWarning: (warning: Warning) => void = () => {},
): Image {
  if ("image" in content) {
    return developedFloats(content, { ...development, maxval: development.maxval ?? 65535 }, onWarning);
  }
  const [developer, assembler] = [new Developer(development), new Assembler<Header>()];
  let image = content;
  for (const event of eventsOf(content)) {
    for (const batch of developer.push(event, onWarning)) image = assembler.push(Result.getOrThrow(batch)) ?? image;
  }
  return image;
}
