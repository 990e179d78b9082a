/** The images of a file, whichever format its bytes turn out to be in. */

import * as Effect from "effect/Effect";
import { drain, type Source } from "../../bytes/source.ts";
import type { Warning } from "../../errors/warnings.ts";
import type { Code, ReadOptions } from "../../formats/code.ts";
import type { FileFormat } from "../../formats/formats.ts";
import { type InputFile, readPictures } from "../../formats/read.ts";
import { type Listener, listenTo } from "../../image/notes.ts";
import type { PictureEvent } from "../../image/rows.ts";
import { type BadFile, inFile, type IoError } from "../errors.ts";
import { inputStatus, withInput } from "../host/input.ts";
import { extensionOf } from "../host/paths.ts";
import { displayName } from "../report/finding.ts";
import type { Reporter } from "../report/reporter.ts";
import { CODE } from "./code_on_demand.ts";

export type ImageEvents = Source<PictureEvent, IoError | BadFile>;

/** How to read a file, and who is told of its findings. */
interface Reading extends ReadOptions, Listener {
  readonly code?: Code;
}

interface OpenImages {
  readonly format: FileFormat;
  readonly events: ImageEvents;
  /** Reads on to the checksum of a gzipped file, for a caller that needs no more events. */
  readonly verifyRest?: Effect.Effect<void, IoError | BadFile>;
}

/** Gives `use` the events of a file. Warnings go to the reporter, unless `options` has a use for them. */
export function withImages<A, E>(
  file: string,
  options: Reading,
  reporter: Reporter,
  use: (events: ImageEvents, format: FileFormat) => Effect.Effect<A, E>,
): Effect.Effect<A, E | IoError | BadFile> {
  return withInput(
    file,
    (bytes, size) =>
      Effect.flatMap(
        imagesIn({ bytes, size }, file, options, reporter),
        ({ events, format }) => use(events, format),
      ),
  );
}

export function imagesIn(
  input: InputFile<IoError>,
  file: string,
  options: Reading,
  reporter: Reporter,
): Effect.Effect<OpenImages, IoError | BadFile> {
  const { onWarning = (warning: Warning): void => reporter.warn(warning, file), onNote, code = CODE } = options;
  const named = inFile(file);
  return Effect.mapBoth(
    readPictures({ ...input, gzipped: extensionOf(file) === "gz" }, options, code),
    {
      onFailure: named,
      onSuccess({ events, format, rest }): OpenImages {
        const reported = (source: typeof events): ImageEvents =>
          Effect.mapError(listenTo(source, { onWarning, onNote }), named);
        // A pipe may never end.
        const verifyRest = rest && inputStatus(file)?.kind === "file"
          ? drain(reported(rest), () => Effect.void)
          : undefined;
        const shown = withProgress(reported(events), file, reporter);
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
