import * as Result from "effect/Result";
import { describeValue } from "../bytes/text.ts";
import { BaseError } from "./base_error.ts";
import type { Explanation, Place } from "./place.ts";
import type { Remedy } from "./remedy.ts";
import { withRemedies } from "./remedy_help.ts";

// Each class spells out its tag because JSR cannot see through `Data.TaggedError`.

/** The fields that every decoding error has. */
export type Diagnosis = Place & Explanation;

/** The fields that every error in the pixel data has. */
export type RasterDiagnosis = Diagnosis & {
  /** True if repair mode can read this image. */
  readonly repairable: boolean;
};

/**
 * The parts of a header. `keyword` is the first word of a PAM header line, `scale` is the scale factor of a PFM, and `type`
 * and `shape` are those of a NumPy array. Later releases may add more.
 */
export type HeaderField = "width" | "height" | "depth" | "maxval" | "keyword" | "scale" | "type" | "shape";

/** The rules of the manual that a readable file can break. Later releases may add more. */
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
  | "NulBytes"
  | "RasterComment"
  | "SignedSample"
  | "NoFinalNewline"
  | "Padding"
  | "SeveralPlainImages"
  | "TrailingData";

/**
 * The input is not Netpbm. `found` is how it starts, and `detected` names its format, if that is known. `mayBePixels`
 * says that it is binary data of no known format.
 */
export class BadMagic extends BaseError<Diagnosis & { found: string; mayBePixels?: boolean }> {
  /** The kind of error. */
  readonly _tag = "BadMagic";
  /** The same as `_tag`. */
  override readonly name = "BadMagic";
}

/** A header `field` is missing, cut off, not a number, or zero. `found` is empty if it is missing. */
export class BadHeader extends BaseError<Diagnosis & { field: HeaderField; found: string; repairable?: boolean }> {
  /** The kind of error. */
  readonly _tag = "BadHeader";
  /** The same as `_tag`. */
  override readonly name = "BadHeader";
}

/** The header's `maxval` is not in 1..65535. */
export class MaxvalOutOfRange extends BaseError<Diagnosis & { maxval: number; repairable?: boolean }> {
  /** The kind of error. */
  readonly _tag = "MaxvalOutOfRange";
  /** The same as `_tag`. */
  override readonly name = "MaxvalOutOfRange";
}

/** The raster ends early. `expected` and `actual` count bytes of a raw raster, and samples of a plain one. */
export class TruncatedRaster
  extends BaseError<RasterDiagnosis & { expected: number; actual: number; unit: "bytes" | "samples" }> {
  /** The kind of error. */
  readonly _tag = "TruncatedRaster";
  /** The same as `_tag`. */
  override readonly name = "TruncatedRaster";
}

/** A sample is an integer below 0 or above `maxval`. */
export class SampleOutOfRange extends BaseError<RasterDiagnosis & { value: number; maxval: number }> {
  /** The kind of error. */
  readonly _tag = "SampleOutOfRange";
  /** The same as `_tag`. */
  override readonly name = "SampleOutOfRange";
}

/** A `token` among the samples of a plain file is not an integer. */
export class InvalidSample extends BaseError<RasterDiagnosis & { token: string }> {
  /** The kind of error. */
  readonly _tag = "InvalidSample";
  /** The same as `_tag`. */
  override readonly name = "InvalidSample";
}

/** The input needs more bytes of memory than a `limit` allows. */
export class LimitExceeded
  extends BaseError<Diagnosis & { limit: "header" | "row" | "image"; allowed: number; required?: number }> {
  /** The kind of error. */
  readonly _tag = "LimitExceeded";
  /** The same as `_tag`. */
  override readonly name = "LimitExceeded";
}

/**
 * The input breaks a `rule` of the manual. Outside strict mode, the rule is `TrailingData`, and that data shows that the
 * header describes the picture wrongly.
 */
export class Nonconforming extends BaseError<Diagnosis & { rule: Rule; repairable?: boolean }> {
  /** The kind of error. */
  readonly _tag = "Nonconforming";
  /** The same as `_tag`. */
  override readonly name = "Nonconforming";
}

/** All the errors of decoding. */
export type DecodeError =
  | BadMagic
  | BadHeader
  | MaxvalOutOfRange
  | TruncatedRaster
  | SampleOutOfRange
  | InvalidSample
  | LimitExceeded
  | Nonconforming;

/** Whether something that was thrown is a `DecodeError`. It is for `catch` blocks, where the type is unknown. */
export function isDecodeError(thrown: unknown): thrown is DecodeError {
  return [
    BadMagic,
    BadHeader,
    MaxvalOutOfRange,
    TruncatedRaster,
    SampleOutOfRange,
    InvalidSample,
    LimitExceeded,
    Nonconforming,
  ]
    .some((kind) => thrown instanceof kind);
}

/** An image is not valid. It has a bad size or maxval, or its data has the wrong type, length or range. */
export class InvalidImage extends BaseError<{ message: string }> {
  /** The kind of error. */
  readonly _tag = "InvalidImage";
  /** The same as `_tag`. */
  override readonly name = "InvalidImage";
}

/** The format or the operation cannot handle this image without losing information. */
export class UnsupportedFormat extends BaseError<Explanation> {
  /** The kind of error. */
  readonly _tag = "UnsupportedFormat";
  /** The same as `_tag`. */
  override readonly name = "UnsupportedFormat";
}

export function refuse(message: string, help: string, ...remedies: Remedy[]): Result.Result<never, UnsupportedFormat> {
  return Result.fail(new UnsupportedFormat(withRemedies({ message, help }, remedies)));
}

/** All the errors of encoding. */
export type EncodeError = InvalidImage | UnsupportedFormat;

/** Two images cannot be compared, because their sizes differ. */
export class SizeMismatch extends BaseError<{ message: string }> {
  /** The kind of error. */
  readonly _tag = "SizeMismatch";
  /** The same as `_tag`. */
  override readonly name = "SizeMismatch";
}

/**
 * An argument is outside its documented range. This is a bug in the caller, so it is thrown and not a typed failure.
 */
export class InvalidOption extends BaseError<{ option: string; message: string }> {
  /** The kind of error. */
  readonly _tag = "InvalidOption";
  /** The same as `_tag`. */
  override readonly name = "InvalidOption";

  /** `expected` completes the sentence "expected ...". A `message` is for a fault that is not in the value. */
  constructor(fault: { option: string; value: unknown; expected: string } | { option: string; message: string }) {
    const { option } = fault;
    const message = "expected" in fault
      ? `${option} is ${describeValue(fault.value)}; expected ${fault.expected}`
      : fault.message;
    super({ option, message });
  }
}
