/** Runs one job of `convert`: inputs, through transforms, into a sink, a batch of rows at a time. */

import * as Effect from "effect/Effect";
import { drain } from "../../../bytes/source.ts";
import { hasAlpha, isOpaque } from "../../../image/channels.ts";
import type { Header } from "../../../image/image.ts";
import { isLastBatch, type RowEvent } from "../../../image/rows.ts";
import { type Pipeline, Planner } from "../../../transform/step.ts";
import { type BadFile, inFile, type IoError } from "../../errors.ts";
import { noSuchFrame, withImages } from "../../images/read_images.ts";
import { withSink, type WriteError } from "../../images/write_images.ts";
import type { Reporter } from "../../report/reporter.ts";
import type { Job } from "./plan.ts";

const ALPHA_COMPOSITED = {
  _tag: "AlphaComposited",
  message: "the output has no alpha channel, so the image was composited over the background",
  help: "write PNG or PAM to keep alpha, or choose the colour with --background",
};

export function runJob(job: Job, reporter: Reporter): Effect.Effect<void, IoError | BadFile> {
  const { inputs, reading, frame, changes, destination } = job;
  return withSink(
    destination,
    inputs,
    reporter,
    Effect.fnUntraced(function* (sink) {
      const planner = new Planner(changes.transforms);
      let seen = 0;
      let watchesAlpha = false;
      /** Absent while an image is being passed over. */
      let pipeline: Pipeline | undefined;

      const take = (event: RowEvent<Header>, file: string): Effect.Effect<void, WriteError> => {
        if (event._tag === "Rows" && pipeline) {
          if (watchesAlpha && !isOpaque(event.header, event.data)) {
            watchesAlpha = false;
            reporter.warn(ALPHA_COMPOSITED, file);
          }
          return sink.rows(pipeline.run(event.data), isLastBatch(event));
        }
        if (event._tag !== "Header") return Effect.void;
        const index = seen++;
        if (frame !== undefined && index !== frame) return Effect.void;
        watchesAlpha = changes.losesAlpha && hasAlpha(event.header);
        const header = { ...event.header, comments: changes.comments(event.header.comments ?? []) };
        return Effect.flatMap(Effect.fromResult(planner.plan(header)), (planned) => {
          pipeline = planned;
          return sink.begin(planned.header, index);
        });
      };

      for (const file of inputs) {
        const images = frame === undefined ? undefined : frame + 1 - seen;
        if (images === 0) return;
        const copied = withImages(
          file,
          { ...reading, images },
          reporter,
          (events) => drain(events, (event) => take(event, file)),
        );
        yield* Effect.mapError(copied, inFile(file));
      }
      if (frame !== undefined && seen <= frame) return yield* noSuchFrame(inputs[inputs.length - 1], frame, seen);
    }),
  );
}
