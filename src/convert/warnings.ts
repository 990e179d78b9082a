import { withRemedies } from "../errors/remedy_help.ts";
import type { Warning } from "../errors/warnings.ts";
import { withoutRivals } from "../formats/rival_options.ts";
import type { StepWarning } from "../transform/pipeline.ts";
import { isAnswered } from "../transform/recipe.ts";
import type { ReadImageOptions } from "./options.ts";

/** Makes the function that takes the warnings of the decoder and of the steps, and tells the caller of them. */
export function warningsFor(
  options: ReadImageOptions,
  keep?: (warning: Warning) => void,
): (warning: Warning | StepWarning) => void {
  return (found) => {
    if (isAnswered(found.remedies, options)) return;
    const remedies = found.remedies?.map((remedy) => withoutRivals(remedy, options)) ?? [];
    // The warning of a step has no place in the input.
    const warning = { offset: 0, count: 1, ...found, remedies };
    const hasOtherRemedies = remedies.some((remedy, index) => remedy !== found.remedies?.[index]);
    const told = hasOtherRemedies ? { ...warning, ...withRemedies(found, remedies), remedies } : warning;
    keep?.(told);
    options.onWarning?.(told);
  };
}
