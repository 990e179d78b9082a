/** The steps that callers can choose from. An argument out of range throws `InvalidOption` at once. */

import { InvalidOption, type UnsupportedFormat } from "../errors/errors.ts";
import { blackOrWhite, type Color, flatten, lumaOnly, WHITE, widen } from "./color.ts";
import { type Step, stepOf, transformsOf } from "./step.ts";
import {
  checkedMaxval,
  checkedRange,
  checkedTransfer,
  type Curve,
  gammaCurve,
  rangeCurve,
  type Transfer,
} from "./tone.ts";
import { visible } from "./visible.ts";

/** Options of `rgb`, `gray`, `toRgb` and `toGray`. */
export interface BackgroundOptions {
  /** What alpha is composited over. White by default. */
  readonly background?: Color;
}

/** Options of `bitmap` and `toBitmap`. */
export interface BitmapOptions extends BackgroundOptions {
  /** The fraction of maxval, from 0 to 1, at and above which a gray becomes white. 0.5 by default. */
  readonly threshold?: number;
}

/** A step that can be used as it is, or be called with options. */
export type ColorStep<Options> = Step<UnsupportedFormat> & ((options?: Options) => Step<UnsupportedFormat>);

/** Another scale, each sample rounded to the nearest, as `pamdepth` does. */
export function maxval(value: number): Step {
  return stepOf({ maxval: checkedMaxval(value) });
}

/** The same light in another transfer function. Alpha is left alone. */
export function transfer(from: Transfer, to: Transfer): Step {
  return curveStep(checkedTransfer(from, to));
}

/** Each colour raised to the power 1 / `value`, as `pnmgamma` does: above 1 lightens. Alpha is left alone. */
export function gamma(value: number): Step {
  if (value > 0 && Number.isFinite(value) && Number.isFinite(1 / value)) return curveStep(gammaCurve(value));
  throw new InvalidOption({ option: "gamma", value, expected: "a positive number" });
}

export function curveStep(curve: Curve | undefined): Step {
  return stepOf({ curve: curve && (() => curve) });
}

/** Stretches the colour samples from `low` to `high` over 0 to maxval, and clamps the others. */
export function range(low: number, high: number): Step {
  return stepOf({ curve: rangeCurve(checkedRange([low, high])) });
}

/** Alpha is composited over the background. */
export function opaque({ background = WHITE }: BackgroundOptions = {}): Step<UnsupportedFormat> {
  if (background?.length === 3 && [...background].every((level) => level >= 0 && level <= 255)) {
    return stepOf(visible, flatten(background));
  }
  throw new InvalidOption({ option: "background", value: background, expected: "three numbers from 0 to 255" });
}

function colorStep<Options>(make: (options?: Options) => Step<UnsupportedFormat>): ColorStep<Options> {
  return Object.assign(make, make());
}

/** Three channels: gray is repeated, CMYK converted, and alpha composited over the background. */
export const rgb: ColorStep<BackgroundOptions> = /* @__PURE__ */ colorStep((options) =>
  stepOf(...transformsOf([opaque(options)]), widen({ colors: 3, alpha: false }))
);

/** One channel of luma, with the weights of `ppmtopgm`. Alpha is composited over the background. */
export const gray: ColorStep<BackgroundOptions> = /* @__PURE__ */ colorStep((options) =>
  stepOf(...transformsOf([opaque(options)]), lumaOnly)
);

/** One channel of maxval 1, with 0 for black: `gray`, then a threshold. */
export const bitmap: ColorStep<BitmapOptions> = /* @__PURE__ */ colorStep((options) => {
  const value = options?.threshold;
  if (value !== undefined && !(value >= 0 && value <= 1)) {
    throw new InvalidOption({ option: "threshold", value, expected: "a number from 0 to 1" });
  }
  return stepOf(...transformsOf([gray(options)]), blackOrWhite(value));
});
