/** Turns the command line of `convert` into jobs, or finds it senseless. It changes no file. */

import * as Result from "effect/Result";
import { type Feature, hasColor, type OutputFormat, outputNames } from "../../../any_format/outputs.ts";
import type { ReadOptions } from "../../../any_format/read.ts";
import { GIF_RATES, isGifRate } from "../../../gif/frame_rate.ts";
import type { Recipe, RecipeError } from "../../../transform/recipe.ts";
import type { StepRunner } from "../../../transform/step_runner.ts";
import { type Arguments, type Flag, usage } from "../../arguments/arguments.ts";
import { FRAME, readOptionsOf } from "../../arguments/flags.ts";
import { COLORMAP, recipeOf } from "../../arguments/recipe_flags.ts";
import type { IoError, Usage } from "../../errors.ts";
import type { Destination } from "../../images/destination.ts";
import { batchRoutes } from "./batch.ts";
import { changesOf, fullRecipe } from "./changes.ts";
import { COMMENT, DITHER, DPI, FORCE, FPS, MAXVAL, OUT_DIR, PLAIN, QUALITY, STRIP, THRESHOLD } from "./flags.ts";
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

/** The flags that need something which only some formats have, and what that is. */
const NEEDS: readonly [Flag, Feature, string][] = [
  [PLAIN, "plain", "a plain form"],
  [MAXVAL, "maxval", "a choice of maxval"],
  [THRESHOLD, "bitmap", "a bitmap"],
  [DITHER, "bitmap", "a bitmap"],
  [DPI, "dpi", "a resolution"],
  [QUALITY, "quality", "a choice of quality"],
  [FPS, "fps", "an animation"],
  [COMMENT, "comment", "a comment"],
];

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

function checkFlags(args: Arguments, target: OutputFormat): Result.Result<void, Usage> {
  const misfit = (flag: Flag, what: string, test: (format: OutputFormat) => boolean): Result.Result<void, Usage> =>
    !args.has(flag) || test(target) ? Result.void : usage(
      `--${flag.name} cannot be used with ${target.name} output: for ${what}, write ${outputNames("or", test)}`,
    );
  return Result.gen(function* () {
    for (const [flag, feature, what] of NEEDS) yield* misfit(flag, what, ({ features }) => features.includes(feature));
    yield* misfit(COLORMAP, "colours", hasColor);
    if ((args.get(MAXVAL) ?? 0) > 255) {
      yield* misfit(
        MAXVAL,
        "more than 8 bits",
        ({ samples, features }) => samples !== "bytes" && features.includes("maxval"),
      );
    }
    yield* misfit(
      DPI,
      `over ${target.mostDpi} pixels per inch`,
      ({ features, mostDpi = Infinity }) => features.includes("dpi") && (args.get(DPI) ?? 0) <= mostDpi,
    );
    if (!isGifRate(args.get(FPS) ?? 1)) yield* usage(`--fps is ${args.get(FPS)}; expected ${GIF_RATES}`);
  });
}
