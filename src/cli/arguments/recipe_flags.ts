/** The flags for the steps that `convert` and `view` share. */

import * as Result from "effect/Result";
import { CHANNEL_LETTERS, isChannelLetters } from "../../transform/channels.ts";
import type { ColormapName } from "../../transform/colormap_tables.ts";
import type { Rectangle } from "../../transform/crop.ts";
import type { FilterName } from "../../transform/filters.ts";
import type { Recipe } from "../../transform/recipe.ts";
import type { ResizeOptions } from "../../transform/resize.ts";
import { isTransfer, type Transfer } from "../../image/transfers.ts";
import { isRange, type SampleRange } from "../../transform/tone.ts";
import type { Usage } from "../errors.ts";
import { type Arguments, type Flag, type Option, type Switch, usage } from "./arguments.ts";
import { decimal, oneOf, PIXEL_SIZE, realNumber, wholeNumber } from "./flag_values.ts";
import { limitsOf, NO_DATA } from "./flags.ts";

const CROP: Option<Rectangle> = {
  name: "crop",
  elsewhere: ["cut", "extract"],
  placeholder: "WxH+X+Y",
  expected: "a width and a height from 1 up, and then the left and top edge, such as 640x480+10+20",
  help: "keep this rectangle, whose top left pixel is X,Y; WxH alone starts at 0,0",
  parse(text): Rectangle | undefined {
    const [size, ...corner] = text.split("+");
    const parsed = PIXEL_SIZE.parse(size);
    const [x, y] = corner.length > 0 ? corner.map(wholeNumber(0).parse) : [0, 0];
    return parsed && x !== undefined && y !== undefined && corner.length < 3 ? { ...parsed, x, y } : undefined;
  },
};

const TRIM: Switch = {
  name: "trim",
  elsewhere: ["autocrop"],
  help: "remove the edges that have only the colour of the top left pixel",
};

const CHANNELS: Option<string> = {
  name: "channels",
  elsewhere: ["channel", "separate"],
  placeholder: "LETTERS",
  expected: CHANNEL_LETTERS,
  help: "choose and order channels by r, g, b and a: one letter gives gray, and bgr exchanges red and blue",
  parse: (text) => isChannelLetters(text.toLowerCase()) ? text.toLowerCase() : undefined,
};

const IGNORE: Option<number> = {
  ...NO_DATA,
  help: "this value, such as 0 or inf, means no data: --normalize leaves it out, and it comes out black",
};

const NO_ENLARGE: Switch = { name: "no-enlarge", help: "with --resize, leave a smaller picture as it is" };

const MIRROR: Switch = { name: "mirror", elsewhere: ["flop"], help: "exchange left and right" };

const ROTATE: Option<number> = {
  name: "rotate",
  elsewhere: ["transpose", "turn"],
  placeholder: "DEGREES",
  expected: "90, 180, 270 or -90",
  help: "turn clockwise by 90, 180 or 270 degrees; 90 with --flip exchanges rows and columns",
  parse: (text) => /^-?(0|90|180|270|360)$/.test(text) ? Number(text) : undefined,
};

const RESIZE: Option<ResizeOptions> = {
  name: "resize",
  elsewhere: ["scale", "zoom", "thumbnail"],
  placeholder: "SIZE",
  expected: "a size above 0, such as 50%, 640x, x480, 640x480 (the largest that fits) or 640x480! (exactly that)",
  help: "change the size: 50%, 640x or x480; 640x480 is the largest that fits, and 640x480! is exactly that",
  parse(text): ResizeOptions | undefined {
    if (text.endsWith("%")) {
      const percent = decimal((value) => value > 1e-300 && value < 1e300)(text.slice(0, -1));
      return percent === undefined ? undefined : { scale: percent / 100 };
    }
    const box = PIXEL_SIZE.parse(text.replace(/!$/, ""));
    if (box) return { ...box, fit: !text.endsWith("!") };
    const [width, height] = (/^(?:(\d+)x|x(\d+))$/i.exec(text)?.slice(1) ?? []).map((side = "") =>
      wholeNumber(1).parse(side)
    );
    return width || height ? { width, height } : undefined;
  },
};

const FILTER: Option<FilterName> = {
  name: "filter",
  placeholder: "NAME",
  ...oneOf(["area", "nearest", "lanczos"]),
  help: "how to resize: area (default), nearest for labels and depth maps, or lanczos for photos",
};

export const COLORMAP: Option<ColormapName> = {
  name: "colormap",
  elsewhere: ["colourmap", "cmap"],
  placeholder: "NAME",
  ...oneOf(["viridis", "turbo"]),
  help: "show gray in the colours of viridis or turbo",
};

const GRAY: Switch = { name: "gray", elsewhere: ["grey", "grayscale"], help: "make the picture gray, in any format" };

export const TRANSFER: Option<readonly [Transfer, Transfer]> = {
  name: "transfer",
  placeholder: "FROM:TO",
  expected: "two of bt709, srgb and linear, such as linear:srgb",
  help: "convert between bt709, srgb and linear; linear:srgb brightens a render that looks too dark",
  parse(text): readonly [Transfer, Transfer] | undefined {
    const [from, to, ...more] = text.toLowerCase().split(":");
    return isTransfer(from) && isTransfer(to) && more.length === 0 ? [from, to] : undefined;
  },
};

const NORMALIZE: Switch = {
  name: "normalize",
  elsewhere: ["normalise", "auto-level"],
  help: "make the darkest sample of each image black and the brightest white",
};

const RANGE: Option<SampleRange> = {
  name: "range",
  placeholder: "LO:HI",
  expected: "two different numbers, such as 0:4000 or -1:1",
  help: "make the value LO black and the value HI white (default for PFM 0:1)",
  parse(text): SampleRange | undefined {
    const ends = text.split(":").map((end) => realNumber(end) ?? NaN);
    return ends.length === 2 && isRange([ends[0], ends[1]]) ? [ends[0], ends[1]] : undefined;
  },
};

const FLIP: Switch = { name: "flip", help: "exchange top and bottom, for example after glReadPixels" };

const INVERT: Switch = {
  name: "invert",
  elsewhere: ["negate", "negative"],
  help: "make a negative: black becomes white",
};

/** In the order of the steps. */
export const SHAPE_FLAGS: readonly Flag[] = [CROP, TRIM, FLIP, MIRROR, ROTATE, RESIZE, FILTER, NO_ENLARGE];
export const COLOR_FLAGS: readonly Flag[] = [CHANNELS, IGNORE, NORMALIZE, RANGE, TRANSFER, INVERT, COLORMAP, GRAY];

export function recipeOf(args: Arguments): Result.Result<Recipe, Usage> {
  const size = args.get(RESIZE);
  const idle = size ? undefined : [FILTER, NO_ENLARGE].find((flag) => args.has(flag));
  if (idle) return usage(`--${idle.name} says how to resize, so it needs --resize, as in --resize 50%`);
  return Result.succeed({
    crop: args.get(CROP),
    trim: args.has(TRIM),
    flip: args.has(FLIP),
    mirror: args.has(MIRROR),
    rotate: args.get(ROTATE),
    channels: args.get(CHANNELS),
    ignore: args.get(IGNORE),
    resize: size && { ...size, filter: args.get(FILTER), enlarge: !args.has(NO_ENLARGE) },
    normalize: args.has(NORMALIZE),
    range: args.get(RANGE),
    transfer: args.get(TRANSFER),
    invert: args.has(INVERT),
    colormap: args.get(COLORMAP),
    gray: args.has(GRAY),
    limits: limitsOf(args),
  });
}
