/** The images of a file, whichever format its bytes turn out to be in. */

import * as Effect from "effect/Effect";
import type { FormatName } from "../../any_format/inputs.ts";
import { type Opened, type ReadOptions, readPictures } from "../../any_format/read.ts";
import type { Source } from "../../bytes/source.ts";
import { plural } from "../../bytes/text.ts";
import { withRemedies } from "../../errors/remedy_help.ts";
import type { Warning } from "../../errors/warnings.ts";
import type { PictureEvent } from "../../image/rows.ts";
import { BadFile, inFile, type IoError, NoSuchFrame } from "../errors.ts";
import { inputStatus, withInput } from "../host/input.ts";
import { extensionOf } from "../host/paths.ts";
import { displayName } from "../report/finding.ts";
import type { Reporter } from "../report/reporter.ts";
import { LAZY_CODECS } from "./codecs.ts";

export type ImageEvents = Source<PictureEvent, IoError | BadFile>;

/** Gives `use` the events of a file. Warnings go to the reporter, unless `options` has a use for them. */
export function withImages<A, E>(
  file: string,
  options: ReadOptions,
  reporter: Reporter,
  use: (events: ImageEvents, format: FormatName) => Effect.Effect<A, E>,
): Effect.Effect<A, E | IoError | BadFile> {
  return withInput(
    file,
    (chunks, size) =>
      Effect.flatMap(
        imagesIn(chunks, file, { ...options, size }, reporter),
        ({ events, format }) => use(events, format),
      ),
  );
}

export function imagesIn(
  chunks: Source<Uint8Array, IoError>,
  file: string,
  options: ReadOptions,
  reporter: Reporter,
): Effect.Effect<Opened<IoError | BadFile>, IoError | BadFile> {
  const { onWarning = (warning: Warning): void => reporter.warn(warning, file) } = options;
  const named = inFile(file);
  return Effect.mapBoth(
    readPictures(chunks, { ...options, onWarning, gzipped: extensionOf(file) === "gz" }, LAZY_CODECS),
    {
      onFailure: named,
      onSuccess({ events, format, verifyRest: rest }): Opened<IoError | BadFile> {
        // A pipe may never end.
        const verifyRest = rest && inputStatus(file)?.kind === "file" ? Effect.mapError(rest, named) : undefined;
        const shown = withProgress(Effect.mapError(events, named), file, reporter);
        return {
          format,
          verifyRest,
          events: verifyRest ? Effect.tap(shown, (event) => event ? Effect.void : verifyRest) : shown,
        };
      },
    },
  );
}

function withProgress(events: ImageEvents, file: string, reporter: Reporter): ImageEvents {
  let index = -1;
  return Effect.map(events, (event) => {
    if (event?._tag === "Header") index++;
    if (event?._tag !== "Rows") return event;
    const percent = Math.floor(100 * (event.y + event.count) / event.header.height);
    reporter.progress(() => `${displayName(file)}: ${index > 0 ? `image ${index}, ` : ""}${percent}%`);
    return event;
  });
}

export function noSuchFrame(file: string, frame: number, images: number): BadFile {
  const message = `you asked for --frame ${frame}, but the input has only ${plural(images, "image")}`;
  const last = { purpose: "use the last one", options: { frame: images - 1 } };
  return new BadFile({
    file,
    error: new NoSuchFrame(withRemedies({ message, help: "frames are counted from 0" }, [last])),
  });
}
