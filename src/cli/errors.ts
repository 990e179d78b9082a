/** The failures of the command line that the library does not have. */

import type { ConvertError } from "../convert/errors.ts";
import { BaseError } from "../errors/base_error.ts";
import type { SizeMismatch } from "../errors/errors.ts";

/** The command line is wrong. No file has been touched. `noImage` says that its directories hold no image. */
export class Usage extends BaseError<{ message: string; help?: string; noImage?: true }> {
  readonly _tag = "Usage";
}

/** A file cannot be read or written. `code` is the system's, such as `ENOENT`. */
export class IoError extends BaseError<{ message: string; code?: string; help?: string }> {
  readonly _tag = "IoError";
}

export type ImageError = ConvertError | SizeMismatch;

/** An error about the contents of a file, with the name that the library does not know. */
export class BadFile extends BaseError<{ file: string; error: ImageError }> {
  readonly _tag = "BadFile";
}

export type Failure = Usage | IoError | BadFile;

/** The run has failed, and has already said why. */
export class Reported extends BaseError<Record<never, never>> {
  readonly _tag = "Reported";
}

/** For `Effect.mapError`: names the file that an error is about, unless it has a name already. */
export function inFile(file: string): (error: ImageError | IoError | BadFile) => IoError | BadFile {
  return (error) => error._tag === "IoError" || error._tag === "BadFile" ? error : new BadFile({ file, error });
}

/** The reader of our output has gone, as `head` does. That ends the run, but is nobody's fault. */
export function isClosedPipe(failure: Failure): boolean {
  return failure._tag === "IoError" && failure.code === "EPIPE";
}

/** Whether this failure is about data after an image, which may show that the image was misread. */
export function refutesImage(failure: unknown): boolean {
  return failure instanceof BadFile && failure.error._tag === "Nonconforming" && failure.error.rule === "TrailingData";
}
