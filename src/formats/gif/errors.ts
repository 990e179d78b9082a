import { BaseError } from "../../errors/base_error.ts";
import type { Diagnosis } from "../../errors/errors.ts";

/** The input is not a GIF, or is a damaged one. */
export class BadGif extends BaseError<Diagnosis> {
  /** The kind of error. */
  readonly _tag = "BadGif";
  /** The same as `_tag`. */
  override readonly name = "BadGif";
}
