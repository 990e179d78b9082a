/** The flags that decide how samples become a picture, which `convert` and `view` share. */

import * as Result from "effect/Result";
import type { Recipe } from "../../transform/recipe.ts";
import { isRange, isTransfer, type SampleRange, type Transfer } from "../../transform/tone.ts";
import type { Usage } from "../errors.ts";
import type { Arguments, Flag, Option, Switch } from "./arguments.ts";
import { limitsOf } from "./flags.ts";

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

export const NORMALIZE: Switch = {
  name: "normalize",
  elsewhere: ["normalise", "auto-level"],
  help: "make the darkest sample of each image black and the brightest white",
};

export const RANGE: Option<SampleRange> = {
  name: "range",
  placeholder: "LO:HI",
  expected: "two different numbers, such as 0:4000 or -1:1",
  help: "make the value LO black and the value HI white (default for PFM 0:1)",
  parse(text): SampleRange | undefined {
    const ends = text.split(":").map((end) => /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(end) ? Number(end) : NaN);
    return ends.length === 2 && isRange([ends[0], ends[1]]) ? [ends[0], ends[1]] : undefined;
  },
};

export const FLIP: Switch = { name: "flip", help: "turn the picture upside down, for example after glReadPixels" };

export const INVERT: Switch = {
  name: "invert",
  elsewhere: ["negate", "negative"],
  help: "make a negative: black becomes white",
};

/** In the order of the steps. */
export const RECIPE_FLAGS: readonly Flag[] = [FLIP, NORMALIZE, RANGE, TRANSFER, INVERT];

export function recipeOf(args: Arguments): Result.Result<Recipe, Usage> {
  return Result.map(args.refuseTogether([RANGE, NORMALIZE]), () => ({
    flip: args.has(FLIP),
    normalize: args.has(NORMALIZE),
    range: args.get(RANGE),
    transfer: args.get(TRANSFER),
    invert: args.has(INVERT),
    limits: limitsOf(args),
  }));
}
