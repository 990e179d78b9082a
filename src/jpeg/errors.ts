import { BaseError } from "../errors/base_error.ts";
import type { Diagnosis } from "../errors/errors.ts";

/** The input is not a JPEG, is a damaged one, or is of a kind that is not supported, such as CMYK. */
export class BadJpeg extends BaseError<Diagnosis> {
  /** The kind of error. */
  readonly _tag = "BadJpeg";
  /** The same as `_tag`. */
  override readonly name = "BadJpeg";
}
