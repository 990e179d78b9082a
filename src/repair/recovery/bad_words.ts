/** What becomes of a word that is no sample. */

import * as Effect from "effect/Effect";
import { decodeText } from "../../bytes/bytes.ts";
import type { InvalidSample, Nonconforming, SampleOutOfRange } from "../../errors/errors.ts";
import { isPbm } from "../../netpbm/formats.ts";
import { badSample, type BadWord } from "../../netpbm/grammar/raster_errors.ts";
import type { PlainReader } from "../../netpbm/raster/plain_reader.ts";
import type { Stop } from "../../netpbm/raster/raster.ts";
import { PIECE_LENGTH, restOfLongWord } from "../../netpbm/raster/words.ts";
import { textPlace } from "../../parser/places.ts";
import { type BadSampleKind, badSampleKind, outOfRange } from "../mistakes/bad_samples.ts";
import { SIGNED_SAMPLE } from "../mistakes/departures.ts";
import { isBinary, isFractionOfBit, isSample, type Word, wordOf } from "../mistakes/word.ts";
import type { Reading } from "../reading.ts";
import { explain } from "./explanations.ts";
import {
  allowShortcuts,
  countFault,
  diagnoseOnce,
  type FaultyImage,
  isDiagnosed,
  repairLosslessly,
  reportFault,
} from "./faulty_image.ts";

type WordError = SampleOutOfRange | InvalidSample | Nonconforming;

/** At the first fault of a plain raster, finds its causes and makes the repair that loses nothing. */
export function diagnosePlain(
  image: FaultyImage,
  reader: PlainReader,
  index: number,
): Effect.Effect<void, Nonconforming> {
  if (isDiagnosed(image)) return Effect.void;
  image.raster.watcher.remember(reader.partialRow);
  return Effect.flatMap(diagnoseOnce(image, index), () => repairLosslessly(image));
}

/** The sample for a word that needs no report of its own, which is all but the first of its kind. */
export function repairQuietly(image: FaultyImage, text: string): number | undefined {
  const { context: { findings }, reading } = image;
  const word = wordIn(reading, text);
  if (isSample(word)) {
    return isSigned(text) && findings.mode === "strict" ? undefined : sampleFor(reading, word, undefined);
  }
  const kind = badSampleKind(word);
  if (!isDiagnosed(image) || (!kind?.repair && isBinary(text))) return undefined;
  return countFault(image, kind) ? sampleFor(reading, word, kind) : undefined;
}

export const recoverWord: (
  image: FaultyImage,
  reader: PlainReader,
  stop: Extract<Stop, { kind: "word" }>,
) => Effect.Effect<void, WordError> = /* @__PURE__ */ Effect.fnUntraced(function* (image, reader, stop) {
  const { context: { findings }, reading, raster: { source: { input } }, file } = image;
  const { bytes, index } = stop;
  const isRead = stop.place !== undefined;
  const isLong = bytes.length === PIECE_LENGTH;
  if (!isDiagnosed(image) && (!isSample(wordIn(reading, stop.text)) || (isLong && !isRead))) {
    yield* diagnosePlain(image, reader, index + Number(isRead));
    // A repair may have changed the text, so the reader looks at it again.
    if (!isRead) return;
  }

  // Finding a place may wait for the end of its line, which a word that needs no report must not.
  const quiet = !isLong && isSample(wordIn(reading, stop.text)) ? repairQuietly(image, stop.text) : undefined;
  const place = stop.place ?? (quiet === undefined ? yield* textPlace(file, input.offset, bytes.length) : undefined);
  if (!isRead) input.advance(bytes.length);
  const word = wordIn(reading, isLong && !isRead ? yield* restOfLongWord(input, stop.text) : stop.text);
  const kind = isSample(word) ? undefined : badSampleKind(word);

  if (place && isSample(word) && isSigned(word.text)) {
    yield* findings.tolerate("SignedSample", SIGNED_SAMPLE, Effect.succeed(place));
  } else if (place && !isSample(word)) {
    const error = sampleError(image, word, { token: decodeText(bytes), index, place });
    // Listing each "word" of binary data would help nobody.
    if (!kind?.repair && (isBinary(word.text) || word.text.length >= PIECE_LENGTH)) return yield* Effect.fail(error);
    if (!countFault(image, kind)) yield* reportFault(image, kind, error);
    // A render may have millions of such samples, and from now on they only need to be counted.
    if (kind === outOfRange && findings.mode === "repair" && !findings.onRepairedSample) {
      allowShortcuts(image, { onClamped: (count) => findings.count(outOfRange, count) });
    }
  }
  const sample = sampleFor(reading, word, kind);
  if (sample < 0) return;
  findings.onRepairedSample?.(index, word.text);
  reader.put(sample);
});

export function sampleError(
  image: FaultyImage,
  word: Word,
  where: Omit<BadWord, "integer">,
): SampleOutOfRange | InvalidSample {
  const kind = badSampleKind(word);
  const own = kind?.explain(word);
  return badSample(image.reading, { ...where, integer: word.integer ? word.value : undefined }, (found) => {
    const message = own?.message ? `${found.message}; ${own.message}` : found.message;
    // A word of several pieces may have gone by before the image was held.
    const seenWhole = where.token.length < PIECE_LENGTH;
    const about = { fixable: kind?.repair !== undefined, seenWhole, tooBright: word.value > word.maxval };
    return explain(image, { message, help: (own ?? found).help }, about);
  });
}

function wordIn({ header: { maxval, magic }, scale, signed }: Reading, text: string): Word {
  const word = wordOf(text, maxval);
  if (signed && word.value < 0) return { ...word, value: word.value + 256 };
  if (isFractionOfBit(text, magic)) return { ...word, value: NaN, integer: false };
  return !scale || Number.isNaN(word.value)
    ? word
    : { text, value: Math.round(word.value * scale), integer: true, maxval };
}

/** Where there is no repair, only an audit reads on. It takes a word with a digit for a sample, and skips others. */
function sampleFor({ header: { magic } }: Reading, word: Word, kind: BadSampleKind | undefined): number {
  const value = isSample(word) ? Math.abs(word.value) : kind?.repair?.(word);
  if (value !== undefined) return isPbm(magic) ? 1 - value : value;
  return /\d/.test(word.text) && !isFractionOfBit(word.text, magic) ? 0 : -1;
}

function isSigned(word: string): boolean {
  return word[0] === "+" || word[0] === "-";
}
