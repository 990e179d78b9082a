/** What each option may be. A check throws `InvalidOption`, with the name that the caller has used. */

import { LAYOUT_NAMES, rawRowLength } from "../formats/raw/layouts.ts";
import { checkBoolean, checkedWhole, checkName, checkOneOf, isLittleEndian } from "../errors/arguments.ts";
import { InvalidOption } from "../errors/errors.ts";
import { resolveMode } from "../errors/mode.ts";
import { isTextLayout } from "../errors/remedy.ts";
import { GIF_RATES, isGifRate } from "../formats/gif/frame_rate.ts";
import { DPI_RANGE, isDpi } from "../image/image.ts";
import { resolveLimits } from "../image/limits.ts";
import { TRANSFERS } from "../image/transfers.ts";
import { MAX_QUALITY, MIN_QUALITY } from "../formats/jpeg/quality.ts";
import { resolveOverride } from "../image/override.ts";
import { channels } from "../transform/channels.ts";
import { COLORMAPS } from "../transform/colormap_tables.ts";
import { checkedRectangle } from "../transform/crop.ts";
import { checkResize } from "../transform/resize.ts";
import { bitmap, gamma, ignore, opaque } from "../transform/steps.ts";
import { checkedMaxval, isRange } from "../transform/tone.ts";
import { checkDegrees } from "../transform/turn.ts";
import { checkFields } from "./option_names.ts";
import type { ChangeOptions, FormatOptions, InputOptions } from "./options.ts";

/** The compiler makes sure that no option is without a check. */
export type Checks<Options> = {
  readonly [Name in keyof Options]-?: (value: Exclude<Options[Name], undefined>, name: string) => unknown;
};

function trueOrFalse(value: boolean, name: string): void {
  checkBoolean(name, value);
}

function satisfying<Value>(test: (value: Value) => boolean, expected: string): (value: Value, name: string) => void {
  return (value, option) => {
    if (!test(value)) throw new InvalidOption({ option, value, expected });
  };
}

export const INPUT_CHECKS: Checks<Omit<InputOptions, keyof ChangeOptions>> = {
  mode: resolveMode,
  byteOrder: isLittleEndian,
  significantBits: trueOrFalse,
  profile: trueOrFalse,
  override(value, name): void {
    checkFields(name, value, ["width", "height", "maxval"]);
    resolveOverride(value);
  },
  raw(value, name): void {
    checkFields(name, value, ["width", "height", "layout", "stride"]);
    const { width, height, layout = "rgb24", stride } = value;
    checkedWhole("raw.width", width, 1);
    checkedWhole("raw.height", height, 1);
    checkOneOf("raw.layout", layout, LAYOUT_NAMES);
    if (stride === undefined) return;
    if (isTextLayout(layout)) {
      throw new InvalidOption({ option: "raw.stride", message: "raw.stride is for binary pixels, and not for text" });
    }
    checkedWhole("raw.stride", stride, rawRowLength({ width, height, layout }));
  },
};

export const CHANGE_CHECKS: Checks<ChangeOptions> = {
  frame: (value, name) => checkedWhole(name, value, 0),
  crop(value, name): void {
    checkFields(name, value, ["x", "y", "width", "height"]);
    checkedRectangle(value, `${name}.`);
  },
  trim: trueOrFalse,
  flip: trueOrFalse,
  mirror: trueOrFalse,
  rotate: (value, name) => checkDegrees(name, value),
  channels,
  ignore,
  resize(value, name): void {
    checkFields(name, value, ["width", "height", "scale", "fit", "enlarge", "filter"]);
    checkResize(value, name);
  },
  normalize: trueOrFalse,
  range: /* @__PURE__ */ satisfying(
    (value) => Array.isArray(value) && value.length === 2 && isRange(value),
    "two different numbers, such as [0, 4000]",
  ),
  transfer(value, option): void {
    if (!Array.isArray(value) || value.length !== 2) {
      throw new InvalidOption({ option, value, expected: 'two names, such as ["linear", "srgb"]' });
    }
    value.forEach((each, index) => checkName(`${option}[${index}]`, each, TRANSFERS));
  },
  gamma,
  invert: trueOrFalse,
  colormap: (value, name) => checkName(name, value, COLORMAPS),
  maxval: checkedMaxval,
  background: (background) => opaque({ background }),
  gray: trueOrFalse,
  threshold: (threshold) => bitmap({ threshold }),
  dither: trueOrFalse,
  dpi: /* @__PURE__ */ satisfying(isDpi, DPI_RANGE),
  comment: /* @__PURE__ */ satisfying(
    (value) => [value].flat().every((line) => typeof line === "string"),
    "a string, or an array of strings",
  ),
  strip: trueOrFalse,
  limits(value, name): void {
    checkFields(name, value, ["header", "row", "image"]);
    resolveLimits(value);
  },
  onWarning: /* @__PURE__ */ satisfying((value) => typeof value === "function", "a function"),
};

export const FORMAT_CHECKS: Checks<FormatOptions> = {
  plain: trueOrFalse,
  quality: (value, name) => checkedWhole(name, value, MIN_QUALITY, MAX_QUALITY),
  layout: (value, name) => checkOneOf(name, value, LAYOUT_NAMES),
  fps: /* @__PURE__ */ satisfying(isGifRate, GIF_RATES),
};
