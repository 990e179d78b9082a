import { BaseError } from "../../errors/base_error.ts";
import { damageOf } from "../../errors/damage.ts";
import type { Diagnosis } from "../../errors/errors.ts";
import type { Explanation, Place } from "../../errors/place.ts";

/** The input is not a PNG, or is a damaged one. */
export class BadPng extends BaseError<Diagnosis> {
  /** The kind of error. */
  readonly _tag = "BadPng";
  /** The same as `_tag`. */
  override readonly name = "BadPng";
}

export function damage(what: string): Explanation {
  return damageOf("PNG", what);
}

export function damaged(place: Place, what: string): BadPng {
  return new BadPng({ ...place, ...damage(what) });
}
