/** The pictures in a snapshot, in any format that the command reads. */

import * as Effect from "effect/Effect";
import { type Opened, type ReadError, readPictures } from "../../formats/read.ts";
import { STREAMING_CODECS } from "../../convert/codecs.ts";
import type { ReadOptions } from "../../image/read_options.ts";
import type { Snapshot, Written } from "../protocol.ts";
import { type CannotOpen, chunksOf } from "./file_bytes.ts";

export type Failure = ReadError | CannotOpen;

/** `options` replace those of the snapshot. */
export function openSnapshot(
  file: Snapshot,
  options: ReadOptions,
  offset = 0,
): Effect.Effect<Opened<Failure>, Failure> {
  return readPictures(
    chunksOf(file, offset),
    { ...file.options, size: file.size - offset, offersRaw: true, ...options },
    STREAMING_CODECS,
  );
}

export function writtenHeader(file: Snapshot): Effect.Effect<Written | undefined> {
  return Effect.gen(function* () {
    const { events } = yield* openSnapshot(file, {
      override: undefined,
      raw: undefined,
      offersRaw: false,
      holds: "header",
    });
    let event = yield* events;
    while (event && event._tag !== "Header") event = yield* events;
    if (!event) return undefined;
    const { width, height, maxval, magic } = event.header;
    return { width, height, maxval, magic };
  }).pipe(Effect.orElseSucceed(() => undefined));
}
