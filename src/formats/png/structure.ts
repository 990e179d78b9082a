/** Walks the chunks of one PNG: hands on its image data, and keeps what the others say. */

import * as Effect from "effect/Effect";
import * as Result from "effect/Result";
import { latin1, viewOf } from "../../bytes/bytes.ts";
import { Scratch } from "../../bytes/scratch.ts";
import { linesOf, quote } from "../../bytes/text.ts";
import type { LimitExceeded } from "../../errors/errors.ts";
import type { Explanation, Place } from "../../errors/place.ts";
import { withRepair } from "../../errors/remedy_help.ts";
import { type Warning, warningOf, type WarningTag, type WarningWords } from "../../errors/warnings.ts";
import { limitExceeded, type Limits } from "../../image/limits.ts";
import type { Extra } from "../../image/notes.ts";
import { Input } from "../../parser/input.ts";
import { upcoming } from "../../parser/primitives.ts";
import { Corrupt, type Zlib } from "../zlib/zlib.ts";
import { type AppearanceSettings, changesPicture } from "./appearance.ts";
import { ChunkReader } from "./chunk_reader.ts";
import { MOST_PROFILE_BYTES } from "./color_space.ts";
import { commentIn, isTextChunk, KEYWORD } from "./comments.ts";
import { BadPng, damage, damaged } from "./errors.ts";
import { type Ihdr, ihdr, signature } from "./grammar.ts";

export type PngError = BadPng | LimitExceeded;

/** The chunks that give samples their meaning, and the most of each that can matter. */
const COLOR_CHUNKS = new Map(
  Object.entries({
    PLTE: 3 * 256,
    tRNS: 256,
    sBIT: 4,
    pHYs: 9,
    gAMA: 5,
    cHRM: 33,
    cICP: 5,
    sRGB: 0,
    iCCP: MOST_PROFILE_BYTES,
    eXIf: 2 ** 20,
  }),
);

/** By the type of a chunk, or by the keyword of a text. ImageMagick writes the raw profiles. */
const EXTRAS = new Map<string, Extra>([
  ["eXIf", "EXIF data"],
  ["iCCP", "colour profile"],
  ["cICP", "colour profile"],
  ["XML:com.adobe.xmp\0", "XMP data"],
  ["Raw profile type exif\0", "EXIF data"],
  ["Raw profile type APP1\0", "EXIF data"],
  ["Raw profile type xmp\0", "XMP data"],
  ["Raw profile type iptc\0", "IPTC data"],
]);

/** The longest keyword of a text, with the 0 that ends it. */
const KEYWORD_BYTES = 80;

/** In bytes: the signature, IHDR, and two empty chunks. */
const SMALLEST_PNG = 57;

const APPLE_VARIANT: Explanation = {
  message: "this is Apple's CgBI variant of PNG, which Xcode makes for iOS apps; it is not supported",
  help: "make a standard PNG of it with the tools of Xcode",
  detected: "CgBI",
};

/** Repair mode reads all the chunks before the pixels, so it has no such fault unless they are over the limit. */
function tooLate(type: string): Explanation {
  const change = type === "eXIf" ? "turns the picture" : "changes the colours";
  return {
    message: `the ${type} chunk ${change}, but it comes after the pixels, which had already been passed on`,
    help: "a PNG must have this chunk before its pixels",
  };
}

export interface Settings extends AppearanceSettings {
  readonly onExtra: (extra: Extra) => void;
  readonly limits: Required<Limits>;
  readonly repairs: boolean;
}

export class PngStructure {
  readonly ihdr: Ihdr;
  readonly colorChunks: Map<string, Uint8Array> = new Map();
  readonly comments: string[] = [];
  /** Where the image data starts. Before that is known, where the PNG does. */
  dataPlace: Place;
  /** IEND has been read, or the chunks break off. */
  ended = false;
  hasEnd = false;
  /** Why they break off. That is an error only if pixels are missing. */
  brokenEnd: BadPng | undefined;
  /** The input goes on after the place where they break off. */
  breaksOffEarly = false;
  readonly repairs: boolean;
  readonly zlib: Zlib;
  readonly usesProfile: boolean;
  readonly #input: Input;
  readonly #limits: Required<Limits>;
  readonly #onExtra: Settings["onExtra"];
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
  static open(input: Input, settings: Settings): Effect.Effect<PngStructure, BadPng> {
    return Effect.gen(function* () {
      const start = { offset: input.offset, imageIndex: input.item };
      yield* Effect.mapError(signature(input), () =>
        new BadPng({
          ...start,
          message: "the input does not start with the eight bytes of a PNG signature",
          help: "check that this is a PNG, and that it was copied as binary data rather than as text",
        }));
      const chunk = yield* ChunkReader.next(input, settings.zlib.crc32);
      if (chunk.type === "CgBI") return yield* new BadPng({ ...chunk.place, ...APPLE_VARIANT });
      if (chunk.type !== "IHDR") return yield* damaged(chunk.place, "it does not start with an IHDR chunk");
      const { body, valid } = yield* chunk.body(14);
      const fields = yield* Effect.mapError(ihdr(new Input(body)), (what) => damaged(chunk.place, what));
      const png = new PngStructure(input, settings, fields, chunk.place);
      if (!valid) yield* png.#wrongChecksum(chunk);
      return png;
    });
  }

  private constructor(
    input: Input,
    { limits, zlib, repairs, usesProfile, onExtra }: Settings,
    fields: Ihdr,
    place: Place,
  ) {
    this.#input = input;
    this.#limits = limits;
    this.zlib = zlib;
    this.usesProfile = usesProfile;
    this.#onExtra = onExtra;
    this.repairs = repairs;
    this.ihdr = fields;
    this.dataPlace = place;
  }

  /** The next `most` bytes of image data, or all up to IEND. They are valid until the next call. */
  readData(most: number): Effect.Effect<Uint8Array, PngError> {
    return Effect.suspend(() => {
      this.#filled = 0;
      this.#data.bytes(Math.min(most, this.#input.available));
      const read: Effect.Effect<void, PngError> = Effect.flatMap(
        Effect.suspend(() => this.#step(most)),
        () => this.ended || this.#filled === most ? Effect.void : read,
      );
      return Effect.map(read, () => {
        this.#streaming = true;
        return this.#data.bytes(this.#filled);
      });
    });
  }

  /** Counts a warning. The first of its kind is the one that is shown. */
  warn(_tag: WarningTag, place: Place, words: WarningWords, count = 1): void {
    const first = this.#warnings.get(_tag) ?? warningOf(_tag, place, words, 0);
    this.#warnings.set(_tag, { ...first, count: first.count + count, ...(words.unread && { unread: true }) });
  }

  /** A fault that repair mode gets past, with a warning. */
  repairable(tag: WarningTag, place: Place, { message, help, unread }: WarningWords): Effect.Effect<void, BadPng> {
    const explanation = { message, help };
    if (this.repairs) return Effect.sync(() => this.warn(tag, place, { ...explanation, unread }));
    return Effect.fail(new BadPng({ ...place, ...withRepair(explanation, true) }));
  }

  #wrongChecksum({ place, type }: ChunkReader): Effect.Effect<void, BadPng> {
    return this.repairable("BadChecksum", place, damage(`the checksum of its ${type} chunk is wrong`));
  }

  /**
   * Runs a step of reading chunks. If they break off after image data has begun, that is the end of the PNG.
   * `skippedFrom` is the offset from which the step has then read in vain.
   */
  #untilBroken<A, E>(
    read: Effect.Effect<A, BadPng>,
    next: (value: A) => Effect.Effect<void, E>,
    skippedFrom = Infinity,
  ): Effect.Effect<void, BadPng | E> {
    return Effect.matchEffect(read, {
      onSuccess: next,
      onFailure: (error) => {
        if (!this.#hasData) return error;
        this.ended = true;
        this.brokenEnd = error;
        // A wrong length makes a chunk take in the rest of the input.
        const mayHidePng = this.#input.offset - skippedFrom >= SMALLEST_PNG;
        return Effect.map(this.#input.fill(1), (more) => void (this.breaksOffEarly = more || mayHidePng));
      },
    });
  }

  ignore(type: string, place: Place, reason: string): void {
    this.warn("IgnoredChunk", place, {
      message: `the ${type} chunk was ignored, because ${reason}`,
      help: "the pixels are complete; if you need the chunk, copy or write the file again",
    });
  }

  get warnings(): Warning[] {
    return [...this.#warnings.values()];
  }

  #step(most: number): Effect.Effect<void, PngError> {
    if (this.ended) return Effect.void;
    if (this.#open) return this.#gather(this.#open, most);
    return this.#untilBroken(ChunkReader.next(this.#input, this.zlib.crc32), (chunk) => {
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
    return this.#untilBroken(read, () => {
      this.#open = chunk.left > 0 ? chunk : undefined;
      if (this.#open) return Effect.void;
      return this.#untilBroken(chunk.close(), (valid) => valid ? Effect.void : this.#wrongChecksum(chunk));
    });
  }

  *#readOther(chunk: ChunkReader): Effect.fn.Return<void, PngError> {
    const { type, place } = chunk;
    const text = isTextChunk(type) ? latin1(yield* upcoming(Math.min(chunk.length, KEYWORD_BYTES))(this.#input)) : "";
    const keyword = text.slice(0, text.indexOf("\0") + 1);
    const comment = keyword === KEYWORD;
    const extra = EXTRAS.get(keyword || type) ?? (keyword && (!comment || this.#streaming) && "texts");
    if (extra) this.#onExtra(extra);
    // The keyword and the fields after it do not count against the limit.
    const room = this.#limits.header - this.#textBytes;
    const read = chunk.body(comment ? room + 256 : type === "acTL" ? 4 : COLOR_CHUNKS.get(type) ?? 0);
    yield* this.#untilBroken(
      read,
      ({ body, valid }) => Effect.gen(() => this.#use(chunk, body, { valid, comment, room })),
      place.offset,
    );
  }

  *#use(
    chunk: ChunkReader,
    body: Uint8Array,
    { valid, comment, room }: { valid: boolean; comment: boolean; room: number },
  ): Effect.fn.Return<void, PngError> {
    const { type, place } = chunk;
    if (type === "IEND") {
      this.ended = this.hasEnd = true;
      if (!valid) this.brokenEnd = damaged(place, "the checksum of its IEND chunk is wrong");
      return this.#hasData ? undefined : yield* damaged(place, "it has no image data");
    }
    const matters = (): boolean => COLOR_CHUNKS.has(type) && changesPicture(type, body, this);
    if (!valid && !chunk.critical && !matters()) return this.ignore(type, place, "its checksum is wrong");
    if (!valid && COLOR_CHUNKS.has(type)) yield* this.#wrongChecksum(chunk);
    if (type === "acTL") {
      if (body.length < 4 || viewOf(body).getUint32(0) === 1) return;
      this.warn("AnimatedPng", place, {
        message: "the PNG is animated, and only its still image was read",
        help: "for every frame, first convert it to a GIF or to single pictures, in another program",
        detected: "APNG",
      });
    } else if (comment && this.#streaming) {
      this.warn("IgnoredChunk", place, {
        message:
          "a comment after the pixels of a large PNG was not kept, because the header had already been given to the caller",
        help: "the pixels are complete; decodePng reads such a comment",
      });
    } else if (comment) {
      const text = body.length < chunk.length
        ? Result.fail(new Corrupt("", true))
        : commentIn(this.zlib, type, body, room);
      if (Result.isFailure(text) && !text.failure.tooLong) {
        return this.ignore(type, place, "its text cannot be decompressed");
      }
      if (Result.isFailure(text) || (this.#textBytes += text.success.length + 1) > this.#limits.header) {
        return yield* limitExceeded(this.#limits, "header", place, "the text of the comments");
      }
      for (const line of linesOf(text.success)) this.comments.push(line);
    } else if (COLOR_CHUNKS.has(type)) {
      if (!this.#streaming) this.colorChunks.set(type, this.colorChunks.get(type) ?? body);
      else if (!this.colorChunks.has(type) && matters()) yield* this.repairable("IgnoredChunk", place, tooLate(type));
      else if (type !== "eXIf") this.ignore(type, place, "it comes after the pixels");
    } else if (chunk.critical && type !== "IHDR") {
      return yield* damaged(place, `it needs the unknown chunk ${quote(type)}`);
    }
  }
}
