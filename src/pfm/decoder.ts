/** The one PFM decoder. The rows are stored from the bottom, so it holds each image. */

import * as Effect from "effect/Effect";
import { decodeText, isSpace, latin1, LITTLE_ENDIAN, swapQuads, viewOf } from "../bytes/bytes.ts";
import { Scratch } from "../bytes/scratch.ts";
import type { Source } from "../bytes/source.ts";
import { plural, quote } from "../bytes/text.ts";
import { BadHeader, BadMagic, type LimitExceeded, REPAIR_HINT, TruncatedRaster } from "../errors/errors.ts";
import type { Place } from "../errors/place.ts";
import type { Warning } from "../errors/warnings.ts";
import { pixelOf } from "../image/channels.ts";
import type { FloatImage } from "../image/float_image.ts";
import { limitExceeded, type Limits, resolveLimits } from "../image/limits.ts";
import { flipRows } from "../image/samples.ts";
import { lookAhead } from "../parser/backtracking.ts";
import { limited } from "../parser/combinators.ts";
import { feed, type Input } from "../parser/input.ts";
import { barePlace, binaryPlace, textPlace, trailingData } from "../parser/places.ts";
import { takeWhile, upcoming } from "../parser/primitives.ts";
import { type PfmFault, type PfmHeader, pfmHeader } from "./grammar.ts";

/** An image as read from a PFM. */
export interface PfmImage extends FloatImage {
  /** The size of the header's scale factor, whose sign only gives the byte order. It has not been applied to `data`. */
  readonly scale: number;
  /** What was odd about the image. */
  readonly warnings: readonly Warning[];
}

/** Options of `decodePfm`. */
export interface PfmOptions {
  /** `repair` pads a raster that is cut short with zeros. The other two modes do not differ. */
  readonly mode?: "strict" | "lenient" | "repair";
  /** Bounds on memory. */
  readonly limits?: Limits;
}

/** Every way in which decoding a PFM can fail. A bad scale factor is a `BadHeader` whose field is `maxval`. */
export type PfmError = BadMagic | BadHeader | TruncatedRaster | LimitExceeded;

/** An image of floats comes whole. */
export interface FloatsEvent {
  readonly _tag: "Floats";
  readonly image: PfmImage;
  /** Of its raster. */
  readonly place: Place;
}

/** The images of an input, one after the other, as `ffmpeg -f image2pipe` writes them. */
export function decodePfmEvents<E = never>(
  bytes: Uint8Array | Source<Uint8Array, E>,
  options: PfmOptions & { readonly images?: number },
): Source<FloatsEvent, PfmError | E> {
  const limits = resolveLimits(options.limits);
  const { input, run } = feed(bytes);
  let finished = false;
  const step = Effect.fnUntraced(function* (): Effect.fn.Return<FloatsEvent | undefined, PfmError> {
    if (finished) return undefined;
    const header = yield* readHeader(input, limits);
    input.locator.leaveText();
    const place = barePlace(input);
    const { data, warnings } = yield* readRaster(input, header, options.mode === "repair");
    const next = latin1(yield* upcoming(3)(input));
    const another = /^P[Ff]\s/.test(next);
    if (next !== "" && !another && !/^\r?\n$/.test(next)) warnings.push(trailingData(input, "PFM"));
    finished = !another || ++input.item === options.images;
    return { _tag: "Floats", image: { ...header, scale: Math.abs(header.scale), data, warnings }, place };
  });
  return run(Effect.suspend(step));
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

const headerError = Effect.fnUntraced(function* (input: Input, { field, at }: PfmFault) {
  input.offset = at;
  const found = decodeText(yield* lookAhead(takeWhile((byte) => !isSpace(byte), 24))(input));
  const place = yield* textPlace(input, at, Math.max(found.length, 1));
  if (field === "magic") {
    const message = `found ${found === "" ? "nothing" : quote(found)}; expected PF or Pf, with which a PFM starts`;
    return yield* new BadMagic({ ...place, found, message, help: "for P1 to P7 use decode, and for PNG decodePng" });
  }
  const expected = field === "scale" ? "a number other than 0" : "a positive whole number";
  return yield* new BadHeader({
    ...place,
    field: field === "scale" ? "maxval" : field,
    found,
    message: `the ${field} is ${
      found === "" ? "missing" : quote(found)
    }; expected ${expected}, and whitespace after it`,
    help: 'write the header as in "PF\\n640 480\\n-1.0\\n", where -1.0 means little-endian floats',
  });
});

const readRaster = Effect.fnUntraced(function* (input: Input, header: PfmHeader, pads: boolean) {
  const { width, height, channels, scale } = header;
  const expected = 4 * width * height * channels;
  // The header's claim alone earns no memory.
  const raster = new Scratch(expected);
  let actual = 0;
  while (actual < expected && (yield* input.fill(1))) {
    const piece = input.between(input.offset, input.offset + expected - actual);
    raster.bytes(actual + piece.length).set(piece, actual);
    input.index += piece.length;
    actual += piece.length;
  }
  const warnings: Warning[] = [];
  if (actual < expected) {
    const stored = pixelOf({ ...header, maxval: 1 }, Math.floor(actual / 4));
    const place = { ...binaryPlace(input, input.offset, 0), pixel: { ...stored, y: height - 1 - stored.y } };
    const message = `the raster ends after ${actual} of ${expected} bytes (at pixel ${stored.x},${place.pixel.y})`;
    const help =
      "check that the writer finished, and that it wrote 4-byte floats: three a pixel under PF, one under Pf";
    if (!pads) {
      const fields = { expected, actual, unit: "bytes" as const, repairable: true };
      return yield* new TruncatedRaster({ ...place, ...fields, message, help: help + REPAIR_HINT });
    }
    raster.bytes(expected).fill(0, actual - actual % 4);
    const count = Math.ceil((expected - actual) / 4);
    warnings.push({
      _tag: "PaddedRaster",
      ...place,
      message: `padded ${plural(count, "sample")} with 0: ${message}`,
      help,
      count,
    });
  }
  const bytes = raster.bytes(expected);
  if (scale < 0 !== LITTLE_ENDIAN) swapQuads(viewOf(bytes));
  const data = new Float32Array(bytes.buffer, 0, expected / 4);
  flipRows({ height, data });
  return { data, warnings };
});
