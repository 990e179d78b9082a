/** Which options an output format has a place for. The library and the command each put the answer in their own words. */

import { listOf } from "../bytes/text.ts";
import type { FormatOptions } from "../formats/code.ts";
import type { FileFormat } from "../formats/formats.ts";
import { outputNames } from "../formats/names.ts";
import { inLayout, LAYOUT_NAMES, MOST_LAYOUTS_OFFERED } from "../formats/raw/layouts.ts";
import { isGiven } from "../options/option.ts";
import { hasColor } from "../transform/capacity.ts";
import { type ChangeOptions, optionsOfCall } from "./options.ts";

type Options = ChangeOptions & FormatOptions;

export interface Misfit {
  readonly option: string;
  /** The name of the layout, if that is what lacks it, or else of the format. */
  readonly output: string;
  /** Such as "for an animation, write gif". */
  readonly advice: string;
}

interface Need {
  readonly option: string;
  readonly what: string;
  readonly isMetBy: (format: FileFormat) => boolean;
}

function has(option: string): Need["isMetBy"] {
  return ({ options }) => options.includes(option);
}

/** The first option that asks for something that the format does not have. */
export function misfitOf(options: Options, target: FileFormat): Misfit | undefined {
  const { maxval = 0, dpi = 0 } = options;
  const needs: Need[] = [
    ...Object.entries(optionsOfCall("writeImage"))
      .flatMap(([option, { needs }]) => needs ? [{ option, what: needs, isMetBy: has(option) }] : []),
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
  const unmetBy = (format: FileFormat): Need | undefined =>
    needs.find(({ option, isMetBy }) => isGiven(Reflect.get(options, option)) && !isMetBy(format));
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
