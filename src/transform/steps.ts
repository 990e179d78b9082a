/** The steps that callers can choose from. An argument out of range throws `InvalidOption` at once. */

import { InvalidOption, type LimitExceeded, type UnsupportedFormat } from "../errors/errors.ts";
import { type Limits, resolveLimits } from "../image/limits.ts";
import { blackOrWhite, type Color, dithered, flatten, lumaOnly, WHITE, widen } from "./color.ts";
import { flipped, normalized } from "./hold.ts";
import { markedAsNoData } from "./no_data.ts";
import { partsOf, refuseImage, type Step, stepOf, withDefaults } from "./step.ts";
import type { Transfer } from "../image/transfers.ts";
import { checkedMaxval, checkedRange, checkedTransfer, gammaCurve, invertCurve, rangeCurve } from "./tone.ts";
import { visible } from "./visible.ts";

/** Options of `rgb`, `gray`, `toRgb` and `toGray`. */
export interface BackgroundOptions {
  /** The colour behind transparent pixels. The default is white. */
  readonly background?: Color;
}

/** Options of `bitmap` and `toBitmap`. */
export interface BitmapOptions extends BackgroundOptions {
  /** The fraction of maxval, from 0 to 1, at and above which a gray becomes white. 0.5 by default. */
  readonly threshold?: number;
  /** Show grays as patterns of black and white dots, by the method of Floyd and Steinberg. */
  readonly dither?: boolean;
}

/** A step that can be used as it is, or be called with options. */
export type ColorStep<Options> = Step<UnsupportedFormat> & ((options?: Options) => Step<UnsupportedFormat>);

/** Changes maxval, and rounds each sample to the nearest value, as `pamdepth` does. */
export function maxval(value: number): Step {
  refuseImage("maxval", value);
  checkedMaxval(value);
  return stepOf({ scale: () => value });
}

/**
 * Converts the colours from one transfer function to another, such as from `linear` to `srgb`. Alpha does not change.
 */
export function transfer(from: Transfer, to: Transfer): Step {
  refuseImage("from", from);
  return stepOf({ curve: checkedTransfer(from, to) });
}

/**
 * Raises each colour to the power 1 / `value`, as `pnmgamma` does. A value above 1 makes the image brighter. Alpha does
 * not change.
 */
export function gamma(value: number): Step {
  refuseImage("gamma", value);
  if (value > 0 && Number.isFinite(value) && Number.isFinite(1 / value)) return stepOf({ curve: gammaCurve(value) });
  throw new InvalidOption({ option: "gamma", value, expected: "a positive number" });
}

/** Makes the value `low` black and the value `high` white. Samples outside this range are clamped. */
export function range(low: number, high: number): Step {
  refuseImage("range", low);
  return stepOf({ curve: rangeCurve(checkedRange([low, high])) });
}

/**
 * Makes this value mean "no data", such as 0 or `Infinity` in a depth map. The later steps of the same call treat it as
 * NaN: `normalize` leaves it out, and it comes out black. Floats keep it as NaN. Alpha does not change.
 */
export function ignore(value: number): Step {
  refuseImage("ignore", value);
  if (typeof value === "number") return stepOf(markedAsNoData(value));
  throw new InvalidOption({ option: "ignore", value, expected: "a number, such as 0 or Infinity" });
}

/** Alpha is composited over the background. */
export function opaque({ background = WHITE }: BackgroundOptions = {}): Step<UnsupportedFormat> {
  if (background?.length === 3 && [...background].every((level) => level >= 0 && level <= 255)) {
    return stepOf(visible, flatten(background));
  }
  throw new InvalidOption({ option: "background", value: background, expected: "three numbers from 0 to 255" });
}

/** Converts gray or CMYK to red, green and blue. Transparent pixels show the background. */
export const rgb: ColorStep<BackgroundOptions> = /* @__PURE__ */ withDefaults(
  "rgb",
  (options) => stepOf(...partsOf([opaque(options)]), widen({ colors: 3, alpha: false })),
);

/** Converts to gray, with the weights of `ppmtopgm`. Transparent pixels show the background. */
export const gray: ColorStep<BackgroundOptions> = /* @__PURE__ */ withDefaults(
  "gray",
  (options) => stepOf(...partsOf([opaque(options)]), lumaOnly),
);

/** Converts to black (0) and white (1). It runs `gray`, and then applies a threshold. */
export const bitmap: ColorStep<BitmapOptions> = /* @__PURE__ */ withDefaults("bitmap", (options) => {
  const value = options?.threshold;
  if (value !== undefined && !(value >= 0 && value <= 1)) {
    throw new InvalidOption({ option: "threshold", value, expected: "a number from 0 to 1" });
  }
  return stepOf(...partsOf([gray(options)]), (options?.dither ? dithered : blackOrWhite)(value));
});

/** Makes a negative, as `pnminvert` does. Alpha does not change. */
export const invert: Step = /* @__PURE__ */ withDefaults("invert", () => stepOf({ curve: invertCurve }));

/**
 * A step that holds one image in memory. Use it as it is, or call it to set `limits.image`, which is 1 GiB by default.
 */
export type HoldingStep = Step<LimitExceeded> & ((options?: { readonly limits?: Limits }) => Step<LimitExceeded>);

/** Exchanges top and bottom. */
export const flip: HoldingStep = /* @__PURE__ */ withDefaults(
  "flip",
  (options) => stepOf(flipped(resolveLimits(options?.limits))),
);

/** Stretches the samples so that the smallest becomes black and the largest white. Alpha does not change. */
export const normalize: HoldingStep = /* @__PURE__ */ withDefaults("normalize", (options) => {
  const limits = resolveLimits(options?.limits);
  return stepOf({ withTone: (later) => normalized(limits, later) });
});
