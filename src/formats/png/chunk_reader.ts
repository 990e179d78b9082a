import * as Effect from "effect/Effect";
import { concat, latin1, uint32 } from "../../bytes/bytes.ts";
import type { Place } from "../../errors/place.ts";
import type { Input } from "../../parser/input.ts";
import { u32be } from "../../parser/numbers.ts";
import type { Zlib } from "../zlib/zlib.ts";
import { PNG_MAXIMUM } from "./chunk.ts";
import { type BadPng, damaged } from "./errors.ts";
import { chunkHead } from "./grammar.ts";

/** Reads a chunk in pieces, so that one of any length takes no memory. */
export class ChunkReader {
  readonly type: string;
  readonly length: number;
  readonly place: Place;
  /** Bytes of the body that have not been read. */
  left: number;
  readonly #input: Input;
  readonly #crc32: Zlib["crc32"];
  #sum: number;

  /** Reads a length and a type. */
  static next(input: Input, crc32: Zlib["crc32"]): Effect.Effect<ChunkReader, BadPng> {
    return Effect.suspend(() => {
      const place = { offset: input.offset, imageIndex: input.item };
      const head = Effect.mapError(chunkHead(input), () => damaged(place, "it ends before its IEND chunk"));
      return Effect.flatMap(head, ({ length, name }) => {
        const chunk = new ChunkReader(input, crc32, uint32(name), length, place);
        const valid = length <= PNG_MAXIMUM && /^[A-Za-z]{4}$/.test(chunk.type);
        return valid ? Effect.succeed(chunk) : Effect.fail(damaged(place, "a chunk should start here"));
      });
    });
  }

  private constructor(input: Input, crc32: Zlib["crc32"], name: Uint8Array, length: number, place: Place) {
    this.type = latin1(name);
    this.length = this.left = length;
    this.place = place;
    this.#input = input;
    this.#crc32 = crc32;
    this.#sum = crc32(name);
  }

  /** A decoder cannot do without it. */
  get critical(): boolean {
    return this.type < "a";
  }

  /** Shows `visit` up to `most` more bytes of the body. */
  read(most: number, visit?: (piece: Uint8Array) => void): Effect.Effect<void, BadPng> {
    return Effect.suspend(() => {
      const input = this.#input;
      const length = Math.min(most, this.left, input.available);
      if (length > 0) {
        const piece = input.read(length);
        this.#sum = this.#crc32(piece, this.#sum);
        this.left -= length;
        visit?.(piece);
      }
      if (this.left === 0 || length === most) return Effect.void;
      return Effect.flatMap(input.fill(1), (more) => more ? this.read(most - length, visit) : Effect.fail(this.#cut()));
    });
  }

  /** Skips the rest of the body, and gives whether the checksum is right. */
  close(): Effect.Effect<boolean, BadPng> {
    const stored = Effect.flatMap(
      this.read(Infinity),
      () => Effect.mapError(u32be(this.#input), () => this.#cut()),
    );
    return Effect.map(stored, (sum) => sum === this.#sum);
  }

  /** The first `most` bytes of the body, and whether its checksum is right. Closes the chunk. */
  body(most: number): Effect.Effect<{ body: Uint8Array; valid: boolean }, BadPng> {
    const pieces: Uint8Array[] = [];
    const closed = Effect.flatMap(this.read(most, (piece) => pieces.push(piece.slice())), () => this.close());
    return Effect.map(closed, (valid) => ({ body: concat(pieces), valid }));
  }

  #cut(): BadPng {
    return damaged(this.place, `it ends inside its ${this.type} chunk`);
  }
}
