/** The images of a file, whichever format its bytes turn out to be in. */

import * as Effect from "effect/Effect";
import { concat, latin1, NO_BYTES } from "../../bytes/bytes.ts";
import { expand, type Source } from "../../bytes/source.ts";
import { plural } from "../../bytes/text.ts";
import type { Warning } from "../../errors/warnings.ts";
import type { Header } from "../../image/image.ts";
import { eventsOf, type RowEvent } from "../../image/rows.ts";
import { decodeEvents, type DecoderOptions } from "../../netpbm/decoder.ts";
import { BadFile, type ImageError, inFile, type IoError, NoSuchFrame } from "../errors.ts";
import { withInput } from "../host/input.ts";
import { displayName } from "../report/diagnostic.ts";
import type { Reporter } from "../report/reporter.ts";

/** An image that was read from a PNG has no `magic`. */
export type ImageEvents = Source<RowEvent<Header>, IoError | BadFile>;

const PNG_START = "\x89PNG";

export function startsAsPng(start: Uint8Array): boolean {
  return latin1(start.subarray(0, PNG_START.length)) === PNG_START;
}

/** Gives `use` the events of a file. Warnings go to the reporter, unless `options` has a use for them. */
export function withImages<A, E>(
  file: string,
  options: DecoderOptions,
  reporter: Reporter,
  use: (events: ImageEvents) => Effect.Effect<A, E>,
): Effect.Effect<A, E | IoError> {
  const { onWarning = (warning: Warning): void => reporter.warn(warning, file) } = options;
  return withInput(file, (chunks) =>
    Effect.flatMap(
      eventsIn(chunks, { ...options, onWarning }),
      (events) => use(withProgress(Effect.mapError(events, inFile(file)), file, reporter)),
    ));
}

const eventsIn = Effect.fnUntraced(function* (
  chunks: Source<Uint8Array, IoError>,
  options: DecoderOptions & { onWarning: (warning: Warning) => void },
): Effect.fn.Return<Source<RowEvent<Header>, ImageError | IoError>, IoError> {
  // An audit is of conformance to the Netpbm manual, which no PNG has.
  if (options.headerless || options.audit) return decodeEvents(chunks, options);
  let start = NO_BYTES;
  while (start.length < PNG_START.length) {
    const chunk = yield* chunks;
    if (!chunk) break;
    start = start.length === 0 && chunk.length >= PNG_START.length ? chunk : concat([start, chunk]);
  }
  const unread = [start];
  const whole = Effect.suspend(() => unread.length > 0 ? Effect.succeed(unread.pop()) : chunks);
  if (!startsAsPng(start)) return decodeEvents(whole, options);

  const { decodePngs } = yield* Effect.promise(() => import("../../png/decode.ts"));
  return expand(decodePngs(whole, options), (image) => Effect.succeed(image ? eventsOf(image) : []));
});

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
  const message = `--frame ${frame} was asked for, but the input has only ${plural(images, "image")}`;
  const help = `frames are counted from 0, so the last is --frame ${images - 1}`;
  return new BadFile({ file, error: new NoSuchFrame({ message, help }) });
}
