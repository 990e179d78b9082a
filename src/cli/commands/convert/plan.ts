/** Turns the command line of `convert` into jobs, or finds it senseless. It changes no file. */

import * as Result from "effect/Result";
import type { ReadOptions } from "../../../any_format/read.ts";
import { type Arguments, type Flag, usage } from "../../arguments/arguments.ts";
import { FRAME, readingOf } from "../../arguments/flags.ts";
import { developmentOf, TRANSFER } from "../../arguments/tone_flags.ts";
import type { IoError, Usage } from "../../errors.ts";
import { type Destination, type Target, TARGETS } from "../../images/destination.ts";
import { batchRoutes } from "./batch.ts";
import { type Changes, changesOf } from "./changes.ts";
import { COMMENT, DITHER, DPI, GAMMA, MAXVAL, OUT, OUT_DIR, PLAIN, THRESHOLD } from "./flags.ts";
import { singleRoute } from "./route.ts";

/** Some inputs, whose images go to one destination. */
export interface Job {
  readonly inputs: readonly string[];
  readonly reading: ReadOptions;
  /** The one image to take, counted through all the inputs. */
  readonly frame?: number;
  readonly changes: Changes;
  readonly destination: Destination;
}

/** The formats that a flag makes no sense for, and why. */
const MISFITS: readonly [Flag, readonly Target[], string][] = [
  [PLAIN, ["png", "pam", "pfm", "raw"], "only PPM, PGM and PBM have a plain form"],
  [MAXVAL, ["pbm"], "a bitmap has only black and white"],
  [MAXVAL, ["pfm"], "a PFM stores floating-point numbers"],
  [THRESHOLD, ["ppm", "pgm", "pfm"], "it makes a bitmap, so write pbm, pnm, pam or png"],
  [DITHER, ["ppm", "pgm", "pfm"], "it makes a bitmap, so write pbm, pnm, pam or png"],
  [DPI, TARGETS.filter((target) => target !== "png"), "only PNG stores a resolution"],
  [COMMENT, ["raw"], "there is no header to hold a comment"],
  [COMMENT, ["pfm"], "its header holds no comment"],
];

export function planJobs(args: Arguments): Result.Result<{ jobs: Job[]; unreadable: IoError[] }, Usage | IoError> {
  return Result.gen(function* () {
    yield* args.refuseTogether([GAMMA, TRANSFER], [MAXVAL, THRESHOLD], [MAXVAL, DITHER], [OUT, OUT_DIR]);
    const [reading, development] = [yield* readingOf(args), yield* developmentOf(args)];
    const directory = args.get(OUT_DIR);
    const { routes, unreadable } = directory === undefined
      ? { routes: yield* singleRoute(args), unreadable: [] }
      : yield* batchRoutes(args, directory, reading.raw !== undefined);

    const jobs: Job[] = [];
    // Shared, because each holds tables that a batch should make once.
    const shared = new Map<Target, Changes>();
    for (const { inputs, destination } of routes) {
      const misfit = MISFITS.find(([flag, targets]) => args.has(flag) && targets.includes(destination.target));
      if (misfit) {
        return yield* usage(`--${misfit[0].name} cannot be used with ${destination.target} output: ${misfit[2]}`);
      }
      const changes = shared.get(destination.target) ?? changesOf(args, development, destination);
      shared.set(destination.target, changes);
      jobs.push({ inputs, destination, reading, frame: args.get(FRAME), changes });
    }
    return { jobs, unreadable };
  });
}
