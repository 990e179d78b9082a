import type { Explanation, Place } from "./place.ts";
import type { Remedy } from "./remedy.ts";

/** The warnings by which repair mode says that it has guessed. */
export const GUESSES = [
  "ClampedSamples",
  "RoundedSamples",
  "NanSamples",
  "InfiniteSamples",
  "PaddedRaster",
  "TextRaster",
  "Utf8Raster",
  "UndefinedSamples",
  "FractionalColors",
  "NoMaxval",
  "Maxval256",
  "MaxvalInBitmap",
  "BlankLine",
  "LateComment",
  "JoinedMaxval",
  "SignedBytes",
  "RgbUnderGray",
  "FourthSample",
  "FourByteSamples",
  "SwappedBytes",
  "PaddedRows",
  "DecimalCommas",
  "ColorEscapes",
  "ProgressMessages",
  "ImageSize",
  "GrayUnderRgb",
  "OneByteSamples",
  "BinaryRaster",
  "MaxvalBeforeSize",
  "UndividedSums",
  "FortranRecords",
  "BadChecksum",
  "NoPalette",
] as const;

/** The kinds of warning. Later releases may add more. */
export type WarningTag =
  | "TextEncoding"
  | "AmbiguousHeader"
  | "TrailingData"
  | "HeaderSyntax"
  | "TupleType"
  | "StrayText"
  | "Punctuation"
  | "NulBytes"
  | "LongLine"
  | "AnimatedPng"
  | "IgnoredChunk"
  | "PaletteIndex"
  | "Misdescribed"
  | "IgnoredOption"
  | "PngEnd"
  | "MissingEnd"
  | "ReducedDepth"
  | "ColorSpace"
  | "ScaleFactor"
  | "RowOrder"
  | "AlphaComposited"
  | typeof GUESSES[number];

/**
 * Something unusual in input that could still be read. It is plain data, and gives the first such place in its image.
 */
export interface Warning extends Place, Explanation {
  /** The kind of warning. */
  readonly _tag: WarningTag;
  /** How often it occurred in the image. */
  readonly count: number;
  /** The ways to end the warning that a program can apply, the best first. There may be none. */
  readonly remedies: readonly Remedy[];
}

export function warningOf(tag: WarningTag, place: Place, words: Explanation, count = 1): Warning {
  return { _tag: tag, ...place, ...words, remedies: words.remedies ?? [], count };
}

/** Whether a warning says that a part of the file was not read. */
export function leavesDataUnread({ _tag }: { readonly _tag: string }): boolean {
  return _tag === "TrailingData" || _tag === "AnimatedPng";
}
