/** The one JPEG decoder. It holds the file and the whole picture. */

import * as Effect from "effect/Effect";
import { asBytes, latin1 } from "../bytes/bytes.ts";
import { Scratch } from "../bytes/scratch.ts";
import { type Source, unbatch } from "../bytes/source.ts";
import { COPY_AGAIN, damageOf } from "../errors/damage.ts";
import { BadMagic, type LimitExceeded, withRepairHint } from "../errors/errors.ts";
import { type Mode, resolveMode } from "../errors/mode.ts";
import { type Place, placeOf } from "../errors/place.ts";
import type { Warning } from "../errors/warnings.ts";
import type { Header } from "../image/image.ts";
import { excessOf, limitExceeded, type Limits, resolveLimits } from "../image/limits.ts";
import { batchesOf, type RowEvent, rowNumberer } from "../image/rows.ts";
import { withoutAlpha } from "../image/samples.ts";
import { feed, type Input } from "../parser/input.ts";
import { trailingData } from "../parser/places.ts";
import { type Pipeline, planPipeline } from "../transform/pipeline.ts";
import { type Step, transformsOf } from "../transform/step.ts";
import { mirror, rotate } from "../transform/turn.ts";
import { BadJpeg } from "./errors.ts";
import { type JpegFrame, readMarkers, unsupportedKind } from "./markers.ts";
import { unpack } from "./mozjpeg.ts";

/** Options of `decodeJpeg`. */
export interface JpegOptions {
  /** `repair` keeps what can be read of a damaged file. The other two modes do not differ. */
  readonly mode?: Mode;
  /** Limits on memory. They are checked before any pixel is decoded. */
  readonly limits?: Limits;
}

export type JpegError = BadJpeg | LimitExceeded;

/** Up to this many pixels, repair fills in a picture however little of it is there. */
const FILLED_FREELY = 2 ** 24;

export function decodeJpegEvents<E = never>(
  bytes: Uint8Array | Source<Uint8Array, E>,
  options: JpegOptions,
): Source<RowEvent<Header>, JpegError | E> {
  const [limits, repairs] = [resolveLimits(options.limits), resolveMode(options.mode) === "repair"];
  const { input, run } = feed(bytes);
  let finished = false;
  return unbatch(
    run(Effect.suspend(() => finished ? Effect.undefined : (finished = true, decodeFile(input, limits, repairs)))),
  );
}

/** For a file that was taken for a JPEG by its first three bytes. With no header behind them, it is no image at all. */
export function decodeSupposedJpeg<E>(
  chunks: Source<Uint8Array, E>,
  options: JpegOptions,
): Source<RowEvent<Header>, JpegError | BadMagic | E> {
  return Effect.mapError(
    decodeJpegEvents(chunks, options),
    (error) =>
      error instanceof BadJpeg && error.offset === 0
        ? new BadMagic({
          ...placeOf(error),
          message: error.message,
          help: error.help,
          found: "\xff\xd8\xff",
          detected: "JPEG",
        })
        : error,
  );
}

const decodeFile = /* @__PURE__ */ Effect.fnUntraced(function* (
  input: Input,
  limits: Required<Limits>,
  repairs: boolean,
): Effect.fn.Return<Iterable<RowEvent<Header>>, JpegError> {
  input.locator.leaveText();
  const placeAt = (offset: number): Place => ({ offset, imageIndex: 0 });
  // A header that claims too much is refused before the rest is read.
  yield* input.fill(Math.min(limits.header, limits.image));
  const claimed = readMarkers(input.ahead(limits.header)).frame;
  const excess = (frame: JpegFrame): LimitExceeded | undefined =>
    excessOf({ ...frame, maxval: 255 }, limits, true)?.(placeAt(frame.offset));
  const early = claimed && excess(claimed);
  if (early) return yield* early;
  if (yield* input.fill(limits.image + limits.header)) {
    return yield* limitExceeded(limits, "image", placeAt(0), "the JPEG file");
  }

  const file = input.ahead();
  const damaged = (offset: number, what: string, repairable = false): BadJpeg =>
    new BadJpeg({ ...placeAt(offset), ...withRepairHint(damageOf("JPEG", what), repairable) });
  if (latin1(file.subarray(0, 3)) !== "\xff\xd8\xff") {
    return yield* new BadJpeg({
      ...placeAt(0),
      message: "the input does not start as a JPEG does",
      help: COPY_AGAIN,
    });
  }
  const markers = readMarkers(file);
  const { frame, scan, end } = markers;
  if (!frame) return yield* damaged(0, "it has no header that gives its size");
  if (scan === undefined) return yield* damaged(end ?? file.length, "it ends before its pixels");
  const refusal = excess(frame) ?? unsupported(frame);
  if (refusal) return yield* refusal;
  const { width, height, channels } = frame;
  // Each block of 8 x 8 pixels takes at least one bit, so a few bytes cannot ask for much memory.
  if (width * height > Math.max(512 * (file.length - scan), FILLED_FREELY)) {
    return yield* damaged(scan, `it has far too little data for ${width}x${height} pixels`);
  }

  const { rgba, fault } = yield* unpack(file.subarray(0, end));
  const words = fault && lowerFirst(fault);
  if (rgba?.length !== 4 * width * height) {
    return yield* damaged(scan, words ?? "the decoder stopped, perhaps because it ran out of memory");
  }
  const [offset, what] = end === undefined ? [file.length, "it is cut short"] : [scan, words];
  if (what && !repairs) return yield* damaged(offset, what, true);
  const warnings: Warning[] = what
    ? [{ _tag: "PaddedRaster", ...placeAt(offset), ...damageOf("JPEG", what), count: 1 }]
    : [];
  input.seek(end ?? file.length);
  if (input.available > 0) {
    warnings.push({
      ...trailingData(input, "JPEG"),
      help: "the picture is complete; phones often add previews or video there",
    });
  }
  const header = { width, height, channels, maxval: 255, comments: [] };
  const upright = yield* Effect.fromResult(
    planPipeline(header, transformsOf(uprightSteps(markers.orientation, limits))),
  );
  return eventsOf(header, rgba, upright, warnings);
});

function lowerFirst(text: string): string {
  return text.replace(/^[A-Z](?=[a-z])/, (letter) => letter.toLowerCase());
}

function unsupported(frame: JpegFrame): BadJpeg | undefined {
  const kind = unsupportedKind(frame);
  return kind === undefined ? undefined : new BadJpeg({
    offset: frame.offset,
    imageIndex: 0,
    message: `this JPEG has ${kind}, which is not supported`,
    help: "convert it first: magick FILE -colorspace sRGB FILE.ppm",
  });
}

/** For the EXIF orientations from 1 to 8. */
function uprightSteps(orientation = 1, limits: Required<Limits>): Step<LimitExceeded>[] {
  const degrees = [0, 0, 180, 180, 270, 90, 90, 270][orientation - 1] ?? 0;
  return [...[2, 4, 5, 7].includes(orientation) ? [mirror] : [], rotate(degrees, { limits })];
}

function* eventsOf(
  stored: Header,
  rgba: Uint8Array,
  { header, push }: Pipeline,
  warnings: Warning[],
): Generator<RowEvent<Header>> {
  const [numbered, scratch] = [rowNumberer(header), new Scratch()];
  yield { _tag: "Header", header };
  for (const warning of warnings) yield { _tag: "Warning", warning };
  for (const rows of batchesOf({ ...stored, channels: 4 }, rgba)) {
    const samples = withoutAlpha(rows, stored.channels, scratch.bytes(rows.length / 4 * stored.channels));
    for (const turned of push(samples)) yield numbered(asBytes(turned));
  }
}
