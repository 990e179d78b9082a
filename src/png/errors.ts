import { BaseError } from "../errors/base_error.ts";
import type { Diagnosis } from "../errors/errors.ts";
import type { Explanation, Place } from "../errors/place.ts";

/** The input is not a PNG, or is a damaged one. */
export class BadPng extends BaseError<Diagnosis> {
  /** Tells this error from the others. */
  readonly _tag = "BadPng";
  /** The same as `_tag`. */
  override readonly name = "BadPng";
}

export function damage(what: string): Explanation {
  return {
    message: `the PNG is damaged: ${what}`,
    help: "get the file again, and copy it as binary data, not as text",
  };
}

export function damaged(place: Place, what: string): BadPng {
  return new BadPng({ ...place, ...damage(what) });
}
