import type { Explanation, Place } from "./place.ts";

/** The lossy guesses of repair mode. */
export type RepairTag =
  | "ClampedSamples"
  | "RoundedSamples"
  | "NanSamples"
  | "InfiniteSamples"
  | "PaddedRaster"
  | "TextRaster"
  | "Utf8Raster";

/** The kinds of warning. Later releases may add more. */
export type WarningTag = "TextEncoding" | "AmbiguousHeader" | "TrailingData" | "LongLine" | "AnimatedPng" | RepairTag;

/** Something odd about input that was read all the same. Plain data, placed at the first occurrence in its image. */
export interface Warning extends Place, Explanation {
  /** The kind of warning. */
  readonly _tag: WarningTag;
  /** How often it occurred in the image. */
  readonly count: number;
}
