import * as Result from "effect/Result";
import { describeValue } from "../bytes/text.ts";
import { BaseError } from "./base_error.ts";
import type { Explanation, Place } from "./place.ts";

// Each class spells out its tag because JSR cannot see through `Data.TaggedError`.

/** What every decoding error carries. */
export type Diagnosis = Place & Explanation;

/** What an error in a raster carries. */
export type RasterDiagnosis = Diagnosis & {
  /** Whether repair mode would get to the end of this image. */
  readonly repairable: boolean;
};

/** The parts of a header. `keyword` is the first word of a PAM header line. */
export type HeaderField = "width" | "height" | "depth" | "maxval" | "keyword";

/** The ways in which a readable file can depart from the manual. Later releases may add more. */
export type Rule =
  | "TextEncoding"
  | "LeadingText"
  | "LowerCaseMagic"
  | "AmbiguousHeader"
  | "HeaderSyntax"
  | "PamSyntax"
  | "TupleType"
  | "StrayText"
  | "Punctuation"
  | "RasterComment"
  | "SignedSample"
  | "NoFinalNewline"
  | "Padding"
  | "SeveralPlainImages"
  | "TrailingData";

/** The input is not Netpbm. `found` is how it starts, and `detected` names the format where we know it. */
export class BadMagic extends BaseError<Diagnosis & { found: string; detected?: string }> {
  /** Tells this error from the others. */
  readonly _tag = "BadMagic";
  /** The same as `_tag`. */
  override readonly name = "BadMagic";
}

/** A header `field` is missing, cut off, not a number, or zero. `found` is empty if it is missing. */
export class BadHeader extends BaseError<Diagnosis & { field: HeaderField; found: string; repairable?: boolean }> {
  /** Tells this error from the others. */
  readonly _tag = "BadHeader";
  /** The same as `_tag`. */
  override readonly name = "BadHeader";
}

/** The header's `maxval` is not in 1..65535. */
export class MaxvalOutOfRange extends BaseError<Diagnosis & { maxval: number; repairable?: boolean }> {
  /** Tells this error from the others. */
  readonly _tag = "MaxvalOutOfRange";
  /** The same as `_tag`. */
  override readonly name = "MaxvalOutOfRange";
}

/** The raster ends early. `expected` and `actual` count bytes of a raw raster, and samples of a plain one. */
export class TruncatedRaster
  extends BaseError<RasterDiagnosis & { expected: number; actual: number; unit: "bytes" | "samples" }> {
  /** Tells this error from the others. */
  readonly _tag = "TruncatedRaster";
  /** The same as `_tag`. */
  override readonly name = "TruncatedRaster";
}

/** A sample is an integer below 0 or above `maxval`. */
export class SampleOutOfRange extends BaseError<RasterDiagnosis & { value: number; maxval: number }> {
  /** Tells this error from the others. */
  readonly _tag = "SampleOutOfRange";
  /** The same as `_tag`. */
  override readonly name = "SampleOutOfRange";
}

/** A `token` in a plain raster is no integer. */
export class InvalidSample extends BaseError<RasterDiagnosis & { token: string }> {
  /** Tells this error from the others. */
  readonly _tag = "InvalidSample";
  /** The same as `_tag`. */
  override readonly name = "InvalidSample";
}

/** The input needs more bytes of memory than a `limit` allows. */
export class LimitExceeded
  extends BaseError<Diagnosis & { limit: "header" | "row" | "image"; allowed: number; required?: number }> {
  /** Tells this error from the others. */
  readonly _tag = "LimitExceeded";
  /** The same as `_tag`. */
  override readonly name = "LimitExceeded";
}

/** Strict mode only: the input breaks a `rule` of the manual that lenient mode would let pass. */
export class Nonconforming extends BaseError<Diagnosis & { rule: Rule }> {
  /** Tells this error from the others. */
  readonly _tag = "Nonconforming";
  /** The same as `_tag`. */
  override readonly name = "Nonconforming";
}

/** Every way in which decoding can fail. */
export type DecodeError =
  | BadMagic
  | BadHeader
  | MaxvalOutOfRange
  | TruncatedRaster
  | SampleOutOfRange
  | InvalidSample
  | LimitExceeded
  | Nonconforming;

/** An image contradicts itself: a bad size or maxval, or data of the wrong type, length or range. */
export class InvalidImage extends BaseError<{ message: string }> {
  /** Tells this error from the others. */
  readonly _tag = "InvalidImage";
  /** The same as `_tag`. */
  override readonly name = "InvalidImage";
}

/** The format or operation that was asked for cannot take this image without loss. */
export class UnsupportedFormat extends BaseError<Explanation> {
  /** Tells this error from the others. */
  readonly _tag = "UnsupportedFormat";
  /** The same as `_tag`. */
  override readonly name = "UnsupportedFormat";
}

export function refuse(message: string, help: string): Result.Result<never, UnsupportedFormat> {
  return Result.fail(new UnsupportedFormat({ message, help }));
}

/** Every way in which encoding can fail. */
export type EncodeError = InvalidImage | UnsupportedFormat;

/** Two images cannot be compared, because their sizes differ. */
export class SizeMismatch extends BaseError<{ message: string }> {
  /** Tells this error from the others. */
  readonly _tag = "SizeMismatch";
  /** The same as `_tag`. */
  override readonly name = "SizeMismatch";
}

/** An argument is outside its documented range. This is a bug in the caller, so it is thrown and not a typed failure. */
export class InvalidOption extends BaseError<{ option: string; message: string }> {
  /** Tells this error from the others. */
  readonly _tag = "InvalidOption";
  /** The same as `_tag`. */
  override readonly name = "InvalidOption";

  /** `expected` completes the sentence "expected ...". */
  constructor({ option, value, expected }: { option: string; value: unknown; expected: string }) {
    super({ option, message: `${option} is ${describeValue(value)}; expected ${expected}` });
  }
}

/** Ends the help of every error that repair mode would mend. */
export const REPAIR_HINT = ', or pass mode: "repair"';

/** Follows `--size` or `--input-maxval` in a help line. The command leaves it out. */
export const OVERRIDE_HINT = " (in the library, the option override)";

export function withRepairHint({ message, help }: Explanation, repairable: boolean): Explanation {
  return { message, help: repairable ? help + REPAIR_HINT : help };
}
