/** The errors for a raster that is not as the manual says. They tell what was found, and not why. */

import * as Effect from "effect/Effect";
import { decodeText } from "../../bytes/bytes.ts";
import { clip, quote } from "../../bytes/text.ts";
import { InvalidSample, SampleOutOfRange, TruncatedRaster } from "../../errors/errors.ts";
import type { Explanation, Place } from "../../errors/place.ts";
import { describeSample, pixelOf } from "../../image/channels.ts";
import { imageSamples, sampleBytes } from "../../image/image.ts";
import type { Input } from "../../parser/input.ts";
import { binaryPlace, textPlace } from "../../parser/places.ts";
import { rawRowBytes } from "../formats.ts";
import type { Layout } from "../raster/layout.ts";
import type { Stop } from "../raster/raster.ts";

/** Adds to what was found. Without one, an error has no cause and is not repairable. */
export type Explain = (found: Explanation) => Explanation & { readonly repairable: boolean };

const AS_FOUND: Explain = (found) => ({ ...found, repairable: false });

/** `index` samples were read, and the raster ends at the offset `end`. */
export function truncatedRaster(
  { header, plain, start }: Layout,
  { index, end, place }: { index: number; end: number; place: Place },
  explain: Explain = AS_FOUND,
): TruncatedRaster {
  const counts = plain
    ? { expected: imageSamples(header), actual: index, unit: "samples" as const }
    : { expected: rawRowBytes(header, header.magic) * header.height, actual: end - start, unit: "bytes" as const };
  const explanation = explain({
    message: `the raster ends after ${counts.actual} of ${counts.expected} ${counts.unit} ` +
      `(at ${describeSample(header, index)})`,
    help: "check that your program finished and closed the file, and that the width and height are right",
  });
  return new TruncatedRaster({ ...place, pixel: pixelOf(header, index), ...counts, ...explanation });
}

export interface BadWord {
  /** As it is shown. */
  readonly token: string;
  /** Its value, if it is an integer. */
  readonly integer: number | undefined;
  readonly index: number;
  readonly place: Place;
}

export function badSample(
  { header, scale }: Layout,
  { token, integer, index, place }: BadWord,
  explain: Explain = AS_FOUND,
): SampleOutOfRange | InvalidSample {
  const { maxval } = header;
  const found = integer === undefined
    ? `found ${quote(token)}; expected an integer from 0 to ${maxval}`
    : `sample ${clip(token)} ${
      scale && scale > 1 ? "is outside 0..1" : integer < 0 ? "is below 0" : `exceeds maxval ${maxval}`
    }`;
  const help = integer === undefined
    ? "print each sample in decimal digits, with whitespace after it"
    : `clamp colours to ${integer < 0 ? 0 : "maxval"} before writing them`;
  const explanation = explain({ message: `${found} (${describeSample(header, index)})`, help });
  const fields = { ...place, pixel: pixelOf(header, index), ...explanation };
  return integer === undefined
    ? new InvalidSample({ ...fields, token })
    : new SampleOutOfRange({ ...fields, value: integer, maxval });
}

/** The error for whatever has stopped a reader. */
export const errorAt: (
  input: Input,
  layout: Layout,
  stop: Exclude<Stop, { kind: "noFinalWhitespace" }>,
) => Effect.Effect<TruncatedRaster | SampleOutOfRange | InvalidSample> = /* @__PURE__ */ Effect.fnUntraced(
  function* (input, layout, stop) {
    const { index } = stop;
    if (stop.kind === "end") {
      return truncatedRaster(layout, { index, end: input.offset, place: yield* textPlace(input) });
    }
    if (stop.kind === "comment") {
      return badSample(layout, { token: "#", integer: undefined, index, place: yield* textPlace(input) });
    }
    if (stop.kind === "word") {
      const place = stop.place ?? (yield* textPlace(input, input.offset, stop.bytes.length));
      const integer = /^(\d+|-0*[1-9]\d*)$/.test(stop.text) ? Number(stop.text) : undefined;
      return badSample(layout, { token: decodeText(stop.bytes), integer, index, place });
    }
    const { samples, length, firstTooLarge, cutShort } = stop;
    const size = sampleBytes(layout.header.maxval);
    if (cutShort) {
      input.advance(length);
      const end = input.offset;
      return truncatedRaster(layout, {
        index: index + samples.length,
        end,
        place: binaryPlace(input, end, 0, layout.start),
      });
    }
    const integer = samples[firstTooLarge];
    input.advance(firstTooLarge * size);
    const place = binaryPlace(input, input.offset, size, layout.start);
    return badSample(layout, { token: `${integer}`, integer, index: index + firstTooLarge, place });
  },
);
