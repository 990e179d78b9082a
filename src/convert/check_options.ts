/** Checks all the options of a call before any work is done. Each fault throws `InvalidOption`. */

import { InvalidOption } from "../errors/errors.ts";
import type { FileFormat } from "../formats/formats.ts";
import { inLayout } from "../formats/raw/layouts.ts";
import { rivalsIn } from "../formats/rival_options.ts";
import { checkOptions } from "../options/check.ts";
import { misfitOf } from "./misfit.ts";
import { optionsOfCall, type ReadImageOptions, targetNamed, type WriteImageOptions } from "./options.ts";

/** Gives the output format. */
export function checkedTarget(options: WriteImageOptions, call: "convert" | "writeImage"): FileFormat {
  checkCall(options, call);
  const target = targetNamed(options.to);
  const misfit = misfitOf(options, target);
  if (!misfit) return inLayout(target, options.layout);
  const { option, output, advice } = misfit;
  throw new InvalidOption({ option, message: `${option} cannot be used with ${output} output: ${advice}` });
}

export function checkCall(options: ReadImageOptions, call: Parameters<typeof optionsOfCall>[0]): void {
  const table = optionsOfCall(call);
  for (const [option, value] of Object.entries(options ?? {})) {
    const isOfOtherCall = !Object.hasOwn(table, option) && Object.hasOwn(optionsOfCall("convert"), option);
    if (value === undefined || !isOfOtherCall) continue;
    const others = call === "readImage" ? "writeImage and convert" : "readImage and convert";
    throw new InvalidOption({ option, message: `${call} does not take ${option}; it is an option of ${others}` });
  }
  checkOptions(options, table);
  const [clash] = rivalsIn(options, options);
  if (!clash) return;
  throw new InvalidOption({
    option: clash[0],
    message: `${clash.join(" and ")} cannot be used together; leave one out`,
  });
}
