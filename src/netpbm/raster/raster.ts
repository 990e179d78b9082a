/** What raw and plain rasters have in common. */

import type * as Effect from "effect/Effect";
import type { Scratch } from "../../bytes/scratch.ts";
import type { Place } from "../../errors/place.ts";
import type { Samples } from "../../image/image.ts";
import type { Input } from "../../parser/input.ts";

/** Reads what the manual allows, and stops at anything else. */
export interface RasterReader {
  /** The next whole rows, as soon as there is one. They are valid until the next call. */
  read(): Effect.Effect<Samples | Stop>;
}

/** Where a reader gets its bytes and puts its samples. */
export interface RasterSource {
  /** What to read. Between two calls of `read` it may become another input, with the same offsets. */
  input: Input;
  /** The bytes that an error shows. */
  readonly file: Input;
  readonly scratch: Scratch;
  readonly watcher?: Watcher;
  shortcuts?: Shortcuts;
}

/** Sees a raster go by. A stream has dropped the earlier rows by the time of a fault, and they may show its cause. */
export interface Watcher {
  /** Sees rows that were in order: the bytes of a raw raster, or the samples of a plain one. */
  remember(rows: Samples): void;
  /** A plain reader calls `look` when it has read `next` samples. */
  readonly lines?: { readonly next: number; look(input: Input, file: Input): void };
}

/** They let a plain reader get past a kind of fault that it has already stopped at once. */
export interface Shortcuts {
  /** While this is set, a plain reader clamps integers above maxval itself, and only says how many it has clamped. */
  onClamped?: (count: number) => void;
  /** The sample for a plain word that the manual does not allow, -1 to skip it, or `undefined` to stop at it. */
  repairQuietly?: (word: string, index: number) => number | undefined;
}

/** Why a reader cannot go on. `index` samples have been read. The cursor is at the cause, unless it says otherwise. */
export type Stop = { readonly index: number } & (PlainStop | RawStop);

export type PlainStop =
  | { readonly kind: "comment" }
  | { readonly kind: "noFinalWhitespace" }
  /** The input ends, or the next image starts. */
  | { readonly kind: "end" }
  /** `bytes` are the first piece of the word. If it has a `place`, it was a long number and has been read. */
  | { readonly kind: "word"; readonly text: string; readonly bytes: Uint8Array; readonly place?: Place };

/** The next `length` bytes hold a sample above maxval, or are less than a row. `samples` may be changed. */
export interface RawStop {
  readonly kind: "rawRows";
  readonly samples: Samples;
  readonly length: number;
  /** An index into `samples`, or -1. */
  readonly firstTooLarge: number;
  readonly cutShort: boolean;
}

export function isStop(result: Samples | Stop): result is Stop {
  return !ArrayBuffer.isView(result);
}
