/** Runs one job of `convert`: inputs, through its changes, into a sink, a batch of rows at a time. */

import * as Effect from "effect/Effect";
import { drain } from "../../../bytes/source.ts";
import { printable } from "../../../bytes/text.ts";
import { Changes } from "../../../convert/changes.ts";
import { flagsAsText } from "../../../convert/remedy_flags.ts";
import type { Finding } from "../../../errors/diagnostic.ts";
import type { Warning } from "../../../errors/warnings.ts";
import type { Labels } from "../../../image/image.ts";
import type { Note } from "../../../image/notes.ts";
import { isAnswered } from "../../../transform/recipe.ts";
import { type BadFile, inFile, IoError } from "../../errors.ts";
import { inputFinder } from "../../host/same_file.ts";
import { type ImageEvents, withImages } from "../../images/read_images.ts";
import { type ImageSink, withSink } from "../../images/write_images.ts";
import type { Reporter } from "../../report/reporter.ts";
import type { Job } from "./plan.ts";

/** How far raw input is read on, after a second frame that has no place, to learn whether it is frames at all. */
const RAW_FRAMES_TRIED = 64;

export function runJob(job: Job, reporter: Reporter): Effect.Effect<void, IoError | BadFile> {
  return withSink(job.destination, job.inputs, reporter, (sink) => copyAll(job, sink, reporter));
}

const copyAll = Effect.fnUntraced(
  function* ({ inputs, readOptions, options, runner, destination, force }: Job, sink: ImageSink, reporter: Reporter) {
    const { path } = destination;
    const changes = new Changes(runner, options.frame);
    const inputsAt = inputFinder(inputs);
    for (const file of inputs) {
      if (changes.wanted === 0) return;
      const warn = (warning: Finding): void => reporter.warn(warning, file);
      const isProtected = (): boolean => !force && typeof path === "string" && inputsAt(path).includes(file);
      const noteTrim = ({ trimmed }: Labels): void => {
        if (!trimmed) return;
        const image = changes.index > 0 ? ` of image ${changes.index}` : "";
        reporter.noteAbout(file, "--trim", `--trim${image} is the same as ${flagsAsText({ crop: trimmed })}`);
      };
      let losesData = false;
      const onWarning = (warning: Warning): void => {
        losesData ||= (warning.unread || warning._tag === "StrayText") && isProtected();
        if (!isAnswered(warning.remedies, options)) warn(warning);
      };
      const onNote = (note: Note): void => {
        if (note.kind === "leftover" && isProtected()) onWarning(note.warning);
        if (note.kind === "extra" && !options.strip && isProtected()) sink.keepOldFileFor(note.extra);
      };
      const copied = withImages(
        file,
        { ...readOptions, images: changes.wanted, onWarning, onNote },
        reporter,
        (events) =>
          Effect.tapError(
            drain(changes.of(events, warn), (event) => {
              if (event._tag === "Header") noteTrim(event.header);
              return sink.push(event, changes.index);
            }),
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
    yield* Effect.mapError(Effect.fromResult(changes.end()), inFile(inputs[inputs.length - 1]));
  },
);

function readOn(events: ImageEvents, frames = 0): Effect.Effect<void, IoError | BadFile> {
  if (frames === RAW_FRAMES_TRIED) return Effect.void;
  return Effect.flatMap(
    events,
    (event) => event ? readOn(events, frames + Number(event._tag === "Header")) : Effect.void,
  );
}
