import * as Effect from "effect/Effect";
import { HASH, isDigit, isSpace, latin1 } from "../../bytes/bytes.ts";
import { batchRows } from "../../bytes/scratch.ts";
import type { Explanation } from "../../errors/place.ts";
import { type DecodedHeader, imageSamples, rowBytes, rowSamples, type Samples } from "../../image/image.ts";
import type { Input } from "../../parser/input.ts";
import { textPlace } from "../../parser/places.ts";
import { END, peek } from "../../parser/primitives.ts";
import { type Context, withinHeaderLimit } from "../context.ts";
import { isPbm } from "../formats.ts";
import { filler, spaces } from "../grammar/comments.ts";
import { NO_FINAL_NEWLINE, RASTER_COMMENT, SIGNED_SAMPLE } from "../mistakes/departures.ts";
import { REPAIR_HINT } from "../mistakes/inquiry/findings.ts";
import {
  isBinary,
  judge,
  judgeBit,
  PIECE_LENGTH,
  sampleError,
  squeeze,
  type Verdict,
  wordLength,
} from "../mistakes/samples.ts";
import { type Scan, scanBits, scanDecimals } from "./plain_kernels.ts";
import { cutShort, type Raster, type RasterError } from "./raster.ts";

/** The raster of P1, P2 or P3. */
export class PlainRaster implements Raster {
  readonly #context: Context;
  readonly #header: DecodedHeader;
  readonly #bitmap: boolean;
  readonly #scan: Scan = { index: 0, filled: 0 };
  /** Samples in earlier batches. */
  #done = 0;
  /** Samples of the last batch that are still at the front of the scratch buffer. */
  #lent = 0;
  /** The word at the cursor is a fault that `Findings.count` has declined. */
  #uncounted = false;

  constructor(context: Context, header: DecodedHeader) {
    this.#context = context;
    this.#header = header;
    this.#bitmap = isPbm(header.magic);
  }

  read(): Effect.Effect<Samples, RasterError> {
    return Effect.gen(() => this.#read());
  }

  *#read(): Effect.fn.Return<Samples, RasterError> {
    const scan = this.#scan;
    const row = rowSamples(this.#header);
    this.#samples(scan.filled).copyWithin(0, this.#lent);
    scan.filled -= this.#lent;
    this.#done += this.#lent;

    // Whole rows go out before anything that could wait or fail.
    for (this.#scanWindow(); scan.filled < row; this.#scanWindow()) {
      if (!(yield* this.#overcome())) return this.#samples(scan.filled);
    }
    this.#lent = scan.filled - scan.filled % row;
    return this.#samples(this.#lent);
  }

  #samples(count: number): Samples {
    return this.#context.scratch.samples(this.#header.maxval, count);
  }

  /** Reads all that needs neither more input nor a report. */
  #scanWindow(): void {
    const { input, findings } = this.#context;
    const header = this.#header;
    const scan = this.#scan;
    const batch = Math.min(batchRows(rowBytes(header)) * rowSamples(header), imageSamples(header) - this.#done);
    const target = this.#samples(Math.min(batch, scan.filled + input.available));

    while (!this.#uncounted) {
      scan.index = input.index;
      if (this.#bitmap) scanBits(input.bytes, target, scan);
      else scanDecimals(input.bytes, target, header.maxval, scan);
      input.index = scan.index;
      if (scan.filled === target.length) return;

      while (input.available > 0 && isSpace(input.bytes[input.index])) input.index++;
      const length = this.#wordLength();
      if (length === 0 || length === input.available || length === PIECE_LENGTH) return;
      const word = latin1(input.bytes, input.index, input.index + length);
      const verdict = this.#judge(word);
      if (isMagicWord(word) || (verdict.fault ? !verdict.mend && isBinary(word) : isSigned(word))) return;
      this.#uncounted = verdict.fault !== undefined && !findings.count(verdict.mend);
      if (this.#uncounted) return;
      input.index += length;
      if (verdict.sample !== undefined) target[scan.filled++] = verdict.sample;
    }
  }

  /** Gets past whatever stopped `#scanWindow`. False if the raster ends here. */
  *#overcome(): Effect.fn.Return<boolean, RasterError> {
    const { input, findings } = this.#context;
    yield* spaces(input);
    const next = yield* peek(input);
    if (next === HASH) {
      yield* findings.depart("RasterComment", RASTER_COMMENT, textPlace(input));
      yield* withinHeaderLimit(this.#context, filler, "a run of comments");
      return true;
    }
    const length = yield* this.#awaitWord();
    const bytes = input.bytes.slice(input.index, input.index + length);
    if (next === END || isMagicWord(latin1(bytes))) return yield* Effect.as(this.#cutShort(), false);
    yield* this.#readWord(bytes);
    return true;
  }

  /** Reads the word at the cursor, of which `bytes` are the first piece. */
  *#readWord(bytes: Uint8Array): Effect.fn.Return<void, RasterError> {
    const { input, findings } = this.#context;
    let word = latin1(bytes);
    const ordinary = bytes.length < PIECE_LENGTH && !isSigned(word) && !this.#judge(word).fault;
    const place = ordinary ? undefined : yield* textPlace(input, input.offset, bytes.length);
    input.index += bytes.length;
    if (bytes.length === PIECE_LENGTH) word = yield* restOfLongWord(input, word);
    const verdict = this.#judge(word);

    if (place && verdict.fault) {
      const found = { bytes, value: Number(word), verdict, place };
      const error = sampleError(this.#header, this.#done + this.#scan.filled, found);
      // Listing each "word" of binary data would help nobody.
      if (!verdict.mend && (isBinary(word) || word.length >= PIECE_LENGTH)) return yield* error;
      if (this.#uncounted || !findings.count(verdict.mend)) yield* findings.report(verdict.mend, error);
      this.#uncounted = false;
    } else if (place && isSigned(word)) {
      yield* findings.depart("SignedSample", SIGNED_SAMPLE, Effect.succeed(place));
    }
    if (verdict.sample !== undefined) this.#samples(this.#scan.filled + 1)[this.#scan.filled++] = verdict.sample;
    const last = this.#done + this.#scan.filled === imageSamples(this.#header);
    if (last && !this.#bitmap && (yield* peek(input)) === END) {
      yield* findings.depart("NoFinalNewline", NO_FINAL_NEWLINE, textPlace(input));
    }
  }

  #wordLength(): number {
    const { bytes, index } = this.#context.input;
    return this.#bitmap && isDigit(bytes[index]) ? 1 : wordLength(bytes, index);
  }

  #awaitWord(): Effect.Effect<number> {
    const { input } = this.#context;
    return this.#bitmap && isDigit(input.bytes[input.index]) ? Effect.succeed(1) : awaitPiece(input);
  }

  #judge(word: string): Verdict {
    return this.#bitmap ? judgeBit(word) : judge(word, this.#header.maxval);
  }

  #cutShort(): Effect.Effect<void, RasterError> {
    const [expected, actual] = [imageSamples(this.#header), this.#done + this.#scan.filled];
    return Effect.flatMap(textPlace(this.#context.input), (place) =>
      cutShort(this.#context, this.#header, {
        place,
        samples: actual,
        counts: { expected, actual, unit: "samples" },
        cause: shortfallCause(this.#header, expected, actual),
      }));
  }
}

function isSigned(word: string): boolean {
  return word[0] === "+" || word[0] === "-";
}

/** The next image has begun. */
function isMagicWord(word: string): boolean {
  return word.length === 2 && /p\d/i.test(word);
}

/** Waits until the window holds the end of the word at the cursor, or a whole piece of it. Gives that length. */
const awaitPiece = Effect.fnUntraced(function* (input: Input) {
  while (true) {
    const length = wordLength(input.bytes, input.index);
    if (length < input.available || length === PIECE_LENGTH || !(yield* input.fill(length + 1))) return length;
  }
});

/** Reads on through a word of any length, for as long as it could be a number. */
const restOfLongWord = Effect.fnUntraced(function* (input: Input, start: string) {
  let word = squeeze(start);
  for (let length = PIECE_LENGTH; length === PIECE_LENGTH && word.length < PIECE_LENGTH; input.index += length) {
    length = yield* awaitPiece(input);
    word = squeeze(word + latin1(input.bytes, input.index, input.index + length));
  }
  return word;
});

function shortfallCause(
  { magic, channels, maxval }: DecodedHeader,
  expected: number,
  actual: number,
): Explanation | undefined {
  if (channels === 3 && 3 * actual === expected) {
    return {
      message: "that is one sample a pixel",
      help: `write red, green and blue for each pixel, or use P2 for gray${REPAIR_HINT}`,
    };
  }
  if (actual + 1 !== expected || isPbm(magic) || maxval === 255 || maxval === 65535) return undefined;
  return {
    message: `if the header has no maxval, the first sample (${maxval}) was taken for it`,
    help: `write maxval, usually 255, after the height${REPAIR_HINT}`,
  };
}
