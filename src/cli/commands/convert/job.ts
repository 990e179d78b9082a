/** Runs one job of `convert`: inputs, through its changes, into a sink, a batch of rows at a time. */

import * as Effect from "effect/Effect";
import type { PictureEvent } from "../../../any_format/read.ts";
import { repeatUntil } from "../../../bytes/eager.ts";
import { drain } from "../../../bytes/source.ts";
import type { Finding } from "../../../errors/diagnostic.ts";
import type { LimitExceeded } from "../../../errors/errors.ts";
import { type BadFile, inFile, type IoError } from "../../errors.ts";
import { type ImageEvents, noSuchFrame, startsImage, withImages } from "../../images/read_images.ts";
import { type ImageSink, withSink, type WriteError } from "../../images/write_images.ts";
import type { Reporter } from "../../report/reporter.ts";
import type { Job } from "./plan.ts";

/** How far raw input is read on, after a second frame that has no place, to learn whether it is frames at all. */
const RAW_FRAMES_TRIED = 64;

export function runJob(job: Job, reporter: Reporter): Effect.Effect<void, IoError | BadFile> {
  return withSink(job.destination, job.inputs, reporter, (sink) => copyAll(job, sink, reporter));
}

const copyAll = Effect.fnUntraced(
  function* ({ inputs, reading, frame, changes }: Job, sink: ImageSink, reporter: Reporter) {
    let seen = 0;
    for (const file of inputs) {
      const images = frame === undefined ? undefined : frame + 1 - seen;
      if (images === 0) return;
      const warn = (warning: Finding): void => reporter.warn(warning, file);
      const take = (event: PictureEvent): Effect.Effect<void, WriteError | LimitExceeded> => {
        if (startsImage(event)) seen++;
        return frame === undefined || frame === seen - 1 ? changes.push(event, seen - 1, sink, warn) : Effect.void;
      };
      const copied = withImages(
        file,
        { ...reading, images, holds: changes.holds ? "image" : "rows" },
        reporter,
        (events) =>
          Effect.tapError(
            drain(events, take),
            (error) => error._tag === "SeveralImages" && reading.raw ? readOn(events) : Effect.void,
          ),
      );
      yield* Effect.mapError(copied, inFile(file));
    }
    if (frame !== undefined && seen <= frame) return yield* noSuchFrame(inputs[inputs.length - 1], frame, seen);
  },
);

function readOn(events: ImageEvents): Effect.Effect<void, IoError | BadFile> {
  let frames = 0;
  return repeatUntil(() => events, (event) => !event || (startsImage(event) && ++frames === RAW_FRAMES_TRIED));
}
