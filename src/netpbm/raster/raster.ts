/** What raw and plain rasters have in common. */

import type * as Effect from "effect/Effect";
import type {
  InvalidSample,
  LimitExceeded,
  Nonconforming,
  SampleOutOfRange,
  TruncatedRaster,
} from "../../errors/errors.ts";
import type { Place } from "../../errors/place.ts";
import type { Samples } from "../../image/image.ts";
import type { Input } from "../../parser/input.ts";

export type RasterError = TruncatedRaster | SampleOutOfRange | InvalidSample | LimitExceeded | Nonconforming;

export interface Raster {
  /**
   * The next whole rows, as soon as there is one, on loan until the next call. Less than a row means that the raster
   * was cut short there and is to be padded. Run the result next, and only once.
   */
  read(): Effect.Effect<Samples, RasterError>;
}

/** Decides about whatever a reader meets that the manual does not allow. `index` counts samples from the first. */
export interface Judge {
  /** What to read. After `examine` it may be another input, with the same offsets. */
  readonly input: Input;
  /** Comes before the first call about a fault. The cursor is at the word, or at the start of the raw row. */
  examine(index: number): Effect.Effect<void, RasterError>;
  /** Succeeds if the raster, which ends at the offset `at`, is to be padded. */
  cutShort(index: number, at: number): Effect.Effect<void, RasterError>;
}

export interface RawJudge extends Judge {
  sawBytes(rows: Uint8Array): void;
  /** Succeeds if the sample is to be clamped. `undefined` says so at once. */
  aboveMaxval(value: number, index: number, at: number): Effect.Effect<void, RasterError> | undefined;
}

export interface PlainJudge extends Judge {
  /** Even a plain integer has to be judged. */
  readonly judgesEveryWord: boolean;
  sawSamples(samples: Samples): void;
  /** Moves past the comments at the cursor. */
  comments(): Effect.Effect<void, RasterError>;
  isFault(word: string): boolean;
  /** The sample of a word that needs no report: -1 if it stands for none. Else `undefined`, and `word` must follow. */
  skim(word: string): number | undefined;
  /** The same for any word. `start` is its first piece, and `place` where that was. */
  word(word: string, found: { start: Uint8Array; place: Place; index: number }): Effect.Effect<number, RasterError>;
  /** The place of the `length` bytes at the cursor. */
  place(length: number): Effect.Effect<Place>;
  /** The input ends at the last digit. */
  endsAbruptly(): Effect.Effect<void, RasterError>;
}
