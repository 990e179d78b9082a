import * as Effect from "effect/Effect";
import { plural } from "../../../bytes/text.ts";
import * as imageOptions from "../../../convert/image_options.ts";
import { inputNames } from "../../../formats/names.ts";
import * as writeOptions from "../../../formats/write_options.ts";
import { inOrder } from "../../../options/option.ts";
import type { Arguments } from "../../arguments/arguments.ts";
import { flagsIn, READ_FLAGS, stepFlags } from "../../arguments/flags.ts";
import type { Command } from "../../command.ts";
import type { IoError } from "../../errors.ts";
import { makeDirectory } from "../../host/output.ts";
import { extensionOf, folderPrefix } from "../../host/paths.ts";
import { beforeDying } from "../../host/signals.ts";
import { expandWildcards } from "../../host/wildcards.ts";
import { type Failures, goingOnAfterFailures } from "../../report/failures.ts";
import type { Reporter } from "../../report/reporter.ts";
import * as flags from "./flags.ts";
import { orderError } from "./frame_order.ts";
import { contradicts, guardOutput } from "./guard.ts";
import { runJob } from "./job.ts";
import { type Job, planJobs } from "./plan.ts";

const { frame, ...labelOptions } = inOrder(imageOptions);

export const command: Command = {
  usage: ["convert [flags] IN... OUT", "convert [flags] IN... -o OUT", "convert [flags] IN... --out-dir DIR"],
  about: `Converts ${
    inputNames("and")
  } files, which may be gzipped. The images of all inputs go into OUT. If the name OUT has %d or %04d in it, each image gets its own numbered file.`,
  flags: {
    "Output": [flags.OUT, flags.OUT_DIR, flags.TO, ...frame.flags, flags.FORCE],
    "Pixels (in this order)": stepFlags("pixels"),
    "Brightness and colour": stepFlags("brightness", "output"),
    "Details of the format": flagsIn({ ...inOrder(writeOptions), ...labelOptions }),
    "Faulty or unusual input": READ_FLAGS,
  },
  examples: [
    "ppm convert render.ppm render.png",
    "ppm convert photo.jpg photo.ppm",
    "ppm convert frames spin.gif --fps 30 --resize 50%",
    "ppm convert scan.ppm part.png --crop 800x600+40+0 --rotate 90 --resize 50%",
    "ppm convert linear16.ppm out.png --transfer linear:srgb --maxval 255",
    "./raytracer | ppm convert - render.png --repair",
    "ffmpeg -i clip.mp4 -c:v ppm -f image2pipe - | ppm convert - frame-%04d.png",
    "ppm convert depth.pfm depth.png --normalize --colormap turbo",
    "ppm convert logo.png logo.bin --resize 240x240 --layout rgb565le",
    "ppm convert scans --to png --out-dir pages",
  ],
  run: Effect.fnUntraced(function* (args, reporter) {
    const { jobs, unreadable } = yield* Effect.fromResult(planJobs(args));
    const directory = args.get(flags.OUT_DIR);
    if (directory === undefined) return yield* runSingle(jobs[0], args, reporter);
    yield* makeDirectory(directory);
    yield* goingOnAfterFailures(reporter, (failures) => runBatch(jobs, unreadable, reporter, failures));
  }),
};

const runSingle = Effect.fnUntraced(function* (job: Job, args: Arguments, reporter: Reporter) {
  const misorder = job.force ? undefined : orderError(job.inputs, args);
  if (misorder) return yield* misorder;
  const isGuarded = !args.has(flags.OUT) && !args.has(flags.FORCE);
  const reasonForCopy = isGuarded ? yield* guardOutput(job, expandWildcards(args.operands)) : undefined;
  const { path, target } = job.destination;
  const name = typeof path === "string" ? path : path(job.options.frame ?? 0);
  if (contradicts(target, name)) {
    reporter.warn({
      _tag: "MisleadingName",
      message: `--to ${target.name} does not match the extension .${extensionOf(name)}`,
      help: `end the name with .${target.extensions[0]}; to get one file for each input, pass --out-dir DIR`,
    }, name);
  }
  yield* runJob({ ...job, destination: { ...job.destination, reasonForCopy } }, reporter);
});

const runBatch = Effect.fnUntraced(
  function* (jobs: readonly Job[], unreadable: readonly IoError[], reporter: Reporter, failures: Failures) {
    unreadable.forEach((failure) => failures.report(failure));
    let converted = 0;
    let failed = 0;
    const summary = (): string =>
      `converted ${converted} of ${plural(jobs.length, "file")}, ${failed} failed` +
      (unreadable.length > 0 ? `; ${plural(unreadable.length, "folder")} could not be read` : "");
    const forget = beforeDying(() => reporter.note(`interrupted: ${summary()}`));
    const made = new Set<string>();
    for (const job of jobs) {
      const folder = folderPrefix(String(job.destination.path));
      const ready = made.has(folder) ? Effect.void : Effect.map(makeDirectory(folder), () => void made.add(folder));
      reporter.stage = `${converted + failed + 1}/${jobs.length} `;
      yield* Effect.match(Effect.andThen(ready, runJob(job, reporter)), {
        onSuccess: () => void converted++,
        onFailure(failure): void {
          failed++;
          failures.report(failure);
        },
      });
    }
    forget();
    reporter.note(summary());
  },
);
