/** The order of the steps, for integers and floats alike. The commands and the viewer all follow it. */

import * as Result from "effect/Result";
import { floatText } from "../bytes/text.ts";
import type { LimitExceeded, UnsupportedFormat } from "../errors/errors.ts";
import { hasAlpha, isOpaque } from "../image/channels.ts";
import { imageSamples, type Values } from "../image/image.ts";
import type { Limits } from "../image/limits.ts";
import { type Color, lumaOnly } from "./color.ts";
import { colorRange } from "./floats.ts";
import type { Transform } from "./pipeline.ts";
import { type Step, stepOf } from "./step.ts";
import { bitmap, flip, gamma, invert, normalize, opaque, range, transfer } from "./steps.ts";
import type { SampleRange, Scale, Transfer } from "./tone.ts";
import { visible } from "./visible.ts";

/** What the user asks for, as plain data. */
export interface Recipe {
  readonly flip?: boolean;
  readonly normalize?: boolean;
  readonly range?: SampleRange;
  readonly transfer?: readonly [from: Transfer, to: Transfer];
  readonly gamma?: number;
  readonly invert?: boolean;
  readonly maxval?: number;
  readonly background?: Color;
  readonly gray?: boolean;
  readonly threshold?: number;
  readonly dither?: boolean;
  readonly limits?: Limits;
}

/** What an output can hold. */
export interface Capacity {
  /** The most that it has. `any` includes CMYK, and channels that a tuple type does not name. */
  readonly channels: "bitmap" | "gray" | "rgb" | "rgba" | "any";
  /** `bytes` always have maxval 255. */
  readonly samples: "bytes" | "integers" | "floats" | "any";
}

export type RecipeError = UnsupportedFormat | LimitExceeded;

export function stepsOf(recipe: Recipe, { channels, samples }: Capacity): Step<RecipeError>[] {
  const { limits, maxval, background, threshold, dither } = recipe;
  const toBits = channels === "bitmap" || threshold !== undefined || dither;
  const toGray = channels === "gray" || recipe.gray;
  const losesAlpha = toBits || channels === "gray" || channels === "rgb";
  const flat = losesAlpha || background;

  const last = (from: Scale): Scale =>
    samples === "floats"
      ? "floats"
      : maxval ?? (samples === "bytes" || (samples === "integers" && from === "floats") ? 255 : from);
  // Gray is made from all the levels that the input has, so a lower maxval waits until after it.
  const first = (from: Scale): Scale => {
    const to = last(from);
    return toGray && to !== "floats" ? Math.max(to, from === "floats" ? 255 : from) : to;
  };
  const steps: (Step<RecipeError> | false | undefined | 0)[] = [
    (channels !== "any" || flat || toGray) && stepOf(visible),
    recipe.flip && flip({ limits }),
    recipe.normalize
      ? normalize({ limits })
      : recipe.range
      ? range(...recipe.range)
      : last("floats") !== "floats" && stepOf(warnIfClamped),
    recipe.transfer && transfer(...recipe.transfer),
    recipe.gamma && gamma(recipe.gamma),
    recipe.invert && invert,
    // The background and the threshold come later, so that they mean what they will look like in the output.
    stepOf({ scale: first }),
    losesAlpha && stepOf(warnIfTransparent),
    toBits ? bitmap({ background, threshold, dither }) : flat && opaque({ background }),
    toGray && stepOf(lumaOnly),
    stepOf({ scale: last }),
  ];
  return steps.filter((step) => !!step);
}

const warnIfClamped: Transform = (header, { warn, imageIndex }) => {
  if (!header.floats || !warn) return Result.succeed(undefined);
  let [left, span]: [number, SampleRange | undefined] = [imageSamples(header), undefined];
  const push = (data: Values): Values[] => {
    span = colorRange({ ...header, data }, span);
    if ((left -= data.length) > 0 || !span || (span[0] >= 0 && span[1] <= 1)) return [data];
    warn({
      _tag: "ClampedSamples",
      imageIndex,
      message: `the samples run from ${span.map(floatText).join(" to ")}, and those outside 0 to 1 were clamped`,
      help:
        "to keep all of them, pass --normalize; to choose the range, pass --range LO:HI; to clamp without this warning, pass --range 0:1",
    });
    return [data];
  };
  return Result.succeed({ header, push });
};

const warnIfTransparent: Transform = (header, { warn }) => {
  if (!hasAlpha(header) || !warn) return Result.succeed(undefined);
  let warned = false;
  const push = (rows: Values): Values[] => {
    if (warned || isOpaque(header, rows)) return [rows];
    warned = true;
    warn({
      _tag: "AlphaComposited",
      message: "the output format has no transparency (alpha), so the image was placed on a background colour",
      help: "write PNG or PAM to keep alpha, or choose the colour with --background",
    });
    return [rows];
  };
  return Result.succeed({ header, push });
};
