import type * as Result from "effect/Result";
import type { Source } from "../source.ts";

/** What PNG and gzip need of a compressor. */
export interface Zlib {
  crc32(bytes: Uint8Array, previous?: number): number;
  deflater(): Deflater;
  /** A whole zlib stream, which may not come to more than `most` bytes. */
  inflateAtOnce(compressed: Uint8Array, most: number): Result.Result<Uint8Array, Corrupt>;
  /** Inflates little more than is pulled, and may be asynchronous. A gzip stream may have several members. */
  inflate<E>(compressed: Source<Uint8Array, E>, wrapper: "zlib" | "gzip"): Source<Uint8Array, Corrupt | E>;
}

/** Writes one zlib stream. */
export interface Deflater {
  /** The pieces of the stream that this block adds, on loan until the next call. */
  add(block: Uint8Array, last: boolean): Uint8Array[];
}

/** Compressed data that cannot be inflated, or that comes to more than it may. */
export class Corrupt {
  readonly _tag = "Corrupt";
  readonly reason: string;
  readonly tooLong: boolean;

  constructor(thrown: unknown, tooLong = false) {
    this.reason = thrown instanceof Error ? thrown.message : String(thrown);
    this.tooLong = tooLong;
  }
}
