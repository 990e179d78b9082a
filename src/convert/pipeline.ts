/** The path from pictures to the bytes of a file, for the library and the viewer. The command has files in between. */

import * as Effect from "effect/Effect";
import { BUSY, withPauses } from "../bytes/pauses.ts";
import { expand, type Source, unbatch } from "../bytes/source.ts";
import { WRITERS } from "../formats/bundled_code.ts";
import type { FormatOptions } from "../formats/code.ts";
import type { FileFormat } from "../formats/formats.ts";
import type { Picture } from "../image/image.ts";
import { type PictureEvent, rowNumberer } from "../image/rows.ts";
import type { Capacity } from "../transform/capacity.ts";
import type { StageContext } from "../transform/pipeline.ts";
import type { RecipeError } from "../transform/step_options.ts";
import { StepRunner } from "../transform/step_runner.ts";
import { Changes, stepsFor } from "./changes.ts";
import type { NoSuchFrame, SeveralImages } from "./frame_errors.ts";
import type { ChangeOptions } from "./options.ts";
import { type OutputError, OutputFile } from "./output_file.ts";

export function changedEvents<E>(
  events: Source<PictureEvent, E>,
  options: ChangeOptions,
  capacity: Capacity,
  warn?: StageContext["warn"],
): Source<PictureEvent, RecipeError | NoSuchFrame | SeveralImages | E> {
  const changes = new Changes(new StepRunner(stepsFor(options, capacity)), options.frame);
  return Effect.tap(changes.of(events, warn), (event) => event ? Effect.void : Effect.fromResult(changes.end()));
}

/** Changes the pictures and writes them. The caller may keep each chunk, and none is empty. */
export function fileChunks<E>(
  events: Source<PictureEvent, E>,
  options: ChangeOptions & FormatOptions,
  target: FileFormat,
  warn?: StageContext["warn"],
): Source<Uint8Array<ArrayBuffer>, RecipeError | NoSuchFrame | OutputError | E> {
  const file = new OutputFile({ target, options }, WRITERS[target.family]);
  let imageIndex = (options.frame ?? 0) - 1;
  const chunks = expand(changedEvents(events, options, target, warn), (event) => {
    if (event?._tag === "Header") imageIndex++;
    return Effect.fromResult(file.push(event, imageIndex));
  });
  // Not `slice`: the chunk may be a view of a caller's Node `Buffer`, whose `slice` does not copy.
  return withPauses(Effect.map(chunks, (chunk) => chunk && (chunk.length > 0 ? new Uint8Array(chunk) : BUSY)));
}

export function eventsOfPictures<E>(pictures: Source<Picture, E>): Source<PictureEvent, E> {
  return unbatch(Effect.map(pictures, (picture): PictureEvent[] | undefined => {
    if (!picture) return undefined;
    const { data, ...header } = picture;
    return [{ _tag: "Header", header }, rowNumberer(header)(data)];
  }));
}
