/** The order of the steps, for integers and floats alike. The commands and the viewer all follow it. */

import type { Remedy } from "../errors/remedy.ts";
import { MAX_MAXVAL } from "../image/image.ts";
import type { Limits } from "../image/limits.ts";
import { inOrder, isGiven, type OptionsOf } from "../options/option.ts";
import { warnIfTransparent } from "./alpha_warning.ts";
import type { Capacity } from "./capacity.ts";
import { checkClamping } from "./clamping.ts";
import { lumaOnly } from "./color.ts";
import { colormap } from "./colormap.ts";
import { partsOf, type Step, stepOf } from "./step.ts";
import type { RecipeError, StepOption } from "./step_options.ts";
import * as stepOptions from "./step_options.ts";
import { bitmap, opaque } from "./steps.ts";
import type { Scale } from "./tone.ts";
import { visible } from "./visible.ts";

export const STEP_OPTIONS: typeof stepOptions = /* @__PURE__ */ inOrder(stepOptions);

/** What the user asks for, as plain data. */
export interface Recipe extends OptionsOf<typeof stepOptions> {
  /** Limits on memory. */
  readonly limits?: Limits;
}

export function stepsOf(recipe: Recipe, { channels, samples }: Capacity): Step<RecipeError>[] {
  const { maxval, background, threshold, dither } = recipe;
  const toBits = channels === "bitmap" || threshold !== undefined || dither;
  const toGray = channels === "gray" || (recipe.gray && !recipe.colormap);
  const losesAlpha = toBits || channels === "gray" || channels === "rgb";
  const flat = losesAlpha || background;

  const last = (from: Scale): Scale => {
    if (samples === "floats") return "floats";
    if (maxval !== undefined) return maxval;
    if (samples === "words") return MAX_MAXVAL;
    return samples === "bytes" || (samples === "integers" && from === "floats") ? 255 : from;
  };
  // Gray is made from all the levels that the input has, so a lower maxval waits until after it.
  const first = (from: Scale): Scale => {
    // A colour map rounds floats itself, because it must see NaN.
    if (recipe.colormap) return from === "floats" ? from : Math.max(from, 255);
    const to = last(from);
    return toGray && to !== "floats" ? Math.max(to, from === "floats" ? 255 : from) : to;
  };
  const clamps = last("floats") !== "floats" || toBits || recipe.colormap;
  const steps: (Step<RecipeError> | false | undefined)[] = [
    (channels !== "any" || flat || toGray || recipe.colormap) && stepOf(visible),
    ...stepsIn("pixels", recipe),
    clamps && !recipe.normalize && !recipe.range && stepOf(checkClamping),
    ...stepsIn("brightness", recipe),
    // The background and the threshold come later, so that they mean what they will look like in the output.
    stepOf({ scale: first }),
    recipe.colormap && stepOf(...recipe.gray ? [lumaOnly] : [], ...partsOf([colormap(recipe.colormap)])),
    losesAlpha && !background && stepOf(warnIfTransparent),
    toBits ? bitmap({ background, threshold, dither }) : flat && opaque({ background }),
    toGray && stepOf(lumaOnly),
    stepOf({ scale: last }),
  ];
  return steps.filter((step) => !!step);
}

const RECORDS = /* @__PURE__ */ Object.entries<StepOption<unknown>>(STEP_OPTIONS);

function stepsIn(wanted: StepOption<unknown>["stage"], recipe: Recipe): (Step<RecipeError> | undefined)[] {
  return RECORDS.filter(([name, { stage }]) => stage === wanted && name in recipe && isGiven(Reflect.get(recipe, name)))
    .map(([name, { step }]) => step?.(Reflect.get(recipe, name), recipe));
}

/**
 * Whether the user has already taken up a warning, by asking for a step that one of its remedies has. The warning cannot
 * know that, because it comes before the steps.
 */
export function isAnswered(remedies: readonly Remedy[] = [], recipe: Recipe): boolean {
  const isAsked = (name: string): boolean => name in STEP_OPTIONS && Boolean(Reflect.get(recipe, name));
  return remedies.some(({ options }) => Object.keys(options).every(isAsked));
}
