/** The options of this entry, from their records. The command makes the same ones from its flags. */

import { didYouMean } from "../bytes/spelling.ts";
import { InvalidOption } from "../errors/errors.ts";
import type { FormatOptions, InputOptions } from "../formats/code.ts";
import { type FileFormat, type FormatName, FORMATS } from "../formats/formats.ts";
import { formatNamed, outputNames } from "../formats/names.ts";
import * as readOptions from "../formats/read_options.ts";
import * as writeOptions from "../formats/write_options.ts";
import * as callOptions from "../image/call_options.ts";
import { inOrder, type Option, option, type OptionsOf, type OptionTable } from "../options/option.ts";
import { type Recipe, STEP_OPTIONS } from "../transform/recipe.ts";
import * as imageOptions from "./image_options.ts";

/** What to do to the images. The steps have a fixed order, so the order of the options does not matter. */
export interface ChangeOptions extends Recipe, OptionsOf<typeof imageOptions>, Pick<InputOptions, "onWarning"> {}

/** Options of `readImage` and `readImages`. */
export interface ReadImageOptions extends InputOptions, ChangeOptions {}

/** Options of `writeImage`. */
export interface WriteImageOptions extends ChangeOptions, FormatOptions {
  /** The format to write. `pnm` is the simplest of `pbm`, `pgm` and `ppm` that holds the image, and `raw` has no header. */
  readonly to: FormatName | "jpg";
}

/** Options of `convert`, `convertChunks` and `ConvertStream`. */
export interface ConvertOptions extends ReadImageOptions, WriteImageOptions {}

/** The command has a flag of its own for it, which also knows the formats that other programs write. */
const to: Option<string> = /* @__PURE__ */ option(() => ({
  check: targetNamed,
  elsewhere: { format: '"to"', type: '"to"' },
  flags: [],
}));

export function targetNamed(value: string): FileFormat {
  const target = formatNamed(value);
  if (target) return target;
  // People pass an extension, a media type or the name of a file.
  const ending = String(value).replace(/^.*[./]/s, "");
  const expected = outputNames("or") + didYouMean(ending, FORMATS.flatMap(({ extensions }) => extensions));
  throw new InvalidOption({ option: "to", value, expected });
}

/** The records of the options that a call takes. */
export function optionsOfCall(call: "convert" | "readImage" | "writeImage"): OptionTable {
  return TABLES[call] ??= {
    ...(call !== "writeImage" && inOrder(readOptions)),
    ...inOrder(callOptions),
    ...inOrder(imageOptions),
    ...STEP_OPTIONS,
    ...(call !== "readImage" && { to, ...inOrder(writeOptions) }),
  };
}

const TABLES: Record<string, OptionTable | undefined> = {};
