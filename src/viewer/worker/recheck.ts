/** Finds out which settings a new version of a file still needs. */

import * as Effect from "effect/Effect";
import { flagsOf } from "../../convert/remedy_flags.ts";
import { combined, type FileOptions, type Jobs, type Snapshot } from "../protocol.ts";
import { type Frame, FrameReader } from "./frame_reader.ts";
import { writtenHeader } from "./open_snapshot.ts";
import { measure } from "./sizing.ts";

export const recheck: (question: Jobs["recheck"]["question"]) => Effect.Effect<Jobs["recheck"]["answer"]> = Effect
  .fnUntraced(function* ({ file, settings }) {
    let waiting = oneByOne(settings);
    let needed: FileOptions | undefined;
    // The need for one setting may show only when the file is read with another.
    while (true) {
      const snapshot = { ...file, options: combined(file.options, needed ?? {}) };
      const frame = yield* new FrameReader(snapshot).read(false);
      const more = yield* Effect.filter(waiting, (setting) => isNeeded(setting, frame, snapshot));
      if (more.length === 0) return { needed, isComplete: frame.progress === undefined };
      needed = more.reduce(combined, needed ?? {});
      waiting = waiting.filter((setting) => !more.includes(setting));
    }
  });

function oneByOne({ raw, images, override = {}, ...others }: FileOptions): FileOptions[] {
  const { width, height, maxval } = override;
  const all: FileOptions[] = [
    { raw, images },
    { override: { width, height } },
    { override: { maxval } },
    ...Object.entries(others).map(([name, value]) => ({ [name]: value })),
  ];
  return all.filter((setting) => flagsOf(setting).length > 0);
}

/** A setting is needed if the page would offer it again, as a remedy or as the measured width. */
function isNeeded(setting: FileOptions, { notes }: Frame, file: Snapshot): Effect.Effect<boolean> {
  if (setting.raw) return Effect.succeed(notes.some(({ tag }) => tag === "BadMagic" || tag === "BadHeader"));
  const offered = notes.flatMap(({ remedies = [] }) => remedies.flatMap(({ options }) => flagsOf(options).map(String)));
  if (flagsOf(setting).every((flag) => offered.includes(String(flag)))) return Effect.succeed(true);
  const width = setting.override?.width;
  if (width === undefined) return Effect.succeed(false);
  return Effect.zipWith(
    writtenHeader(file),
    measure({ file }),
    (written, { widths }) => written !== undefined && written.width !== width && widths[0] === width,
  );
}
