import * as Effect from "effect/Effect";
import { HASH, isSpace, latin1 } from "../../bytes/bytes.ts";
import { batchRows, type Scratch } from "../../bytes/scratch.ts";
import { type DecodedHeader, imageSamples, rowBytes, rowSamples, type Samples } from "../../image/image.ts";
import { END, peek } from "../../parser/primitives.ts";
import { isPbm } from "../formats.ts";
import { spaces } from "../grammar/comments.ts";
import { type Scan, scanBits, scanDecimals } from "./plain_kernels.ts";
import type { PlainJudge, Raster, RasterError } from "./raster.ts";
import { awaitPiece, isMagicWord, PIECE_LENGTH, pieceLength, restOfLongWord } from "./words.ts";

/** The raster of P1, P2 or P3. */
export class PlainRaster implements Raster {
  readonly #judge: PlainJudge;
  readonly #header: DecodedHeader;
  readonly #scratch: Scratch;
  readonly #bitmap: boolean;
  readonly #scan: Scan = { index: 0, filled: 0 };
  /** Samples in earlier batches. */
  #done = 0;
  /** Samples of the last batch that are still at the front of the scratch buffer. */
  #lent = 0;
  /** The judge has declined to skim the word at the cursor, and must not be asked again. */
  #declined = false;
  #examined = false;

  constructor(judge: PlainJudge, header: DecodedHeader, scratch: Scratch) {
    this.#judge = judge;
    this.#header = header;
    this.#scratch = scratch;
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
    const rows = this.#samples(this.#lent);
    this.#judge.sawSamples(rows);
    return rows;
  }

  get #index(): number {
    return this.#done + this.#scan.filled;
  }

  #samples(count: number): Samples {
    return this.#scratch.samples(this.#header.maxval, count);
  }

  /** Reads all that needs neither more input nor a report. */
  #scanWindow(): void {
    const [judge, header, scan] = [this.#judge, this.#header, this.#scan];
    const { input, judgesEveryWord } = judge;
    const batch = Math.min(batchRows(rowBytes(header)) * rowSamples(header), imageSamples(header) - this.#done);
    const target = this.#samples(Math.min(batch, scan.filled + input.available));

    while (!this.#declined) {
      scan.index = input.index;
      if (this.#bitmap) scanBits(input.bytes, target, scan);
      else if (!judgesEveryWord) scanDecimals(input.bytes, target, header.maxval, scan);
      input.index = scan.index;
      if (scan.filled === target.length) return;

      while (input.available > 0 && isSpace(input.bytes[input.index])) input.index++;
      const length = pieceLength(input, this.#bitmap);
      if (length === 0 || length === input.available || length === PIECE_LENGTH) return;
      const word = latin1(input.bytes, input.index, input.index + length);
      if (isMagicWord(word)) return;
      const sample = judge.skim(word);
      this.#declined = sample === undefined;
      if (sample === undefined) return;
      input.index += length;
      if (sample >= 0) target[scan.filled++] = sample;
    }
  }

  /** Gets past whatever stopped `#scanWindow`. False if the raster ends here. */
  *#overcome(): Effect.fn.Return<boolean, RasterError> {
    const judge = this.#judge;
    const { input } = judge;
    this.#declined = false;
    yield* spaces(input);
    const next = yield* peek(input);
    if (next === HASH) return yield* Effect.as(judge.comments(), true);
    const length = yield* awaitPiece(input, this.#bitmap);
    const start = input.bytes.slice(input.index, input.index + length);
    const piece = latin1(start);
    if (next === END || isMagicWord(piece)) {
      yield* this.#examine(0);
      return yield* Effect.as(judge.cutShort(this.#index, input.offset), false);
    }
    // A long run of digits may yet turn out to be a sample.
    if (!this.#examined && (length < PIECE_LENGTH ? judge.isFault(piece) : !/^[+-]?\d+$/.test(piece))) {
      return yield* Effect.as(this.#examine(0), true);
    }
    yield* this.#readWord(start, piece);
    return true;
  }

  *#readWord(start: Uint8Array, piece: string): Effect.fn.Return<void, RasterError> {
    const judge = this.#judge;
    const { input } = judge;
    const long = start.length === PIECE_LENGTH;
    // Finding a place may wait for the end of its line, which a sound word must not.
    const skimmed = long || judge.isFault(piece) ? undefined : judge.skim(piece);
    const place = skimmed === undefined ? yield* judge.place(start.length) : undefined;
    input.index += start.length;
    const word = long ? yield* restOfLongWord(input, piece) : piece;
    if (long && judge.isFault(word)) yield* this.#examine(1);

    const sample = place ? yield* judge.word(word, { start, place, index: this.#index }) : skimmed ?? -1;
    if (sample >= 0) this.#samples(this.#scan.filled + 1)[this.#scan.filled++] = sample;
    const last = this.#index === imageSamples(this.#header);
    if (last && !this.#bitmap && (yield* peek(judge.input)) === END) yield* judge.endsAbruptly();
  }

  /** `passed` words have been read and are not yet samples. */
  #examine(passed: number): Effect.Effect<void, RasterError> {
    if (this.#examined) return Effect.void;
    this.#examined = true;
    this.#judge.sawSamples(this.#samples(this.#scan.filled));
    return this.#judge.examine(this.#index + passed);
  }
}
