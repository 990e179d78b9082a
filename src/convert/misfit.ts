/** Which options an output format has a place for. The library and the command each put the answer in their own words. */

import { type Feature, hasColor, type OutputFormat, outputNames } from "../any_format/outputs.ts";
import { isGiven } from "../errors/rival_options.ts";
import type { ChangeOptions, FormatOptions } from "./options.ts";

type Options = ChangeOptions & FormatOptions;

export interface Misfit {
  readonly option: keyof Options;
  /** Such as "for an animation, write gif". */
  readonly advice: string;
}

interface Need {
  readonly option: keyof Options;
  readonly what: string;
  readonly isMetBy: (format: OutputFormat) => boolean;
}

function has(feature: Feature): Need["isMetBy"] {
  return ({ features }) => features.includes(feature);
}

/** The first option that asks for something that the format does not have. */
export function misfitOf(options: Options, target: OutputFormat): Misfit | undefined {
  const { maxval = 0, dpi = 0 } = options;
  const needs: Need[] = [
    { option: "plain", what: "a plain form", isMetBy: has("plain") },
    { option: "maxval", what: "a choice of maxval", isMetBy: has("maxval") },
    { option: "threshold", what: "a bitmap", isMetBy: has("bitmap") },
    { option: "dither", what: "a bitmap", isMetBy: has("bitmap") },
    { option: "dpi", what: "a resolution", isMetBy: has("dpi") },
    { option: "quality", what: "a choice of quality", isMetBy: has("quality") },
    { option: "fps", what: "an animation", isMetBy: has("fps") },
    { option: "comment", what: "a comment", isMetBy: has("comment") },
    { option: "colormap", what: "colours", isMetBy: hasColor },
    {
      option: "maxval",
      what: "more than 8 bits",
      isMetBy: (format) => has("maxval")(format) && (maxval <= 255 || format.samples !== "bytes"),
    },
    {
      option: "dpi",
      what: `over ${target.mostDpi} pixels per inch`,
      isMetBy: (format) => has("dpi")(format) && dpi <= (format.mostDpi ?? Infinity),
    },
  ];
  const unmet = needs.find(({ option, isMetBy }) => isGiven(options[option]) && !isMetBy(target));
  return unmet && { option: unmet.option, advice: `for ${unmet.what}, write ${outputNames("or", unmet.isMetBy)}` };
}
