import type * as Result from "effect/Result";
import type { Source } from "../../bytes/source.ts";
import type { Input } from "../../parser/input.ts";

/** What reading PNG and gzip needs. */
export interface Zlib {
  crc32(bytes: Uint8Array, previous?: number): number;
  /** A whole zlib stream, which may not come to more than `most` bytes. `spare` bytes come after its end. */
  inflateAtOnce(compressed: Uint8Array, most: number): Result.Result<{ bytes: Uint8Array; spare: number }, Corrupt>;
  /**
   * Inflates one stream, little more than is pulled, and leaves the cursor after its end. It may be asynchronous.
   * A `raw` stream has no header and no checksum.
   */
  inflate(compressed: Input, wrapper: "zlib" | "raw"): Source<Uint8Array, Corrupt>;
}

/** What writing a PNG needs. It is apart from `Zlib`, so that a bundle has only the half of pako that it uses. */
export interface Compressor extends Pick<Zlib, "crc32"> {
  deflater(): Deflater;
}

/** Writes one zlib stream. */
export interface Deflater {
  /** The pieces of the stream that this block adds, valid until the next call. */
  add(block: Uint8Array, last: boolean): Uint8Array[];
}

/** The words of zlib itself, which both inflaters use. */
export const CUT_SHORT = "unexpected end of file";
export const WRONG_SUM = "incorrect data check";

/** Compressed data that cannot be inflated, or that comes to more than it may. */
export class Corrupt {
  readonly _tag = "Corrupt";
  readonly reason: string;
  readonly tooLong: boolean;

  constructor(reason: string, tooLong = false) {
    this.reason = reason;
    this.tooLong = tooLong;
  }
}
