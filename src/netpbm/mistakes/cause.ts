import { REPAIR_HINT, type Rule } from "../../errors/errors.ts";
import type { Explanation } from "../../errors/place.ts";
import type { WarningTag } from "../../errors/warnings.ts";
import type { Reading } from "../reading.ts";
import type { HeldImage } from "./held_image.ts";

/**
 * Something that a writer did instead of what the manual says. The words of an error and the work of repair both come
 * from this one value, so they cannot disagree. It never mentions repair: `withRepairHint` does, where that is true.
 */
export interface Cause extends Explanation {
  /** Of the warning that its repair gives. Absent if it needs none. */
  readonly tag?: WarningTag;
  /** Present if the repair loses nothing. Lenient mode then makes it too, and strict mode refuses under this rule. */
  readonly rule?: Rule;
}

/** A cause of the faults in a whole raster. */
export interface RasterCause extends Cause {
  /** How to read the raster instead. Absent if the cause can only be named. */
  readonly reading?: Reading;
  /** The evidence is enough by itself. Otherwise the cause counts only if the raster then fits exactly. */
  readonly certain?: boolean;
}

/** Gives its cause if the image, read in this way, shows evidence of it. */
export type FindCause = (image: HeldImage, reading: Reading) => RasterCause | undefined;

/** Adds likely causes to what was found. The help of the first replaces the general one. */
export function withCauses(found: Explanation, causes: readonly Explanation[]): Explanation {
  return { message: [found, ...causes].map(({ message }) => message).join("; "), help: (causes[0] ?? found).help };
}

export function withRepairHint({ message, help }: Explanation, repairable: boolean): Explanation {
  return { message, help: repairable ? help + REPAIR_HINT : help };
}
