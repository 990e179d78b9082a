/** Checks all the options of a call before any work is done. Each fault throws `InvalidOption`. */

import { inLayout, type OutputFormat, outputNamed, outputNames, OUTPUTS } from "../formats/outputs.ts";
import { didYouMean } from "../bytes/spelling.ts";
import { kindOf } from "../bytes/text.ts";
import { InvalidOption } from "../errors/errors.ts";
import { rivalsIn } from "../errors/rival_options.ts";
import { misfitOf } from "./misfit.ts";
import { unknownOption } from "./option_names.ts";
import { CHANGE_CHECKS, FORMAT_CHECKS, INPUT_CHECKS } from "./option_values.ts";
import type { ReadImageOptions, WriteImageOptions } from "./options.ts";

const OUTPUT_CHECKS = { to: targetNamed, ...FORMAT_CHECKS };

const CHECKS = {
  convert: { ...INPUT_CHECKS, ...CHANGE_CHECKS, ...OUTPUT_CHECKS },
  readImage: { ...INPUT_CHECKS, ...CHANGE_CHECKS },
  writeImage: { ...CHANGE_CHECKS, ...OUTPUT_CHECKS },
};

/** Gives the output format. */
export function checkedTarget(options: WriteImageOptions, call: "convert" | "writeImage"): OutputFormat {
  checkOptions(options, call);
  const target = targetNamed(options.to);
  const misfit = misfitOf(options, target);
  if (!misfit) return inLayout(target, options.layout);
  const { option, output, advice } = misfit;
  throw new InvalidOption({ option, message: `${option} cannot be used with ${output} output: ${advice}` });
}

export function checkReadOptions(options: ReadImageOptions): void {
  // `files.map(readImageSync)` passes a number here, and means nothing by it.
  if (typeof options !== "number") checkOptions(options, "readImage");
}

function checkOptions(options: ReadImageOptions, call: keyof typeof CHECKS): void {
  if (kindOf(options) !== "Object") {
    const example = call === "readImage" ? "{ gray: true }" : '{ to: "png" }';
    throw new InvalidOption({ option: "options", value: options, expected: `an object such as ${example}` });
  }
  const checks = CHECKS[call];
  for (const [option, value] of Object.entries(options)) {
    if (value === undefined) continue;
    if (!Object.hasOwn(CHECKS.convert, option)) throw unknownOption(option, Object.keys(checks));
    if (!Object.hasOwn(checks, option)) {
      const others = call === "readImage" ? "writeImage and convert" : "readImage and convert";
      throw new InvalidOption({ option, message: `${call} does not take ${option}; it is an option of ${others}` });
    }
    if (value === null) throw new InvalidOption({ option, value, expected: "a value, or undefined for the default" });
    Reflect.get(checks, option)(value, option);
  }
  const [clash] = rivalsIn(options, options);
  if (!clash) return;
  throw new InvalidOption({
    option: clash[0],
    message: `${clash.join(" and ")} cannot be used together; leave one out`,
  });
}

function targetNamed(value: string): OutputFormat {
  const target = outputNamed(value);
  if (target) return target;
  // People pass an extension, a media type or the name of a file.
  const ending = String(value).replace(/^.*[./]/s, "");
  const expected = outputNames("or") + didYouMean(ending, OUTPUTS.flatMap(({ extensions }) => extensions));
  throw new InvalidOption({ option: "to", value, expected });
}
