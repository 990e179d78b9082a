/** The flags that only `convert` has, and the options that it makes of its flags. */

import * as Result from "effect/Result";
import * as imageOptions from "../../../convert/image_options.ts";
import { misfitOf } from "../../../convert/misfit.ts";
import type { ChangeOptions } from "../../../convert/options.ts";
import type { FormatOptions } from "../../../formats/code.ts";
import type { FileFormat } from "../../../formats/formats.ts";
import { formatNamed, outputNames } from "../../../formats/names.ts";
import * as writeOptions from "../../../formats/write_options.ts";
import { limits } from "../../../image/call_options.ts";
import type { Switch, ValueFlag } from "../../../options/option.ts";
import { STEP_OPTIONS } from "../../../transform/recipe.ts";
import { type Arguments, usage } from "../../arguments/arguments.ts";
import { OUT_DIRECTORY, OUT_FILE } from "../../arguments/flags.ts";
import type { Usage } from "../../errors.ts";
import { type ForeignFormat, foreignFormatNamed } from "./foreign_formats.ts";

export const TO: ValueFlag<FileFormat | ForeignFormat> = {
  name: "to",
  elsewhere: ["format", "type"],
  placeholder: "FORMAT",
  expected: outputNames("or"),
  help: `the output format: ${outputNames("or")}; by default, the extension of OUT decides`,
  // A format that we do not write is refused later, when we can say which command writes it.
  parse: (text) => formatNamed(text.toLowerCase()) ?? foreignFormatNamed(text.toLowerCase()),
};

export const OUT: ValueFlag<string> = { ...OUT_FILE, help: "write to FILE; all other file names are then inputs" };

export const FORCE: Switch = {
  name: "force",
  elsewhere: ["overwrite"],
  help: "replace OUT even if it is protected, and keep no copy of it; also accept frame-10 before frame-2",
};

export const OUT_DIR: ValueFlag<string> = {
  ...OUT_DIRECTORY,
  help: "convert each input, or each image under an input directory, into DIR",
};

export function writeOptionsOf(args: Arguments): Result.Result<ChangeOptions & FormatOptions, Usage> {
  return args.options({ ...STEP_OPTIONS, ...imageOptions, ...writeOptions, limits });
}

/** Fails if a flag asks for something that the format does not have. */
export function checkFlags(args: Arguments, target: FileFormat): Result.Result<void, Usage> {
  return Result.flatMap(writeOptionsOf(args), (options) => {
    const misfit = misfitOf(options, target);
    return misfit
      ? usage(`--${misfit.option} cannot be used with ${misfit.output} output: ${misfit.advice}`)
      : Result.void;
  });
}
