import * as Effect from "effect/Effect";
import { decodeText } from "../../../bytes/bytes.ts";
import { clip, quote } from "../../../bytes/text.ts";
import {
  type DecodeError,
  InvalidSample,
  type Nonconforming,
  SampleOutOfRange,
  TruncatedRaster,
} from "../../../errors/errors.ts";
import type { Place } from "../../../errors/place.ts";
import { describeSample, pixelOf } from "../../../image/channels.ts";
import { type DecodedHeader, imageBytes, imageSamples, sampleBytes, type Samples } from "../../../image/image.ts";
import { limitExceeded } from "../../../image/limits.ts";
import type { Input } from "../../../parser/input.ts";
import { binaryPlace, textPlace } from "../../../parser/places.ts";
import { withinHeaderLimit } from "../../context.ts";
import { isPbm, isPlain, rawRowBytes } from "../../formats.ts";
import { filler } from "../../grammar/comments.ts";
import type { PlainJudge, RasterError, RawJudge } from "../../raster/raster.ts";
import { PIECE_LENGTH } from "../../raster/words.ts";
import { NO_FINAL_NEWLINE, RASTER_COMMENT, SIGNED_SAMPLE } from "../departures.ts";
import type { SampleMistake } from "../mistake.ts";
import { outOfRange } from "../samples.ts";
import { cutShort } from "../truncation.ts";
import type { Examination } from "./examination.ts";
import type { Tallied } from "./findings.ts";
import { isBinary, isSample, mistakeIn, type Word, wordOf } from "./word.ts";

/** Turns the faults that a raster's reader meets into errors, or, in repair mode, into samples. */
export class RasterJudge implements RawJudge, PlainJudge {
  readonly #case: Examination;
  readonly #header: DecodedHeader;
  readonly #bitmap: boolean;
  readonly judgesEveryWord: boolean;
  /** `Findings.count` has declined the word at the cursor. */
  #uncounted = false;

  constructor(examination: Examination) {
    this.#case = examination;
    this.#header = examination.reading.header;
    this.#bitmap = isPbm(this.#header.magic);
    this.judgesEveryWord = examination.reading.fractions === true;
  }

  get input(): Input {
    return this.#case.input;
  }

  sawBytes(rows: Uint8Array): void {
    this.#case.witness.seeBytes(rows, this.#header.maxval);
  }

  sawSamples(samples: Samples): void {
    this.#case.witness.seeSamples(samples, this.#header.maxval);
  }

  examine(index: number): Effect.Effect<void, Nonconforming> {
    return Effect.flatMap(this.#case.examine(index), () => this.#case.mendHarmless());
  }

  place(length: number): Effect.Effect<Place> {
    return textPlace(this.#case.context.input, this.input.offset, length);
  }

  comments(): Effect.Effect<void, RasterError> {
    const { context } = this.#case;
    return Effect.andThen(
      context.findings.depart("RasterComment", RASTER_COMMENT, this.place(1)),
      Effect.suspend(() => Effect.asVoid(withinHeaderLimit(context, () => filler(this.input), "a run of comments"))),
    );
  }

  endsAbruptly(): Effect.Effect<void, RasterError> {
    return this.#case.context.findings.depart("NoFinalNewline", NO_FINAL_NEWLINE, this.place(1));
  }

  isFault(text: string): boolean {
    return !isSample(this.#wordOf(text));
  }

  skim(text: string): number | undefined {
    const { findings } = this.#case.context;
    const word = this.#wordOf(text);
    if (isSample(word)) return isSigned(text) && findings.mode === "strict" ? undefined : this.#sample(word.value);
    const mistake = this.#mistakeIn(word);
    if (!this.#case.examined || (!mistake?.mend && isBinary(text))) return undefined;
    this.#uncounted = !findings.count(mistake);
    return this.#uncounted ? undefined : this.#guess(word, mistake);
  }

  word(text: string, found: { start: Uint8Array; place: Place; index: number }): Effect.Effect<number, RasterError> {
    const { findings } = this.#case.context;
    const word = this.#wordOf(text);
    if (isSample(word)) {
      const sign = isSigned(text)
        ? findings.depart("SignedSample", SIGNED_SAMPLE, Effect.succeed(found.place))
        : Effect.void;
      return Effect.as(sign, this.#sample(word.value));
    }
    const mistake = this.#mistakeIn(word);
    const error = this.#sampleError(word, decodeText(found.start), found.index, found.place);
    // Listing each "word" of binary data would help nobody.
    if (!mistake?.mend && (isBinary(text) || text.length >= PIECE_LENGTH)) return Effect.fail(error);
    const counted = !this.#uncounted && findings.count(mistake);
    this.#uncounted = false;
    return Effect.as(counted ? Effect.void : this.#report(mistake, error), this.#guess(word, mistake));
  }

  aboveMaxval(value: number, index: number, at: number): Effect.Effect<void, RasterError> | undefined {
    const { input, findings } = this.#case.context;
    if (findings.count(outOfRange)) return undefined;
    const place = binaryPlace(input, this.#case.origin(at), sampleBytes(this.#header.maxval));
    return this.#report(outOfRange, this.#sampleError(this.#wordOf(`${value}`), `${value}`, index, place));
  }

  cutShort(index: number, at: number): Effect.Effect<void, RasterError> {
    const { context: { input, limits, findings }, reading: { plain, start } } = this.#case;
    const header = this.#header;
    const counts = plain
      ? { expected: imageSamples(header), actual: index, unit: "samples" as const }
      : { expected: rawRowBytes(header, header.magic) * header.height, actual: at - start, unit: "bytes" as const };
    const shortfall = { header, limits, index, counts };
    const located = plain ? this.place(1) : Effect.succeed(binaryPlace(input, this.#case.origin(at), 0));

    return Effect.flatMap(located, (bare): Effect.Effect<void, RasterError> => {
      const place = { ...bare, pixel: pixelOf(header, index) };
      const paddable = cutShort.evidence(shortfall);
      if (findings.mode === "repair" && !paddable) {
        const subject = `the raster is cut short; padding it to ${header.width}x${header.height}`;
        return Effect.fail(limitExceeded(limits, "image", place, subject, imageBytes(header)));
      }
      const error = new TruncatedRaster({
        ...place,
        ...counts,
        ...this.#case.explain(cutShort.explain(shortfall), paddable),
      });
      return findings.mode === "repair" ? this.#report(cutShort, error, cutShort.mend(shortfall)) : Effect.fail(error);
    });
  }

  #report<E extends DecodeError>(mend: Tallied | undefined, error: E, count = 1): Effect.Effect<void, E> {
    return this.#case.context.findings.report(this.#case.verdict?.hopeless ? undefined : mend, error, count);
  }

  #wordOf(text: string): Word {
    const word = wordOf(text, this.#header.maxval);
    // In a bitmap the `1` of `1.0` has already been read as a sample, so the `.0` must not become another.
    if (this.#bitmap && text[0] === ".") return { ...word, value: NaN, integer: false };
    if (!this.judgesEveryWord || Number.isNaN(word.value)) return word;
    return { text, value: Math.round(word.value * word.maxval), integer: true, maxval: word.maxval };
  }

  #mistakeIn(word: Word): SampleMistake | undefined {
    return word.text.length < PIECE_LENGTH ? mistakeIn(word) : undefined;
  }

  #sample(value: number): number {
    return this.#bitmap ? 1 - value : Math.abs(value);
  }

  /** Where there is no mend, only an audit reads on. It takes a word with a digit for a sample, and others for none. */
  #guess(word: Word, mistake: SampleMistake | undefined): number {
    if (mistake?.mend) return this.#sample(mistake.mend(word));
    return /\d/.test(word.text) && !(this.#bitmap && word.text[0] === ".") ? 0 : -1;
  }

  #sampleError(word: Word, token: string, index: number, place: Place): SampleOutOfRange | InvalidSample {
    const header = this.#header;
    const { maxval, magic } = header;
    const mistake = this.#mistakeIn(word);
    const range = word.value < 0 ? "is below 0" : `exceeds maxval ${maxval}`;
    const found = word.integer
      ? `sample ${clip(token)} ${this.judgesEveryWord ? "is outside 0..1" : range}`
      : `found ${quote(token)}; expected an integer from 0 to ${maxval}`;
    const rawMagic = isPlain(magic) ? `P${Number(magic[1]) + 3}` : magic;
    const { message, help } = mistake?.explain(word) ?? {
      message: "",
      help:
        `print each sample in decimal digits with whitespace after it; for samples written as bytes, use ${rawMagic}`,
    };
    const finding = { message: `${found} (${describeSample(header, index)})${message && `; ${message}`}`, help };
    const fields = {
      ...place,
      pixel: pixelOf(header, index),
      // A word of several pieces may have gone by before the picture was examined.
      ...this.#case.explain(finding, mistake?.mend !== undefined, token.length < PIECE_LENGTH),
    };
    return word.integer
      ? new SampleOutOfRange({ ...fields, value: word.value, maxval })
      : new InvalidSample({ ...fields, token });
  }
}

function isSigned(word: string): boolean {
  return word[0] === "+" || word[0] === "-";
}
