/** The order of the steps, for integers and floats alike. The commands and the viewer all follow it. */

import type { LimitExceeded, UnsupportedFormat } from "../errors/errors.ts";
import { MAX_MAXVAL } from "../image/image.ts";
import { type Limits, resolveLimits } from "../image/limits.ts";
import { warnIfTransparent } from "./alpha_warning.ts";
import { channels as pickedChannels } from "./channels.ts";
import { checkClamping } from "./clamping.ts";
import { type Color, lumaOnly } from "./color.ts";
import { colormap } from "./colormap.ts";
import type { ColormapName } from "./colormap_tables.ts";
import { type BadCrop, crop, type Rectangle } from "./crop.ts";
import { resize, type ResizeOptions } from "./resize.ts";
import { partsOf, type Step, stepOf } from "./step.ts";
import { bitmap, flip, gamma, ignore, invert, normalize, opaque, range, transfer } from "./steps.ts";
import type { Transfer } from "../image/transfers.ts";
import type { SampleRange, Scale } from "./tone.ts";
import { trimming } from "./trim.ts";
import { mirror, rotate } from "./turn.ts";
import { visible } from "./visible.ts";

/** What the user asks for, as plain data. The fields are in the order of the steps. */
export interface Recipe {
  /** Keep this rectangle. */
  readonly crop?: Rectangle;
  /** Remove the edges that have only the colour of the top left pixel. The image then has `trimmed`. */
  readonly trim?: boolean;
  /** Exchange top and bottom. */
  readonly flip?: boolean;
  /** Exchange left and right. */
  readonly mirror?: boolean;
  /** Turn clockwise by 90, 180 or 270 degrees. */
  readonly rotate?: number;
  /** Choose and order channels by the letters r, g, b and a. `"g"` gives gray, and `"bgr"` exchanges red and blue. */
  readonly channels?: string;
  /** This value means "no data". It is treated as NaN is: `normalize` leaves it out, and it comes out black. */
  readonly ignore?: number;
  /** Change the size. `{ width: 200, height: 200, fit: true }` keeps the proportions. */
  readonly resize?: Omit<ResizeOptions, "limits">;
  /** Make the darkest sample of each image black and the brightest white. */
  readonly normalize?: boolean;
  /** Make the first value black and the second white. */
  readonly range?: SampleRange;
  /** Convert between transfer functions. `["linear", "srgb"]` brightens a render that looks too dark. */
  readonly transfer?: readonly [from: Transfer, to: Transfer];
  /** Raise colours to the power 1 / gamma. Above 1 is brighter. */
  readonly gamma?: number;
  /** Make a negative. */
  readonly invert?: boolean;
  /** Show gray in these colours. */
  readonly colormap?: ColormapName;
  /** Change the brightest value, and round the samples: 255 for 8 bits, 65535 for 16. */
  readonly maxval?: number;
  /** Put this colour behind transparent pixels: red, green and blue from 0 to 255. */
  readonly background?: Color;
  /** Make it gray. */
  readonly gray?: boolean;
  /** Make it black and white. This fraction of maxval or more becomes white. */
  readonly threshold?: number;
  /** Make it black and white, with patterns of dots for grays. */
  readonly dither?: boolean;
  /** Limits on memory. */
  readonly limits?: Limits;
}

/** What an output can hold. */
export interface Capacity {
  /** The most that it has. `any` includes CMYK, and channels that a tuple type does not name. */
  readonly channels: "bitmap" | "gray" | "rgb" | "rgba" | "any";
  /** `bytes` always have maxval 255, and `words` 65535. */
  readonly samples: "bytes" | "words" | "integers" | "floats" | "any";
}

export type RecipeError = UnsupportedFormat | LimitExceeded | BadCrop;

export function stepsOf(recipe: Recipe, { channels, samples }: Capacity): Step<RecipeError>[] {
  const { limits, maxval, background, threshold, dither } = recipe;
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
  const steps: (Step<RecipeError> | false | undefined | 0)[] = [
    (channels !== "any" || flat || toGray || recipe.colormap) && stepOf(visible),
    recipe.crop && crop(recipe.crop),
    recipe.trim && stepOf(trimming(resolveLimits(limits), recipe.crop)),
    recipe.flip && flip({ limits }),
    recipe.mirror && mirror,
    recipe.rotate && rotate(recipe.rotate, { limits }),
    recipe.channels !== undefined && pickedChannels(recipe.channels),
    recipe.ignore !== undefined && ignore(recipe.ignore),
    recipe.resize && resize({ ...recipe.resize, limits }),
    recipe.normalize ? normalize({ limits }) : recipe.range ? range(...recipe.range) : clamps && stepOf(checkClamping),
    recipe.transfer && transfer(...recipe.transfer),
    recipe.gamma && gamma(recipe.gamma),
    recipe.invert && invert,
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
