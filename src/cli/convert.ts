import * as Effect from "effect/Effect";
import { plural, printable } from "../text.ts";
import type { Command } from "./command.ts";
import * as flags from "./convert/flags.ts";
import { runJob } from "./convert/job.ts";
import { type Job, planJobs } from "./convert/plan.ts";
import { FRAME, READING_FLAGS } from "./flags.ts";
import { fs } from "./host/fs.ts";
import { attempt } from "./host/system_error.ts";
import type { Reporter } from "./reporter.ts";

export const command: Command = {
  usage: ["convert [flags] IN... OUT", "convert [flags] IN... --out-dir DIR"],
  about:
    "Converts Netpbm or PNG. The images of all inputs go into OUT, or each into its own file if OUT has %d or %04d.",
  flags: [
    flags.TO,
    flags.PLAIN,
    flags.MAXVAL,
    flags.TRANSFER,
    flags.GAMMA,
    flags.THRESHOLD,
    flags.BACKGROUND,
    flags.COMMENT,
    flags.STRIP,
    FRAME,
    flags.RAW,
    flags.OUT_DIR,
    ...READING_FLAGS,
  ],
  examples: [
    "ppm convert render.ppm render.png",
    "ppm convert linear16.ppm out.png --transfer linear:srgb --maxval 255",
    "./raytracer | ppm convert - render.png --repair",
    "ffmpeg -i clip.mp4 -c:v ppm -f image2pipe - | ppm convert - frame-%04d.png",
    "ppm convert scans/*.pgm --to png --out-dir pages",
  ],
  run: Effect.fnUntraced(function* (args, reporter) {
    const jobs = yield* Effect.fromResult(planJobs(args));
    const directory = args.get(flags.OUT_DIR);
    if (directory === undefined) return yield* Effect.as(runJob(jobs[0], reporter), true);
    yield* attempt(`make the directory ${printable(directory)}`, () => fs.mkdirSync(directory, { recursive: true }));
    return yield* runBatch(jobs, reporter);
  }),
};

const runBatch = Effect.fnUntraced(function* (jobs: readonly Job[], reporter: Reporter) {
  let failures = 0;
  for (const job of jobs) {
    yield* Effect.catch(runJob(job, reporter), (failure) =>
      Effect.sync(() => {
        failures++;
        reporter.fail(failure);
      }));
  }
  reporter.note(`converted ${jobs.length - failures} of ${plural(jobs.length, "file")}, ${failures} failed`);
  return failures === 0;
});
