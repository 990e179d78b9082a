/** Which options an output format has a place for. The library and the command each put the answer in their own words. */

import { type Feature, hasColor, inLayout, type OutputFormat, outputNames } from "../formats/outputs.ts";
import { LAYOUT_NAMES, MOST_LAYOUTS_OFFERED } from "../formats/raw/layouts.ts";
import { listOf } from "../bytes/text.ts";
import { isGiven } from "../errors/rival_options.ts";
import type { ChangeOptions, FormatOptions } from "./options.ts";

type Options = ChangeOptions & FormatOptions;

export interface Misfit {
  readonly option: keyof Options;
  /** The name of the layout, if that is what lacks it, or else of the format. */
  readonly output: string;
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
    { option: "layout", what: "a choice of layout", isMetBy: has("layout") },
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
  const unmetBy = (format: OutputFormat): Need | undefined =>
    needs.find(({ option, isMetBy }) => isGiven(options[option]) && !isMetBy(format));
  const unmet = unmetBy(target);
  if (unmet) {
    const advice = `for ${unmet.what}, write ${outputNames("or", unmet.isMetBy)}`;
    return { option: unmet.option, output: target.name, advice };
  }
  const lacking = options.layout && unmetBy(inLayout(target, options.layout));
  if (!options.layout || !lacking) return undefined;
  const others = LAYOUT_NAMES.filter((layout) => lacking.isMetBy(inLayout(target, layout))).slice(
    0,
    MOST_LAYOUTS_OFFERED,
  );
  const advice = `for ${lacking.what}, choose a layout such as ${listOf(others, "or")}`;
  return { option: lacking.option, output: options.layout, advice };
}
