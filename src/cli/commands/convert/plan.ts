/** Turns the command line of `convert` into jobs, or finds it senseless. It changes no file. */

import * as Result from "effect/Result";
import type { OutputFormat } from "../../../any_format/outputs.ts";
import type { ReadOptions } from "../../../image/read_options.ts";
import type { Recipe, RecipeError } from "../../../transform/recipe.ts";
import type { StepRunner } from "../../../transform/step_runner.ts";
import type { Arguments } from "../../arguments/arguments.ts";
import { FRAME, readOptionsOf } from "../../arguments/flags.ts";
import { recipeOf } from "../../arguments/recipe_flags.ts";
import type { IoError, Usage } from "../../errors.ts";
import type { Destination } from "../../images/destination.ts";
import { batchRoutes } from "./batch.ts";
import { changesOf, fullRecipe } from "./changes.ts";
import { checkFlags } from "./check_flags.ts";
import { FORCE, FPS, OUT_DIR, PLAIN, QUALITY, STRIP } from "./flags.ts";
import { singleRoute } from "./route.ts";

/** Some inputs, whose images go to one destination. */
export interface Job {
  readonly inputs: readonly string[];
  readonly readOptions: ReadOptions;
  /** The one image to take, counted through all the inputs. */
  readonly frame?: number;
  readonly recipe: Recipe;
  readonly changes: StepRunner<RecipeError>;
  readonly destination: Destination;
  /** An input may be replaced even if a part of it was not read. */
  readonly force: boolean;
  /** Unless `force` is set, an input that is replaced stays under another name if it has EXIF or other extras. */
  readonly keepsOldFile: boolean;
}

export function planJobs(args: Arguments): Result.Result<{ jobs: Job[]; unreadable: IoError[] }, Usage | IoError> {
  return Result.gen(function* () {
    const readOptions = yield* readOptionsOf(args);
    const recipe = fullRecipe(args, yield* recipeOf(args));
    const directory = args.get(OUT_DIR);
    const { routes, unreadable } = directory === undefined
      ? { routes: yield* singleRoute(args, readOptions.raw !== undefined), unreadable: [] }
      : yield* batchRoutes(args, directory, readOptions.raw !== undefined);

    const jobs: Job[] = [];
    // Shared, because each holds tables that a batch should make once.
    const shared = new Map<OutputFormat, Job["changes"]>();
    for (const { inputs, ...route } of routes) {
      const destination = {
        ...route,
        options: { plain: args.has(PLAIN), quality: args.get(QUALITY), fps: args.get(FPS) },
        limits: recipe.limits,
        leastImages: args.has(FRAME) ? 1 : inputs.length,
      };
      yield* checkFlags(args, destination.target);
      const changes = shared.get(destination.target) ?? changesOf(args, recipe, destination);
      shared.set(destination.target, changes);
      jobs.push({
        inputs,
        destination,
        readOptions,
        frame: args.get(FRAME),
        recipe,
        changes,
        force: args.has(FORCE),
        keepsOldFile: !args.has(STRIP),
      });
    }
    return { jobs, unreadable };
  });
}
