/** Turns the command line of `convert` into jobs, or finds it senseless. It changes no file. */

import * as Result from "effect/Result";
import { printable } from "../../../bytes/text.ts";
import { stepsFor } from "../../../convert/changes.ts";
import type { ChangeOptions } from "../../../convert/options.ts";
import type { ReadOptions } from "../../../formats/code.ts";
import type { FileFormat } from "../../../formats/formats.ts";
import { inLayout } from "../../../formats/raw/layouts.ts";
import { passOn, type Transform } from "../../../transform/pipeline.ts";
import { stepOf } from "../../../transform/step.ts";
import type { RecipeError } from "../../../transform/step_options.ts";
import { StepRunner } from "../../../transform/step_runner.ts";
import type { Arguments } from "../../arguments/arguments.ts";
import { readOptionsOf } from "../../arguments/flags.ts";
import type { IoError, Usage } from "../../errors.ts";
import { isStdout } from "../../host/output.ts";
import { isTerminal } from "../../host/terminal.ts";
import type { Destination } from "../../images/destination.ts";
import { batchRoutes } from "./batch.ts";
import { checkFlags, FORCE, OUT_DIR, writeOptionsOf } from "./flags.ts";
import { singleRoute } from "./route.ts";

/** Some inputs, whose images go to one destination. */
export interface Job {
  readonly inputs: readonly string[];
  readonly readOptions: ReadOptions;
  readonly options: ChangeOptions;
  readonly runner: StepRunner<RecipeError>;
  readonly destination: Destination;
  /** An input may be replaced even if a part of it was not read. */
  readonly force: boolean;
}

export function planJobs(args: Arguments): Result.Result<{ jobs: Job[]; unreadable: IoError[] }, Usage | IoError> {
  return Result.gen(function* () {
    const readOptions = yield* readOptionsOf(args);
    const options = yield* writeOptionsOf(args);
    const directory = args.get(OUT_DIR);
    const { routes, unreadable } = directory === undefined
      ? { routes: yield* singleRoute(args, readOptions.raw !== undefined), unreadable: [] }
      : yield* batchRoutes(args, directory, readOptions.raw !== undefined);

    const jobs: Job[] = [];
    // Shared, because each holds tables that a batch should make once.
    const runners = new Map<FileFormat, Job["runner"]>();
    for (const { inputs, ...route } of routes) {
      if (!runners.has(route.target)) yield* checkFlags(args, route.target);
      const { path } = route;
      const target = inLayout(route.target, options.layout);
      const destination = { ...route, target, options, leastImages: options.frame === undefined ? inputs.length : 1 };
      const onScreen = typeof path === "string" && isStdout(path) && isTerminal("stdout");
      const runner = runners.get(route.target) ??
        new StepRunner([...stepsFor(options, target), ...onScreen ? [stepOf(withPrintableComments)] : []]);
      runners.set(route.target, runner);
      jobs.push({ inputs, destination, readOptions, options, runner, force: args.has(FORCE) });
    }
    return { jobs, unreadable };
  });
}

/** A terminal would obey the control codes in a comment. */
const withPrintableComments: Transform = (header) =>
  Result.succeed({ header: { ...header, comments: header.comments?.map(printable) }, push: passOn });
