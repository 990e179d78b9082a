import * as Effect from "effect/Effect";
import { HASH, isDigit, isSpace, latin1, ZERO } from "../../bytes/bytes.ts";
import { batchRows } from "../../bytes/scratch.ts";
import { type DecodedHeader, imageSamples, MAX_MAXVAL, rowBytes, rowSamples, type Samples } from "../../image/image.ts";
import { textPlace } from "../../parser/places.ts";
import { END, peek } from "../../parser/primitives.ts";
import { isPbm } from "../formats.ts";
import { spaces } from "../grammar/comments.ts";
import type { Layout } from "./layout.ts";
import { type Scan, scanBits, scanDecimals } from "./plain_kernels.ts";
import type { PlainStop, RasterReader, RasterSource, Stop } from "./raster.ts";
import { awaitPiece, isMagicWord, PIECE_LENGTH, pieceLength, restOfLongWord } from "./words.ts";

/** The raster of P1, P2 or P3. */
export class PlainReader implements RasterReader {
  readonly #source: RasterSource;
  readonly #header: DecodedHeader;
  readonly #bitmap: boolean;
  /** No word is a sample as it stands. */
  readonly #scaled: boolean;
  /** No header can follow, so a magic number is just a wrong word. */
  readonly #isBare: boolean;
  readonly #scan: Scan = { index: 0, filled: 0 };
  /** Samples in earlier batches. */
  #done = 0;
  /** Samples of the last batch that are still at the front of the scratch buffer. */
  #given = 0;
  /** `repairQuietly` has refused the word at the cursor. It counts what it sees, so it must not be asked again. */
  #refused = false;
  /** The last sample was added by `put`, so what follows it has not been looked at. */
  #justPut = false;

  constructor({ header, scale, isBare = false }: Layout, source: RasterSource) {
    this.#source = source;
    this.#header = header;
    this.#bitmap = isPbm(header.magic);
    this.#isBare = isBare;
    this.#scaled = scale !== undefined;
  }

  /** After a stop: the samples of the row so far. */
  get partialRow(): Samples {
    return this.#samples(this.#scan.filled);
  }

  /** Adds one sample. After a stop, this is how a caller supplies the value of a word. */
  put(sample: number): void {
    this.#samples(this.#scan.filled + 1)[this.#scan.filled++] = sample;
    this.#justPut = true;
  }

  read(): Effect.Effect<Samples | Stop> {
    return Effect.gen(() => this.#read());
  }

  *#read(): Effect.fn.Return<Samples | Stop> {
    const scan = this.#scan;
    const row = rowSamples(this.#header);
    if (this.#given > 0) this.#samples(scan.filled).copyWithin(0, this.#given);
    scan.filled -= this.#given;
    this.#done += this.#given;
    this.#given = 0;

    while (true) {
      const last = this.#justPut && !this.#bitmap && this.#index === imageSamples(this.#header);
      this.#justPut = false;
      if (last && (yield* peek(this.#source.input)) === END) return { kind: "noFinalWhitespace", index: this.#index };
      this.#scanWindow();
      // Whole rows go out before anything that could wait or stop.
      if (scan.filled >= row) break;
      const stop = yield* this.#readOneWord();
      if (stop) return { ...stop, index: this.#index };
    }
    this.#given = scan.filled - scan.filled % row;
    const rows = this.#samples(this.#given);
    this.#source.watcher?.remember(rows);
    return rows;
  }

  get #index(): number {
    return this.#done + this.#scan.filled;
  }

  #samples(count: number): Samples {
    return this.#source.scratch.samples(this.#header.maxval, count);
  }

  /** Reads all that needs neither more input nor a stop. */
  #scanWindow(): void {
    const source = this.#source;
    const header = this.#header;
    const scan = this.#scan;
    const { input, shortcuts } = source;
    const lines = source.watcher?.lines;
    const batch = Math.min(batchRows(rowBytes(header)) * rowSamples(header), imageSamples(header) - this.#done);
    const target = this.#samples(Math.min(batch, scan.filled + input.available));

    while (!this.#refused) {
      if (this.#index === lines?.next) lines.look(input, source.file);
      const untilLook = (lines?.next ?? Infinity) - this.#done;
      const part = untilLook < target.length ? target.subarray(0, untilLook) : target;
      scan.index = input.index;
      if (this.#bitmap) scanBits(input.bytes, part, scan);
      else if (!this.#scaled) {
        const clamped = scanDecimals(input.bytes, part, header.maxval, scan, shortcuts?.onClamped && MAX_MAXVAL);
        shortcuts?.onClamped?.(clamped);
      }
      input.advance(scan.index - input.index);
      if (scan.filled === untilLook) continue;
      if (scan.filled === target.length) return;

      input.advanceWhile(isSpace);
      const length = pieceLength(input, this.#bitmap);
      if (length === 0 || length === input.available || length === PIECE_LENGTH) return;
      const word = latin1(input.bytes, input.index, input.index + length);
      if (isMagicWord(word)) return;
      const sample = this.#sampleOf(word) ?? shortcuts?.repairQuietly?.(word, this.#index);
      this.#refused = sample === undefined;
      if (sample === undefined) return;
      input.advance(length);
      if (sample >= 0) target[scan.filled++] = sample;
    }
  }

  /** Waits for the word at which `#scanWindow` ended, and reads it if it is a sample. */
  *#readOneWord(): Effect.fn.Return<PlainStop | undefined> {
    const { input, file } = this.#source;
    this.#refused = false;
    yield* spaces(input);
    const next = yield* peek(input);
    if (next === HASH) return { kind: "comment" };
    const length = yield* awaitPiece(input, this.#bitmap);
    const bytes = input.ahead(length).slice();
    let text = latin1(bytes);
    if (next === END || (isMagicWord(text) && !this.#isBare)) return { kind: "end" };

    // The manual sets no limit on leading zeros. The start of such a word cannot stay in memory, so note its place.
    const place = length === PIECE_LENGTH && /^[+-]?\d+$/.test(text)
      ? yield* textPlace(file, input.offset, length)
      : undefined;
    if (place) {
      input.advance(length);
      text = yield* restOfLongWord(input, text);
    }
    const sample = this.#sampleOf(text);
    if (sample === undefined) return { kind: "word", text, bytes, place };
    if (!place) input.advance(length);
    this.put(sample);
    return undefined;
  }

  #sampleOf(word: string): number | undefined {
    let value = 0;
    for (let i = 0; i < word.length; i++) {
      value = isDigit(word.charCodeAt(i)) ? 10 * value + word.charCodeAt(i) - ZERO : NaN;
    }
    if (this.#scaled || !(value <= this.#header.maxval)) return undefined;
    return this.#bitmap ? 1 - value : value;
  }
}
