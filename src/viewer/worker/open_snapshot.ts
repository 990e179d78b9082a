/** The pictures in a snapshot, in any format that the command reads. */

import * as Effect from "effect/Effect";
import type { Source } from "../../bytes/source.ts";
import { STREAMING_CODE } from "../../formats/bundled_code.ts";
import type { ReadOptions } from "../../formats/code.ts";
import type { FileFormat } from "../../formats/formats.ts";
import { type ReadError, readPictures } from "../../formats/read.ts";
import { type Listener, listenTo } from "../../image/notes.ts";
import type { PictureEvent } from "../../image/rows.ts";
import { bundledRecovery } from "../../repair/bundled_recovery.ts";
import type { RecoverySettings } from "../../repair/settings.ts";
import type { Snapshot, Written } from "../protocol.ts";
import { type CannotOpen, chunksOf } from "./file_bytes.ts";

export type Failure = ReadError | CannotOpen;

interface Reading extends ReadOptions, Listener {
  /** Where to start. */
  readonly offset?: number;
  readonly recovery?: RecoverySettings;
  /** The error is not shown, so it needs no remedy. To find a size for bare pixels would mean to read them all. */
  readonly dropsError?: boolean;
}

/** The options in `reading` replace those of the snapshot. */
export function openSnapshot(
  file: Snapshot,
  reading: Reading,
): Effect.Effect<{ readonly format: FileFormat; readonly events: Source<PictureEvent, Failure> }, Failure> {
  const { offset = 0, recovery, dropsError } = reading;
  const { gzipped, mayGrow } = file.options;
  const code = {
    ...STREAMING_CODE,
    readers: { ...STREAMING_CODE.readers, ...(dropsError && { unknown: undefined }) },
    recovery: bundledRecovery({ ...recovery, mayGrow }),
  };
  const input = { bytes: chunksOf(file, offset), size: file.size - offset, gzipped };
  return Effect.map(
    readPictures(input, { ...file.options, ...reading }, code),
    ({ format, events }) => ({ format, events: listenTo(events, reading) }),
  );
}

export function writtenHeader(file: Snapshot): Effect.Effect<Written | undefined> {
  return Effect.gen(function* () {
    const { events } = yield* openSnapshot(file, {
      override: undefined,
      raw: undefined,
      holds: "header",
      dropsError: true,
    });
    let event = yield* events;
    while (event && event._tag !== "Header") event = yield* events;
    if (!event) return undefined;
    const { width, height, maxval, magic } = event.header;
    return { width, height, maxval, magic };
  }).pipe(Effect.orElseSucceed(() => undefined));
}
