import * as Effect from "effect/Effect";
import { drain } from "../../../bytes/source.ts";
import type { LimitExceeded } from "../../../errors/errors.ts";
import type { Warning } from "../../../errors/warnings.ts";
import type { ReadOptions } from "../../../formats/code.ts";
import { RowGatherer } from "../../../image/assemble.ts";
import type { PictureHeader, Values } from "../../../image/image.ts";
import { excessOf, limitExceeded, resolveLimits } from "../../../image/limits.ts";
import { isLastBatch, type RowsEvent } from "../../../image/rows.ts";
import { floatStats } from "../../../measure/statistics/float_stats.ts";
import type { StatsMeter } from "../../../measure/statistics/stats.ts";
import type { StatsOptions } from "../../../measure/statistics/stats_types.ts";
import type { Switch } from "../../../options/option.ts";
import { ignore } from "../../../transform/step_options.ts";
import type { Arguments } from "../../arguments/arguments.ts";
import { JSON_OUTPUT, READ_FLAGS, readOptionsOf, withHelp } from "../../arguments/flags.ts";
import type { Command } from "../../command.ts";
import { type BadFile, inFile, type IoError, isClosedPipe } from "../../errors.ts";
import { filesToRead } from "../../images/find_images.ts";
import { withImages } from "../../images/read_images.ts";
import { type Failures, goingOnAfterFailures } from "../../report/failures.ts";
import { findingOf } from "../../report/finding.ts";
import { JsonArray } from "../../report/json.ts";
import type { Reporter } from "../../report/reporter.ts";
import {
  type Description,
  descriptionAsJson,
  descriptionAsText,
  type Detail,
  factsOf,
  type Measures,
} from "./description.ts";

const STATS: Switch = {
  name: "stats",
  help:
    "also print the minimum, maximum, mean, median and standard deviation of each channel, and the number of colours",
};
const HISTOGRAM: Switch = { name: "histogram", help: "also print a histogram of each channel" };

const IGNORE = withHelp(
  ignore,
  "leave the samples with this value out of the statistics, such as a 0 that means no data",
);

export const command: Command = {
  usage: ["info [flags] FILE..."],
  about:
    "Prints the format, size, maxval, media type and comments of each image. A directory stands for all the images in it.",
  flags: { Flags: [STATS, HISTOGRAM, ...IGNORE.flags, JSON_OUTPUT], "Faulty or unusual input": READ_FLAGS },
  examples: ["ppm info render.ppm", "ppm info scan.pgm --stats --histogram", "ppm info data/*.ppm --json"],
  run: (args, reporter) => goingOnAfterFailures(reporter, (failures) => describeFiles(args, reporter, failures)),
};

const describeFiles = Effect.fnUntraced(function* (args: Arguments, reporter: Reporter, failures: Failures) {
  const readOptions = yield* Effect.fromResult(readOptionsOf(args));
  const files = yield* filesToRead("info", args.operands, readOptions.raw !== undefined, failures);
  const detail: Detail = {
    stats: args.has(STATS) || (args.option(IGNORE) !== undefined && !args.has(HISTOGRAM)),
    histogram: args.has(HISTOGRAM),
    ignore: args.option(IGNORE),
  };
  const json = args.has(JSON_OUTPUT) ? new JsonArray() : undefined;
  const print = (description: Description): Effect.Effect<void, IoError> =>
    reporter.print(
      json ? json.element(descriptionAsJson(description, detail, reporter)) : descriptionAsText(description, detail),
    );

  for (const file of files) {
    const failure = yield* describeFile(file, readOptions, detail, reporter, print);
    if (!failure) continue;
    failures.report(failure);
    if (json) yield* reporter.print(json.element({ file, error: reporter.asJson(findingOf(failure), file) }));
  }
  if (json) yield* reporter.print(json.end());
});

/** Prints each image whose header can be read, and gives the failure that ended the file early, if any. */
const describeFile = Effect.fnUntraced(function* (
  file: string,
  readOptions: ReadOptions,
  detail: Detail,
  reporter: Reporter,
  print: (description: Description) => Effect.Effect<void, IoError>,
): Effect.fn.Return<IoError | BadFile | undefined, IoError> {
  const measure = detail.stats || detail.histogram ? yield* measurer(readOptions, detail) : undefined;
  const warnings: Warning[] = [];
  const onWarning = (warning: Warning): void => {
    warnings.push(warning);
    reporter.warn(warning, file);
  };
  let current: Omit<Description, "alone" | "warnings"> | undefined;

  // An image is printed when the next begins, because only then is it known what follows it.
  const printCurrent = (last: boolean): Effect.Effect<void, IoError> => {
    if (!current) return Effect.void;
    const { index } = current;
    const own = warnings.splice(0, warnings.findLastIndex(({ imageIndex }) => imageIndex <= index) + 1);
    return print({ ...current, alone: last && index === 0, warnings: own });
  };
  const begin = (facts: Pick<Description, "facts" | "stats">): Effect.Effect<void, IoError> =>
    Effect.map(printCurrent(false), () => void (current = { file, ...facts, index: (current?.index ?? -1) + 1 }));

  const read = withImages(
    file,
    { ...readOptions, onWarning },
    reporter,
    (events, format) =>
      drain(events, (event): Effect.Effect<void, IoError | LimitExceeded> => {
        if (event._tag === "Header") return begin({ facts: factsOf(event.header, format) });
        if (!measure || !current || event._tag !== "Rows") return Effect.void;
        const image = current;
        return Effect.map(measure(event, image.index), (stats) => void (current = { ...image, stats }));
      }),
  );
  const failure = yield* Effect.match(read, { onSuccess: () => undefined, onFailure: inFile(file) });
  if (failure?._tag === "IoError" && isClosedPipe(failure)) return yield* failure;
  yield* printCurrent(true);
  return failure;
});

/** Takes rows, and gives the figures with the last of an image. A header alone claims no memory. */
const measurer = Effect.fnUntraced(function* (readOptions: ReadOptions, options: StatsOptions) {
  const { histogramBytes, StatsMeter } = yield* Effect.promise(() => import("../../../measure/statistics/stats.ts"));
  const limits = resolveLimits(readOptions.limits);
  const floats = new RowGatherer();
  let meter: StatsMeter;
  return (
    event: RowsEvent<PictureHeader, Values>,
    imageIndex: number,
  ): Effect.Effect<Measures | undefined, LimitExceeded> => {
    const { header, y, count, data } = event;
    const place = { offset: 0, imageIndex };
    if (data instanceof Float32Array) {
      // Their median needs them all.
      const excess = excessOf(header, limits, true);
      if (excess) return Effect.fail(excess(place));
      const all = count === header.height ? data : floats.add(event);
      return Effect.succeed(all instanceof Float32Array ? floatStats({ ...header, data: all }, options) : undefined);
    }
    const required = histogramBytes(header);
    if (required > limits.image) {
      return Effect.fail(limitExceeded(limits, "image", place, `a histogram of ${header.channels} channels`, required));
    }
    if (y === 0) meter = new StatsMeter(header, options);
    meter.add(data);
    return Effect.succeed(isLastBatch(event) ? meter.result() : undefined);
  };
});
