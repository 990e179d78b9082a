import type { Explanation, Place } from "./place.ts";
import type { Remedy } from "./remedy.ts";

/** The warnings by which repair mode says that it has guessed. */
const GUESSES = [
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
  "NoSize",
  "Maxval256",
  "MaxvalInBitmap",
  "GrayUnderBitmap",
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

export function isGuess({ _tag }: { readonly _tag: string }): boolean {
  return GUESSES.some((tag) => tag === _tag);
}

/** The kinds of warning. Later releases may add more. */
export type WarningTag =
  | "TextEncoding"
  | "AmbiguousHeader"
  | "TrailingData"
  | "HeaderSyntax"
  | "TupleType"
  | "StrayText"
  | "StrayBytes"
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
  /** A part of the input was not read, so the images may lack something that the file has. */
  readonly unread?: true;
  /** The ways to end the warning that a program can apply, the best first. There may be none. */
  readonly remedies: readonly Remedy[];
}

/** The words of a warning. With `unread`, the fault has made the decoder leave out a part of the input. */
export type WarningWords = Explanation & { readonly unread?: boolean };

/** These kinds always mean that. */
const UNREAD: readonly WarningTag[] = ["TrailingData", "StrayBytes", "AnimatedPng"];

export function warningOf(tag: WarningTag, place: Place, { unread, ...words }: WarningWords, count = 1): Warning {
  const warning = { _tag: tag, ...place, ...words, remedies: words.remedies ?? [], count };
  return unread || UNREAD.includes(tag) ? { ...warning, unread: true } : warning;
}
