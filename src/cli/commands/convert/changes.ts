/** What `convert` does to each image on its way to a destination. */

import * as Result from "effect/Result";
import { printable } from "../../../bytes/text.ts";
import { passOn, type Transform } from "../../../transform/pipeline.ts";
import { type Recipe, type RecipeError, stepsOf } from "../../../transform/recipe.ts";
import { stepOf } from "../../../transform/step.ts";
import { StepRunner } from "../../../transform/step_runner.ts";
import type { Arguments } from "../../arguments/arguments.ts";
import { isStdout } from "../../host/output.ts";
import { isTerminal } from "../../host/terminal.ts";
import type { Destination } from "../../images/destination.ts";
import { BACKGROUND, COMMENT, DITHER, DPI, GAMMA, MAXVAL, STRIP, THRESHOLD } from "./flags.ts";

/** The recipe with the flags that only `convert` has. */
export function fullRecipe(args: Arguments, recipe: Recipe): Recipe {
  return {
    ...recipe,
    gamma: args.get(GAMMA),
    maxval: args.get(MAXVAL),
    background: args.get(BACKGROUND),
    threshold: args.get(THRESHOLD),
    dither: args.has(DITHER),
  };
}

export function changesOf(args: Arguments, recipe: Recipe, { target, path }: Destination): StepRunner<RecipeError> {
  const steps = stepsOf(recipe, target);
  const dpi = args.get(DPI);
  const strip = args.has(STRIP);
  const added = args.all(COMMENT);
  const onScreen = typeof path === "string" && isStdout(path) && isTerminal("stdout");
  const labelled: Transform = (header) => {
    if (!dpi && !strip && !onScreen && added.length === 0) return Result.succeed(undefined);
    const comments = [...(strip ? [] : header.comments ?? []), ...added];
    return Result.succeed({
      header: { ...header, comments: onScreen ? comments.map(printable) : comments, ...(dpi && { dpi }) },
      push: passOn,
    });
  };
  return new StepRunner([...steps, stepOf(labelled)]);
}
