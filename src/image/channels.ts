/** What the channels of an image mean. */

import * as Result from "effect/Result";
import { plural, quote } from "../bytes/text.ts";
import { refuse, type UnsupportedFormat } from "../errors/errors.ts";
import type { Header, Values } from "./image.ts";

/** The channels of an image that can be looked at. Alpha, if any, comes last. */
export interface Layout {
  readonly colors: 1 | 3;
  readonly alpha: boolean;
}

/** What pam(5) asks of the tuple types that it defines. */
const TUPLE_TYPES: ReadonlyMap<string, { depth: number; maxval?: number }> = /* @__PURE__ */ new Map(
  /* @__PURE__ */ Object.entries({
    BLACKANDWHITE: { depth: 1, maxval: 1 },
    BLACKANDWHITE_ALPHA: { depth: 2, maxval: 1 },
    GRAYSCALE: { depth: 1 },
    GRAYSCALE_ALPHA: { depth: 2 },
    RGB: { depth: 3 },
    RGB_ALPHA: { depth: 4 },
  }),
);

/** How the tuple type contradicts the depth or maxval, if it does. Planes beyond its own are no contradiction. */
export function tupleTypeFault({ tupleType, channels, maxval }: Header): string | undefined {
  const wanted = tupleType === undefined ? undefined : TUPLE_TYPES.get(tupleType);
  if (!wanted) return undefined;
  if (channels < wanted.depth) return `tuple type ${tupleType} needs depth ${wanted.depth}, not ${channels}`;
  return maxval === (wanted.maxval ?? maxval) ? undefined : `tuple type ${tupleType} needs maxval 1, not ${maxval}`;
}

/** The tuple type, unless the image contradicts it. */
function validTupleType(header: Header): string | undefined {
  return tupleTypeFault(header) ? undefined : header.tupleType;
}

/** How many channels the tuple type accounts for. pam(5) advises readers to ignore any more. */
export function meaningfulChannels(header: Header): number {
  return TUPLE_TYPES.get(validTupleType(header) ?? "")?.depth ?? header.channels;
}

/**
 * Of the last channel. A tuple type decides, so that the K of CMYK is never taken for alpha; else their number does.
 */
export function hasAlpha(header: Header): boolean {
  const type = validTupleType(header);
  const { channels } = header;
  if (!type) return channels === 2 || channels === 4;
  return channels > 1 && type.endsWith("_ALPHA") && meaningfulChannels(header) === channels;
}

/** For rows with alpha. */
export function isOpaque({ channels, maxval }: Header, rows: Values): boolean {
  for (let i = channels - 1; i < rows.length; i += channels) if (rows[i] !== maxval) return false;
  return true;
}

export function layoutOf(header: Header): Layout | undefined {
  const alpha = hasAlpha(header);
  const colors = header.channels - Number(alpha);
  return (colors === 1 || colors === 3) && meaningfulChannels(header) === header.channels
    ? { colors, alpha }
    : undefined;
}

export function isCmyk({ tupleType, channels }: Header): boolean {
  return tupleType === (channels === 4 ? "CMYK" : channels === 5 && "CMYK_ALPHA");
}

/** The layout as a picture, but only if the meaning of every channel is known. */
export function knownLayout(header: Header): Layout | undefined {
  if (isCmyk(header)) return { colors: 3, alpha: hasAlpha(header) };
  return !header.tupleType || TUPLE_TYPES.has(header.tupleType) ? layoutOf(header) : undefined;
}

export function requireLayout(header: Header): Result.Result<Layout, UnsupportedFormat> {
  const layout = layoutOf(header);
  if (layout) return Result.succeed(layout);
  const type = header.tupleType ? ` of tuple type ${quote(header.tupleType)}` : "";
  const channels = plural(header.channels, "channel");
  return refuse(
    `the image has ${channels}${type}; expected gray or RGB, with or without alpha`,
    "keep it as PAM, which can hold any channels; toRgb converts CMYK, and removes channels that the tuple type does not name",
  );
}

/** One channel of maxval 1, unless it was read from a file that calls it gray. */
export function isBitmap({ channels, maxval, magic, tupleType }: Header): boolean {
  return channels === 1 && maxval === 1 && magic !== "P2" && magic !== "P5" && tupleType !== "GRAYSCALE";
}

/** The name that pam(5) defines for these channels. */
export function standardTupleType(header: Header): string | undefined {
  const layout = layoutOf(header);
  if (!layout) return undefined;
  if (isBitmap(header)) return "BLACKANDWHITE";
  return (layout.colors === 3 ? "RGB" : "GRAYSCALE") + (layout.alpha ? "_ALPHA" : "");
}

export function channelName(header: Header, channel: number): string {
  const layout = layoutOf(header);
  if (!layout) return `channel ${channel}`;
  return [...(layout.colors === 3 ? ["red", "green", "blue"] : ["gray"]), "alpha"][channel];
}

/** "pixel 1,0, red", for the sample with this index in the raster. */
export function describeSample(header: Header, index: number): string {
  const { x, y, channel } = pixelOf(header, index);
  return `pixel ${x},${y}${header.channels > 1 ? `, ${channelName(header, channel)}` : ""}`;
}

export function pixelOf({ width, channels }: Header, index: number): { x: number; y: number; channel: number } {
  const pixel = Math.floor(index / channels);
  return { x: pixel % width, y: Math.floor(pixel / width), channel: index % channels };
}
