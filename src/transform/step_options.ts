/** The records of the options that change a picture, in the order of their steps. */

import { checkName } from "../errors/arguments.ts";
import { InvalidOption, type LimitExceeded, type UnsupportedFormat } from "../errors/errors.ts";
import { MAX_MAXVAL } from "../image/image.ts";
import { type Limits, resolveLimits } from "../image/limits.ts";
import { type Transfer, TRANSFERS } from "../image/transfers.ts";
import { checkFields, satisfying, trueOrFalse } from "../options/check.ts";
import { asField, decimal, oneOf, wholeNumber } from "../options/flag_values.ts";
import { type Option, option } from "../options/option.ts";
import { CHANNEL_LETTERS, channels as pickChannels, isChannelLetters } from "./channels.ts";
import type { Color } from "./color.ts";
import { type ColormapName, COLORMAPS } from "./colormap_tables.ts";
import { type BadCrop, checkedRectangle, crop as cropTo, type Rectangle } from "./crop.ts";
import { checkResize, resize as resizeTo, type ResizeOptions } from "./resize.ts";
import { type Step, stepOf } from "./step.ts";
import * as steps from "./steps.ts";
import { checkedMaxval, isRange, type SampleRange } from "./tone.ts";
import { trimming } from "./trim.ts";
import { checkDegrees, mirror as mirrored, rotate as rotateBy } from "./turn.ts";
import {
  NAMED_COLORS,
  parseColor,
  parseRange,
  parseRectangle,
  parseSample,
  parseSize,
  parseTransfers,
  sizeText,
} from "./value_texts.ts";

export type RecipeError = UnsupportedFormat | LimitExceeded | BadCrop;

/** The other options that a step may need to know. */
interface Others {
  readonly limits?: Limits;
  readonly crop?: Rectangle;
  readonly normalize?: boolean;
}

export interface StepOption<Value> extends Option<Value> {
  /** `pixels` come first, and then `brightness`. What `output` does depends on the format, so it has no `step`. */
  readonly stage: "pixels" | "brightness" | "output";
  step?(value: Value, others: Others): Step<RecipeError> | undefined;
}

/** Keep this rectangle. */
export const crop: StepOption<Rectangle> = /* @__PURE__ */ option(() => ({
  stage: "pixels",
  step: (rectangle) => cropTo(rectangle),
  check(value, name): void {
    checkFields(name, value, ["x", "y", "width", "height"]);
    checkedRectangle(value, `${name}.`);
  },
  flags: [{
    name: "crop",
    elsewhere: ["cut", "extract"],
    placeholder: "WxH+X+Y",
    expected: "a width and a height from 1 up, and then the left and top edge, such as 640x480+10+20",
    help: "keep this rectangle, whose top left pixel is X,Y; WxH alone starts at 0,0",
    parse: parseRectangle,
    print: ({ width, height, x = 0, y = 0 }) => `${width}x${height}+${x}+${y}`,
  }],
}));

/** Remove the edges that have only the colour of the top left pixel. The image then has `trimmed`. */
export const trim: StepOption<boolean> = /* @__PURE__ */ option(() => ({
  stage: "pixels",
  step: (_, { limits, crop }) => stepOf(trimming(resolveLimits(limits), crop)),
  check: trueOrFalse,
  flags: [{
    name: "trim",
    sets: true,
    elsewhere: ["autocrop"],
    help: "remove the edges that have only the colour of the top left pixel",
  }],
}));

/** Exchange top and bottom. */
export const flip: StepOption<boolean> = /* @__PURE__ */ option(() => ({
  stage: "pixels",
  step: (_, { limits }) => steps.flip({ limits }),
  check: trueOrFalse,
  flags: [{ name: "flip", sets: true, help: "exchange top and bottom, for example after glReadPixels" }],
}));

/** Exchange left and right. */
export const mirror: StepOption<boolean> = /* @__PURE__ */ option(() => ({
  stage: "pixels",
  step: () => mirrored,
  check: trueOrFalse,
  flags: [{ name: "mirror", sets: true, elsewhere: ["flop"], help: "exchange left and right" }],
}));

/** Turn clockwise by 90, 180 or 270 degrees. */
export const rotate: StepOption<number> = /* @__PURE__ */ option(() => ({
  stage: "pixels",
  step: (degrees, { limits }) => degrees === 0 ? undefined : rotateBy(degrees, { limits }),
  check: (value, name) => checkDegrees(name, value),
  flags: [{
    name: "rotate",
    elsewhere: ["transpose", "turn"],
    placeholder: "DEGREES",
    expected: "90, 180, 270 or -90",
    help: "turn clockwise by 90, 180 or 270 degrees; 90 with --flip exchanges rows and columns",
    parse: (text) => /^-?(0|90|180|270|360)$/.test(text) ? Number(text) : undefined,
  }],
}));

/** Choose and order channels by the letters r, g, b and a. `"g"` gives gray, and `"bgr"` exchanges red and blue. */
export const channels: StepOption<string> = /* @__PURE__ */ option(() => ({
  stage: "pixels",
  step: pickChannels,
  check: pickChannels,
  flags: [{
    name: "channels",
    elsewhere: ["channel", "separate"],
    placeholder: "LETTERS",
    expected: CHANNEL_LETTERS,
    help: "choose and order channels by r, g, b and a: one letter gives gray, and bgr exchanges red and blue",
    parse: (text) => isChannelLetters(text.toLowerCase()) ? text.toLowerCase() : undefined,
  }],
}));

/** This value means "no data". It is treated as NaN is: `normalize` leaves it out, and it comes out black. */
export const ignore: StepOption<number> = /* @__PURE__ */ option(() => ({
  stage: "pixels",
  step: steps.ignore,
  check: steps.ignore,
  flags: [{
    name: "ignore",
    elsewhere: ["nodata"],
    placeholder: "N",
    expected: "a number, such as 0, -9999 or inf",
    help: "this value, such as 0 or inf, means no data: --normalize leaves it out, and it comes out black",
    parse: parseSample,
  }],
}));

/** Change the size. `{ width: 200, height: 200, fit: true }` keeps the proportions. */
export const resize: StepOption<Omit<ResizeOptions, "limits">> = /* @__PURE__ */ option(() => ({
  stage: "pixels",
  step: (size, { limits }) => resizeTo({ ...size, limits }),
  check(value, name): void {
    checkFields(name, value, ["width", "height", "scale", "fit", "enlarge", "filter"]);
    checkResize(value, name);
  },
  elsewhere: {
    width: "{ resize: { width } }",
    height: "{ resize: { height } }",
    size: "{ resize: { width, height } }",
    scale: "{ resize: { scale } }",
    fit: "{ resize: { width, height, fit } }",
    filter: "{ resize: { filter } }",
    noenlarge: "{ resize: { enlarge: false } }",
    enlarge: "{ resize: { enlarge } }",
  },
  flags: [{
    name: "resize",
    elsewhere: ["size", "scale", "zoom", "thumbnail"],
    placeholder: "SIZE",
    expected: "a size above 0, such as 50%, 640x, x480, 640x480 (the largest that fits) or 640x480! (exactly that)",
    help: "change the size: 50%, 640x or x480; 640x480 is the largest that fits, and 640x480! is exactly that",
    parse: parseSize,
    print: sizeText,
  }, {
    name: "filter",
    ...asField("filter", { placeholder: "NAME", ...oneOf(["area", "nearest", "lanczos"] as const) }),
    help: "how to resize: area (default), nearest for labels and depth maps, or lanczos for photos",
    print: ({ filter }) => filter,
    faultIn: (value) => lackOfSize("--filter", value),
  }, {
    name: "no-enlarge",
    sets: { enlarge: false },
    help: "with --resize, leave a smaller picture as it is",
    print: ({ enlarge }) => enlarge === false,
    faultIn: (value) => lackOfSize("--no-enlarge", value),
  }],
}));

function lackOfSize(flag: string, { width, height, scale }: ResizeOptions): { message: string } | undefined {
  if (width || height || scale) return undefined;
  return { message: `${flag} says how to resize, so it needs --resize, as in --resize 50%` };
}

/** Make the darkest sample of each image black and the brightest white. */
export const normalize: StepOption<boolean> = /* @__PURE__ */ option(() => ({
  stage: "brightness",
  step: (_, { limits }) => steps.normalize({ limits }),
  check: trueOrFalse,
  flags: [{
    name: "normalize",
    sets: true,
    elsewhere: ["normalise", "auto-level"],
    help: "make the darkest sample of each image black and the brightest white",
  }],
}));

/** Make the first value black and the second white. */
export const range: StepOption<SampleRange> = /* @__PURE__ */ option(() => ({
  stage: "brightness",
  // The viewer's button can add `normalize` to a command line that has a range.
  step: (ends, { normalize }) => normalize ? undefined : steps.range(...ends),
  check: satisfying(
    (value) => Array.isArray(value) && value.length === 2 && isRange(value),
    "two different numbers, such as [0, 4000]",
  ),
  flags: [{
    name: "range",
    placeholder: "LO:HI",
    expected: "two different numbers, such as 0:4000 or -1:1",
    help: "make the value LO black and the value HI white (default for PFM 0:1)",
    parse: parseRange,
    print: (ends) => ends.join(":"),
  }],
}));

/** Convert between transfer functions. `["linear", "srgb"]` brightens a render that looks too dark. */
export const transfer: StepOption<readonly [from: Transfer, to: Transfer]> = /* @__PURE__ */ option(() => ({
  stage: "brightness",
  step: (names) => steps.transfer(...names),
  check(value, name): void {
    if (!Array.isArray(value) || value.length !== 2) {
      throw new InvalidOption({ option: name, value, expected: 'two names, such as ["linear", "srgb"]' });
    }
    value.forEach((each, index) => checkName(`${name}[${index}]`, each, TRANSFERS));
  },
  flags: [{
    name: "transfer",
    placeholder: "FROM:TO",
    expected: "two of bt709, srgb and linear, such as linear:srgb",
    help: "convert between bt709, srgb and linear; linear:srgb brightens a render that looks too dark",
    parse: parseTransfers,
    print: (names) => names.join(":"),
  }],
}));

/** Raise colours to the power 1 / gamma. Above 1 is brighter. */
export const gamma: StepOption<number> = /* @__PURE__ */ option(() => ({
  stage: "brightness",
  step: steps.gamma,
  check: steps.gamma,
  flags: [{
    name: "gamma",
    placeholder: "G",
    expected: "a positive number, such as 2.2",
    help: "raise colours to the power 1/G; a G above 1 makes the picture brighter",
    parse: decimal((value) => Number.isFinite(value) && Number.isFinite(1 / value)),
  }],
}));

/** Make a negative. */
export const invert: StepOption<boolean> = /* @__PURE__ */ option(() => ({
  stage: "brightness",
  step: () => steps.invert,
  check: trueOrFalse,
  flags: [{
    name: "invert",
    sets: true,
    elsewhere: ["negate", "negative"],
    help: "make a negative: black becomes white",
  }],
}));

/** Show gray in these colours. */
export const colormap: StepOption<ColormapName> = /* @__PURE__ */ option(() => ({
  stage: "output",
  check: (value, name) => checkName(name, value, COLORMAPS),
  flags: [{
    name: "colormap",
    elsewhere: ["colourmap", "cmap"],
    placeholder: "NAME",
    ...oneOf(["viridis", "turbo"] as const),
    help: "show gray in the colours of viridis or turbo",
  }],
}));

/** Change the brightest value, and round the samples: 255 for 8 bits, 65535 for 16. */
export const maxval: StepOption<number> = /* @__PURE__ */ option(() => ({
  stage: "output",
  check: checkedMaxval,
  needs: "a choice of maxval",
  flags: [{
    name: "maxval",
    elsewhere: ["depth", "bits"],
    ...wholeNumber(1, MAX_MAXVAL),
    help: "rescale samples: 255 for 8 bits, 65535 for 16",
  }],
}));

/** Put this colour behind transparent pixels: red, green and blue from 0 to 255. */
export const background: StepOption<Color> = /* @__PURE__ */ option(() => ({
  stage: "output",
  check: (color) => steps.opaque({ background: color }),
  flags: [{
    name: "background",
    placeholder: "COLOR",
    expected: `#rrggbb, #rgb, R,G,B from 0 to 255, or one of ${[...NAMED_COLORS.keys()].join(", ")}`,
    help: "put this colour behind transparent pixels: #rrggbb, R,G,B or a name (default white)",
    parse: parseColor,
    print: (color) => color.join(","),
  }],
}));

/** Make it gray. */
export const gray: StepOption<boolean> = /* @__PURE__ */ option(() => ({
  stage: "output",
  check: trueOrFalse,
  flags: [{ name: "gray", sets: true, elsewhere: ["grey", "grayscale"], help: "make the picture gray, in any format" }],
}));

/** Make it black and white. This fraction of maxval or more becomes white. */
export const threshold: StepOption<number> = /* @__PURE__ */ option(() => ({
  stage: "output",
  check: (fraction) => steps.bitmap({ threshold: fraction }),
  needs: "a bitmap",
  flags: [{
    name: "threshold",
    placeholder: "T",
    expected: "a fraction of maxval from 0 to 1, such as 0.5",
    help: "make a black and white image; this fraction of maxval or more becomes white (default for PBM 0.5)",
    parse: decimal((fraction) => fraction <= 1),
  }],
}));

/** Make it black and white, with patterns of dots for grays. */
export const dither: StepOption<boolean> = /* @__PURE__ */ option(() => ({
  stage: "output",
  check: trueOrFalse,
  needs: "a bitmap",
  flags: [{ name: "dither", sets: true, help: "make a black and white image that shows grays as patterns of dots" }],
}));
