/** Runs one job of `convert`: inputs, through its changes, into a sink, a batch of rows at a time. */

import * as Effect from "effect/Effect";
import * as Result from "effect/Result";
import { drain, drainIterable } from "../../../bytes/source.ts";
import { printable } from "../../../bytes/text.ts";
import type { Finding } from "../../../errors/diagnostic.ts";
import { isAnswered } from "../../../errors/remedy.ts";
import { leavesDataUnread, type Warning } from "../../../errors/warnings.ts";
import type { Extra } from "../../../image/extras.ts";
import type { PictureEvent } from "../../../image/rows.ts";
import { type BadFile, inFile, IoError } from "../../errors.ts";
import { inputFinder } from "../../host/same_file.ts";
import { holdsOneImage } from "../../images/destination.ts";
import { type ImageEvents, noSuchFrame, withImages } from "../../images/read_images.ts";
import { type ImageSink, withSink, type WriteError } from "../../images/write_images.ts";
import type { Reporter } from "../../report/reporter.ts";
import type { Job } from "./plan.ts";

/** How far raw input is read on, after a second frame that has no place, to learn whether it is frames at all. */
const RAW_FRAMES_TRIED = 64;

export function runJob(job: Job, reporter: Reporter): Effect.Effect<void, IoError | BadFile> {
  return withSink(job.destination, job.inputs, reporter, (sink) => copyAll(job, sink, reporter));
}

const copyAll = Effect.fnUntraced(
  function* (
    { inputs, readOptions, frame, recipe, changes, destination, force, keepsOldFile }: Job,
    sink: ImageSink,
    reporter: Reporter,
  ) {
    const { path } = destination;
    // A command that wants one picture from a row of JPEGs must keep working, so it gets the first, with a warning.
    const takesOneJpeg = frame === undefined && holdsOneImage(destination);
    let seen = 0;
    const inputsAt = inputFinder(inputs);
    for (const file of inputs) {
      const images = frame === undefined ? undefined : frame + 1 - seen;
      if (images === 0) return;
      const before = seen;
      const warn = (warning: Finding): void => reporter.warn(warning, file);
      const isProtected = (): boolean => !force && typeof path === "string" && inputsAt(path).includes(file);
      let losesData = false;
      const onWarning = (warning: Warning): void => {
        losesData ||= (leavesDataUnread(warning) || warning._tag === "StrayText") && isProtected();
        if (!isAnswered(warning.remedies, recipe)) warn(warning);
      };
      const onExtra = (extra: Extra): void => {
        if (keepsOldFile && isProtected()) sink.keepOldFileFor(extra);
      };
      const take = (event: PictureEvent): Effect.Effect<void, WriteError> => {
        if (event._tag === "Header") seen++;
        if (frame !== undefined && frame !== seen - 1) return Effect.void;
        const changed = changes.push(event, { imageIndex: seen - 1 - before, warn });
        if (Result.isFailure(changed)) return Effect.fail(changed.failure);
        return drainIterable(changed.success, (each) => sink.push(each, seen - 1));
      };
      const copied = withImages(
        file,
        { ...readOptions, images, takesOneJpeg, onWarning, onExtra, warnsOfFiller: isProtected },
        reporter,
        (events) =>
          Effect.tapError(
            drain(events, take),
            (error) => error._tag === "SeveralImages" && readOptions.raw ? readOn(events) : Effect.void,
          ),
      );
      yield* Effect.mapError(copied, inFile(file));
      if (losesData) {
        return yield* new IoError({
          message: `${printable(String(path))} was not replaced, because the data that was not read would be lost`,
          help: "write to another file; or, to replace it anyway, pass --force",
        });
      }
    }
    if (frame !== undefined && seen <= frame) return yield* noSuchFrame(inputs[inputs.length - 1], frame, seen);
  },
);

function readOn(events: ImageEvents, frames = 0): Effect.Effect<void, IoError | BadFile> {
  if (frames === RAW_FRAMES_TRIED) return Effect.void;
  return Effect.flatMap(
    events,
    (event) => event ? readOn(events, frames + Number(event._tag === "Header")) : Effect.void,
  );
}
