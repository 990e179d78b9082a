/** Walks the chunks of one PNG: hands on its image data, and keeps what the others say. */

import * as Effect from "effect/Effect";
import * as Result from "effect/Result";
import { latin1, NO_BYTES } from "../bytes/bytes.ts";
import { repeatUntil } from "../bytes/eager.ts";
import { Scratch } from "../bytes/scratch.ts";
import { linesOf, quote } from "../bytes/text.ts";
import { Corrupt, type Zlib } from "../bytes/zlib/zlib.ts";
import type { LimitExceeded } from "../errors/errors.ts";
import type { Explanation, Place } from "../errors/place.ts";
import type { Warning, WarningTag } from "../errors/warnings.ts";
import { limitExceeded, type Limits } from "../image/limits.ts";
import { Input } from "../parser/input.ts";
import { upcoming } from "../parser/primitives.ts";
import { ChunkReader } from "./chunk_reader.ts";
import { commentIn, isTextChunk, KEYWORD } from "./comments.ts";
import { BadPng, damaged } from "./errors.ts";
import { type Ihdr, ihdr, signature } from "./grammar.ts";

export type PngError = BadPng | LimitExceeded;

/** The chunks that give samples their meaning, and the most of each that can matter. */
const COLOR_CHUNKS = new Map([["PLTE", 3 * 256], ["tRNS", 256], ["sBIT", 4]]);

export class PngStructure {
  readonly ihdr: Ihdr;
  readonly colorChunks: Map<string, Uint8Array> = new Map();
  readonly comments: string[] = [];
  /** Where the image data starts. Before that is known, where the PNG does. */
  dataPlace: Place;
  /** IEND has been read. */
  ended = false;
  readonly #input: Input;
  readonly #limits: Required<Limits>;
  readonly #zlib: Zlib;
  readonly #data = new Scratch();
  readonly #warnings = new Map<WarningTag, Warning>();
  #filled = 0;
  #textBytes = 0;
  #hasData = false;
  /** Image data has been handed on, and with it the header. */
  #streaming = false;
  /** An IDAT that has been read in part. */
  #open: ChunkReader | undefined;

  /** Reads the signature and IHDR. */
  static readonly open: (input: Input, limits: Required<Limits>, zlib: Zlib) => Effect.Effect<PngStructure, BadPng> =
    Effect
      .fnUntraced(function* (input, limits, zlib) {
        const start = { offset: input.offset, imageIndex: input.item };
        yield* Effect.mapError(signature(input), () =>
          new BadPng({
            ...start,
            message: "the input does not start with the eight bytes of a PNG signature",
            help: "check that this is a PNG, and that it was copied as binary data rather than as text",
          }));
        const chunk = yield* ChunkReader.next(input, zlib.crc32);
        if (chunk.type !== "IHDR") return yield* damaged(chunk.place, "it does not start with an IHDR chunk");
        const body = (yield* chunk.body(14)) ?? NO_BYTES;
        const fields = yield* Effect.mapError(ihdr(new Input(body)), (what) => damaged(chunk.place, what));
        return new PngStructure(input, limits, zlib, fields, chunk.place);
      });

  private constructor(input: Input, limits: Required<Limits>, zlib: Zlib, fields: Ihdr, place: Place) {
    this.#input = input;
    this.#limits = limits;
    this.#zlib = zlib;
    this.ihdr = fields;
    this.dataPlace = place;
  }

  /** The next `most` bytes of image data, or all up to IEND. They are on loan until the next call. */
  readData(most: number): Effect.Effect<Uint8Array, PngError> {
    return Effect.suspend(() => {
      this.#filled = 0;
      this.#data.bytes(Math.min(most, this.#input.available));
      const read = repeatUntil(() => this.#step(most), () => this.ended || this.#filled === most);
      return Effect.mapEager(read, () => {
        this.#streaming = true;
        return this.#data.bytes(this.#filled);
      });
    });
  }

  /** Counts a warning. The first of its kind is the one that is shown. */
  warn(_tag: WarningTag, place: Place, explanation: Explanation, count = 1): void {
    const first = this.#warnings.get(_tag) ?? { _tag, ...place, ...explanation, count: 0 };
    this.#warnings.set(_tag, { ...first, count: first.count + count });
  }

  ignore(type: string, place: Place, reason: string): void {
    this.warn("IgnoredChunk", place, {
      message: `a ${type} chunk was ignored, because ${reason}`,
      help: "the pixels are whole; if the chunk matters, get the file again or write it anew",
    });
  }

  get warnings(): Warning[] {
    return [...this.#warnings.values()];
  }

  #step(most: number): Effect.Effect<void, PngError> {
    if (this.ended) return Effect.void;
    if (this.#open) return this.#gather(this.#open, most);
    return Effect.flatMapEager(ChunkReader.next(this.#input, this.#zlib.crc32), (chunk) => {
      if (chunk.type !== "IDAT") return Effect.gen(() => this.#readOther(chunk));
      if (!this.#hasData) this.dataPlace = chunk.place;
      this.#hasData = true;
      return this.#gather(chunk, most);
    });
  }

  #gather(chunk: ChunkReader, most: number): Effect.Effect<void, BadPng> {
    const read = chunk.read(most - this.#filled, (piece) => {
      this.#data.bytes(this.#filled + piece.length).set(piece, this.#filled);
      this.#filled += piece.length;
    });
    return Effect.flatMapEager(read, () => {
      this.#open = chunk.left > 0 ? chunk : undefined;
      return this.#open ? Effect.void : Effect.mapEager(chunk.close(), () => {});
    });
  }

  *#readOther(chunk: ChunkReader): Effect.fn.Return<void, PngError> {
    const { type, place } = chunk;
    const comment = isTextChunk(type) && chunk.length >= KEYWORD.length &&
      latin1(yield* upcoming(KEYWORD.length)(this.#input)) === KEYWORD;
    // The keyword and the fields after it do not count against the limit.
    const room = this.#limits.header - this.#textBytes;
    const body = yield* chunk.body(comment ? room + 256 : COLOR_CHUNKS.get(type) ?? 0);
    if (!body) return this.ignore(type, place, "its checksum is wrong");

    if (type === "IEND") {
      this.ended = true;
      if (!this.#hasData) return yield* damaged(place, "it has no image data");
    } else if (type === "acTL") {
      this.warn("AnimatedPng", place, {
        message: "the PNG is animated, and only its still image was read",
        help: "for every frame, use ffmpeg -i FILE -f image2pipe -c:v ppm -",
      });
    } else if (comment && this.#streaming) {
      this.warn("IgnoredChunk", place, {
        message: "a comment after the pixels of a large PNG was not kept, because the header had been handed on",
        help: "the pixels are whole; decodePng reads such a comment",
      });
    } else if (comment) {
      const text = body.length < chunk.length
        ? Result.fail(new Corrupt("", true))
        : commentIn(this.#zlib, type, body, room);
      if (Result.isFailure(text) && !text.failure.tooLong) return this.ignore(type, place, "its text does not inflate");
      if (Result.isFailure(text) || (this.#textBytes += text.success.length + 1) > this.#limits.header) {
        return yield* limitExceeded(this.#limits, "header", place, "the text of the comments");
      }
      for (const line of linesOf(text.success)) this.comments.push(line);
    } else if (COLOR_CHUNKS.has(type)) {
      if (this.#streaming) this.ignore(type, place, "it comes after the pixels");
      else if (!this.colorChunks.has(type)) this.colorChunks.set(type, body);
    } else if (chunk.critical && type !== "IHDR") {
      return yield* damaged(place, `it needs the unknown chunk ${quote(type)}`);
    }
  }
}
