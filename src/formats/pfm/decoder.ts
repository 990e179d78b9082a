/** The one PFM decoder. The rows are stored from the bottom, so it holds each image. */

import * as Effect from "effect/Effect";
import { decodeText, halfFloatAt, HASH, isSpace, latin1, LITTLE_ENDIAN, swapQuads, viewOf } from "../../bytes/bytes.ts";
import { Scratch } from "../../bytes/scratch.ts";
import { type Source, unbatch } from "../../bytes/source.ts";
import { looksLikeMessage, plural, quote, WORDS_EVIDENCE } from "../../bytes/text.ts";
import { BadHeader, BadMagic, type LimitExceeded, Nonconforming, TruncatedRaster } from "../../errors/errors.ts";
import { placeOf } from "../../errors/place.ts";
import { REPAIR } from "../../errors/remedy.ts";
import { adviceOf, withRemedies, withRepair } from "../../errors/remedy_help.ts";
import { type Warning, warningOf } from "../../errors/warnings.ts";
import { pixelOf } from "../../image/channels.ts";
import { EventQueue } from "../../image/event_queue.ts";
import type { FloatImage } from "../../image/float_image.ts";
import type { PictureHeader } from "../../image/image.ts";
import { limitExceeded, type Limits, paddingExcess, resolveLimits } from "../../image/limits.ts";
import type { DecoderEvent } from "../../image/notes.ts";
import { type PictureEvent, rowNumberer } from "../../image/rows.ts";
import { flipRows } from "../../image/samples.ts";
import { lookAhead } from "../../parser/backtracking.ts";
import { limited } from "../../parser/combinators.ts";
import { feed, type Input } from "../../parser/input.ts";
import { barePlace, binaryPlace, textPlace, trailingData } from "../../parser/places.ts";
import { takeWhile, upcoming } from "../../parser/primitives.ts";
import type { ReadOptions } from "../code.ts";
import { PFM_START } from "../formats.ts";
import { commentInHeader, doubts, isSwapped, MOST_GROWTH, otherByteOrder, otherLayout } from "./doubts.ts";
import { type PfmFault, type PfmHeader, pfmHeader } from "./grammar.ts";

/** An image as read from a PFM. */
export interface PfmImage extends FloatImage {
  /**
   * The scale factor of the header, without its sign, which only gives the byte order. It has not been applied to
   * `data`.
   */
  readonly scale: number;
  /** The warnings about the image. */
  readonly warnings: readonly Warning[];
}

/** All the errors of decoding a PFM. */
export type PfmError = BadMagic | BadHeader | TruncatedRaster | LimitExceeded | Nonconforming;

/** Each image is a header, its warnings, and one batch with all its rows, which the caller may keep. */
export function decodePfmEvents<E = never>(
  bytes: Uint8Array | Source<Uint8Array, E>,
  options: ReadOptions,
): Source<DecoderEvent, PfmError | E> {
  const findings = new EventQueue<PictureEvent>();
  const images = decodePfmImages(bytes, options, findings.noteBrokenRule);
  return findings.mergedInto(unbatch(Effect.map(images, (image): PictureEvent[] | undefined => {
    if (!image) return undefined;
    const { data, warnings, ...fields } = image;
    const header: PictureHeader = { ...fields, maxval: 1, floats: true };
    return [
      { _tag: "Header", header },
      ...warnings.map((warning) => ({ _tag: "Warning", warning } as const)),
      rowNumberer(header)(data),
    ];
  })));
}

/** The images of an input, one after the other, as `ffmpeg -f image2pipe` writes them. */
export function decodePfmImages<E = never>(
  bytes: Uint8Array | Source<Uint8Array, E>,
  options: ReadOptions,
  onBrokenRule?: (error: Nonconforming) => void,
): Source<PfmImage, PfmError | E> {
  const limits = resolveLimits(options.limits);
  const { input, run } = feed(bytes);
  const repairs = options.mode === "repair";
  let finished = false;
  const step = Effect.fnUntraced(function* (): Effect.fn.Return<PfmImage | undefined, PfmError> {
    if (finished) return undefined;
    const start = barePlace(input);
    const header = yield* input.holding(() =>
      Effect.tap(readHeader(input, limits), () => {
        const comment = options.mode === "strict" ? input.between(start.offset, input.offset).indexOf(HASH) : -1;
        if (comment < 0) return Effect.void;
        return Effect.map(textPlace(input, start.offset + comment), (place) => onBrokenRule?.(commentInHeader(place)));
      })
    );
    input.locator.leaveText();
    if (header.doubtful > 0 && !(yield* endsExactly(input, header))) input.advance(header.doubtful);
    const little = options.byteOrder === undefined ? header.scale < 0 : options.byteOrder === "little";
    const { data, warnings } = yield* readRaster(input, header, little, limits, repairs);
    const next = latin1(yield* upcoming(4)(input));
    const another = PFM_START.test(next);
    if (next !== "" && !another && !/^\r?\n$/.test(next)) warnings.push(yield* readSurplus(input, header, repairs));
    if (header.size === 4 && !options.byteOrder && isSwapped(data)) {
      const words = otherByteOrder(little);
      const fields = { field: "scale", found: `${header.scale}`, repairable: true } as const;
      if (!repairs) return yield* new BadHeader({ ...start, ...fields, ...words });
      swapQuads(viewOf(data));
      warnings.push(warningOf("SwappedBytes", start, { message: `repaired: ${words.message}`, help: adviceOf(words) }));
    }
    finished = !another || ++input.item === options.images;
    const { width, height, channels, scale } = header;
    return { width, height, channels, scale: Math.abs(scale), data, warnings: [...doubts(header, start), ...warnings] };
  });
  return run(Effect.suspend(step));
}

/** For data after a raster that is no image. It fails if that data shows that the header is wrong. */
const readSurplus = /* @__PURE__ */ Effect.fnUntraced(function* (input: Input, header: PfmHeader, repairs: boolean) {
  const warning = trailingData(input, "PFM");
  const start = input.offset;
  const isMessage = looksLikeMessage(latin1(yield* upcoming(WORDS_EVIDENCE)(input)));
  const most = start + (MOST_GROWTH - 1) * rasterBytes(header);
  while (input.offset <= most && (yield* input.fill(1))) input.advance(input.available);
  const isCounted = !isMessage && input.offset <= most;
  const layout = isCounted && otherLayout(header, rasterBytes(header) + input.offset - start);
  if (!layout) return warning;
  if (repairs) return { ...warning, ...layout };
  const words = withRemedies(layout, [{ ...REPAIR, purpose: "read only what the header describes" }]);
  return yield* new Nonconforming({ ...placeOf(warning), ...words, rule: "TrailingData", repairable: true });
});

function rasterBytes({ width, height, channels, size }: PfmHeader): number {
  return size * width * height * channels;
}

/** Whether a raster that starts at the cursor ends at the end of input or at the next image. */
function endsExactly(input: Input, header: PfmHeader): Effect.Effect<boolean> {
  const length = rasterBytes(header);
  return Effect.map(
    input.fill(length + 4),
    () =>
      input.available === length ||
      PFM_START.test(latin1(input.between(input.offset + length, input.offset + length + 4))),
  );
}

function readHeader(input: Input, limits: Required<Limits>): Effect.Effect<PfmHeader, PfmError> {
  const start = barePlace(input);
  const tooLong = (): Effect.Effect<never, LimitExceeded> =>
    Effect.fail(limitExceeded(limits, "header", start, "the header"));
  const parsed = input.holding(() =>
    Effect.catchTag(limited(pfmHeader, limits.header, tooLong)(input), "PfmFault", (fault) => headerError(input, fault))
  );
  return Effect.flatMap(parsed, (header) => {
    const { width, height, channels } = header;
    const row = 4 * width * channels;
    if (row > limits.row) return limitExceeded(limits, "row", start, `a row of ${width} pixels`, row);
    if (row * height <= limits.image) return Effect.succeed(header);
    return limitExceeded(limits, "image", start, `a ${width}x${height} PFM`, row * height);
  });
}

const headerError = /* @__PURE__ */ Effect.fnUntraced(function* (input: Input, { field, at }: PfmFault) {
  input.seek(at);
  const found = decodeText(yield* lookAhead(takeWhile((byte) => !isSpace(byte), 24))(input));
  const place = yield* textPlace(input, at, Math.max(found.length, 1));
  if (field === "magic") {
    const message = `found ${found === "" ? "nothing" : quote(found)}; a PFM must start with PF or Pf`;
    return yield* new BadMagic({ ...place, found, message, help: "for P1 to P7 use decode, and for PNG decodePng" });
  }
  const expected = field === "scale" ? "a number other than 0" : "a positive whole number";
  return yield* new BadHeader({
    ...place,
    field,
    found,
    message: `the ${field} is ${
      found === "" ? "missing" : quote(found)
    }; expected ${expected}, and whitespace after it`,
    help: 'write the header as in "PF\\n640 480\\n-1.0\\n", where -1.0 means little-endian floats',
  });
});

const readRaster = /* @__PURE__ */ Effect.fnUntraced(
  function* (input: Input, header: PfmHeader, little: boolean, limits: Required<Limits>, pads: boolean) {
    const { width, height, channels, size } = header;
    const expected = rasterBytes(header);
    // A header may be wrong, so memory grows only with the bytes that arrive.
    const raster = new Scratch(expected);
    let actual = 0;
    while (actual < expected && (yield* input.fill(1))) {
      const piece = input.read(expected - actual);
      raster.bytes(actual + piece.length).set(piece, actual);
      actual += piece.length;
    }
    const warnings: Warning[] = [];
    if (actual < expected) {
      const stored = pixelOf({ ...header, maxval: 1 }, Math.floor(actual / size));
      const place = {
        ...binaryPlace(input, input.offset, 0, input.offset - actual),
        pixel: { ...stored, y: height - 1 - stored.y },
      };
      const message = `the raster ends after ${actual} of ${expected} bytes (at pixel ${stored.x},${place.pixel.y})`;
      const help = `check that your program finished, and that it wrote ${
        plural(header.channels, `${size}-byte float`)
      } for each pixel`;
      const excess = paddingExcess({ ...header, maxval: 1, floats: true }, limits, actual / size);
      if (!pads) {
        const fields = { expected, actual, unit: "bytes" as const, repairable: !excess };
        return yield* new TruncatedRaster({ ...place, ...fields, ...withRepair({ message, help }, !excess) });
      }
      if (excess) return yield* excess(place);
      const count = Math.ceil((expected - actual) / size);
      const padded = `padded ${plural(count, "sample")} with 0: ${message}`;
      warnings.push(warningOf("PaddedRaster", place, { message: padded, help }, count));
    }
    const rows = Math.ceil(actual / (expected / height));
    const bytes = raster.bytes(rows * (expected / height)).fill(0, actual - actual % size);
    if (size === 4 && little !== LITTLE_ENDIAN) swapQuads(viewOf(bytes));
    const data = size === 4 ? new Float32Array(bytes.buffer, 0, bytes.length / 4) : fromHalves(viewOf(bytes), little);
    if (rows > 0) flipRows({ height: rows, data });
    if (rows === height) return { data, warnings };
    // The system gives no memory to rows that are never written.
    const padded = new Float32Array(width * height * channels);
    padded.set(data, padded.length - data.length);
    return { data: padded, warnings };
  },
);

function fromHalves(halves: DataView, littleEndian: boolean): Float32Array<ArrayBuffer> {
  const data = new Float32Array(halves.byteLength / 2);
  for (let i = 0; i < data.length; i++) data[i] = halfFloatAt(halves, 2 * i, littleEndian);
  return data;
}
