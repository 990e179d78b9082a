/** What becomes of a stop in a raster: an error, or, if the mode allows, samples. */

import * as Effect from "effect/Effect";
import type {
  InvalidSample,
  LimitExceeded,
  Nonconforming,
  SampleOutOfRange,
  TruncatedRaster,
} from "../../errors/errors.ts";
import { imageSamples, indexAboveMaxval, rowSamples, sampleBytes, type Samples } from "../../image/image.ts";
import { paddingExcess } from "../../image/limits.ts";
import { filler } from "../../netpbm/grammar/comments.ts";
import { truncatedRaster } from "../../netpbm/grammar/raster_errors.ts";
import { PlainReader } from "../../netpbm/raster/plain_reader.ts";
import { isStop, type RawStop, type Stop } from "../../netpbm/raster/raster.ts";
import { RawReader } from "../../netpbm/raster/raw_reader.ts";
import { textPlace } from "../../parser/places.ts";
import { outOfRange } from "../mistakes/bad_samples.ts";
import { NO_FINAL_NEWLINE, RASTER_COMMENT } from "../mistakes/departures.ts";
import { wordOf } from "../mistakes/word.ts";
import { diagnosePlain, recoverWord, repairQuietly, sampleError } from "./bad_words.ts";
import { readComments } from "./context.ts";
import { explain } from "./explanations.ts";
import {
  allowShortcuts,
  countFault,
  diagnoseOnce,
  type FaultyImage,
  originOf,
  padAfter,
  reportFault,
} from "./faulty_image.ts";
import type { Tallied } from "./findings.ts";
import { rawPlace } from "./places.ts";

export type RasterError = TruncatedRaster | SampleOutOfRange | InvalidSample | LimitExceeded | Nonconforming;

const PADDED: Tallied = { tag: "PaddedRaster", did: (samples) => `padded ${samples} with black` };

/** Gets past a stop, and past any others, to the next whole rows. */
export const recoverRows: (image: FaultyImage, stop: Stop) => Effect.Effect<Samples, RasterError> =
  /* @__PURE__ */ Effect.fnUntraced(function* (image, first) {
    const { raster: { reader }, reading: { header } } = image;
    let result: Samples | Stop = first;
    while (isStop(result)) {
      let rows: Samples | undefined;
      if (result.kind === "rawRows" && reader instanceof RawReader) rows = yield* recoverRaw(image, reader, result);
      else if (reader instanceof PlainReader) rows = yield* recoverPlain(image, reader, result);
      if (rows && rows.length >= rowSamples(header)) return rows;
      if (rows) padAfter(image, rows);
      result = yield* image.raster.reader.read();
    }
    return result;
  });

const recoverRaw = /* @__PURE__ */ Effect.fnUntraced(
  function* (image: FaultyImage, reader: RawReader, stop: Stop & RawStop): Effect.fn.Return<Samples, RasterError> {
    const { samples, index, length } = stop;
    const { context: { findings }, reading: { header: { maxval } } } = image;
    const start = image.raster.source.input.offset;
    const size = sampleBytes(maxval);
    yield* diagnoseOnce(image, index);
    if (stop.cutShort) yield* endEarly(image, index + samples.length, start + length);
    for (let i = stop.firstTooLarge; i >= 0; i = indexAboveMaxval(samples, maxval, i + 1)) {
      if (!countFault(image, outOfRange)) {
        const place = yield* rawPlace(image.file, image.reading.start, originOf(image, start + i * size), size);
        const word = wordOf(`${samples[i]}`, maxval);
        yield* reportFault(image, outOfRange, sampleError(image, word, { token: word.text, index: index + i, place }));
      }
      findings.onRepairedSample?.(index + i, `${samples[i]}`);
      samples[i] = maxval;
    }
    reader.skip(length);
    return samples;
  },
);

/** Gives the samples of the last row if the raster ends here. Otherwise the reader can go on. */
const recoverPlain = /* @__PURE__ */ Effect.fnUntraced(
  function* (image: FaultyImage, reader: PlainReader, stop: Stop): Effect.fn.Return<Samples | undefined, RasterError> {
    const { context, file, raster: { source: { input } } } = image;
    const here = textPlace(file, input.offset);
    allowShortcuts(image, {
      repairQuietly(text, index): number | undefined {
        const sample = repairQuietly(image, text);
        if (sample !== undefined && sample >= 0) context.findings.onRepairedSample?.(index, text);
        return sample;
      },
    });
    if (stop.kind === "noFinalWhitespace") yield* context.findings.tolerate("NoFinalNewline", NO_FINAL_NEWLINE, here);
    if (stop.kind === "comment") {
      yield* context.findings.tolerate("RasterComment", RASTER_COMMENT, here);
      yield* readComments(context, () => filler(input));
    }
    if (stop.kind === "word") yield* recoverWord(image, reader, stop);
    if (stop.kind !== "end") return undefined;
    yield* diagnosePlain(image, reader, stop.index);
    yield* endEarly(image, stop.index, image.raster.source.input.offset);
    return reader.partialRow;
  },
);

/** Fails, unless the raster is to be padded. `index` samples were read, and it ends at the offset `end`. */
const endEarly = /* @__PURE__ */ Effect.fnUntraced(function* (image: FaultyImage, index: number, end: number) {
  const { context: { limits, findings }, reading, file } = image;
  const { header } = reading;
  const place = reading.plain
    ? yield* textPlace(file, end)
    : yield* rawPlace(file, reading.start, originOf(image, end), 0);
  const excess = paddingExcess(header, limits, index);
  const error = truncatedRaster(
    reading,
    { index, end, place },
    (found) => explain(image, found, { fixable: !excess, seenWhole: image.causes.length > 0, ofLength: true }),
  );
  if (findings.mode !== "repair") return yield* error;
  if (excess) return yield* excess({ ...place, pixel: error.pixel });
  yield* reportFault(image, PADDED, error, imageSamples(header) - index);
});
