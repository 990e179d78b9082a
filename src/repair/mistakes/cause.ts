import type { Rule } from "../../errors/errors.ts";
import type { Explanation } from "../../errors/place.ts";
import { adviceOf, helpLine, withRemedies } from "../../errors/remedy_help.ts";
import type { WarningTag } from "../../errors/warnings.ts";
import type { Reading } from "../reading.ts";
import type { HeldImage } from "./held_image.ts";

/**
 * Something that a writer did instead of what the manual says. The words of an error and the work of repair both come
 * from this one value, so they cannot disagree. It never mentions repair: `withRepair` does, where that is true.
 */
export interface Cause extends Explanation {
  /** Of the warning that its repair gives. Absent if it needs none. */
  readonly tag?: WarningTag;
  /** Present if the repair loses nothing. Lenient mode then makes it too, and strict mode refuses under this rule. */
  readonly rule?: Rule;
}

/** The ways in which the layout of a raster can differ from its header. */
export type Respect = "start" | "size" | "channels" | "sampleSize" | "byteOrder" | "padding";

/** A cause of the faults in a whole raster. */
export interface RasterCause extends Cause {
  /** How to read the raster instead. Absent if the cause can only be named. */
  readonly reading?: Reading;
  /** The evidence is enough by itself. Otherwise the cause counts only if the raster then fits exactly. */
  readonly certain?: boolean;
  /** Present if it is a difference of layout. Two causes cannot change the same respect. */
  readonly respect?: Respect;
  /** How many differences it counts as. 1 by default. */
  readonly differences?: number;
  /** The bytes show it directly, so the smoothness of the picture has no say. */
  readonly evident?: boolean;
  /** Its finder has already weighed it against the header's layout. That stands, unless there is a second difference. */
  readonly measured?: boolean;
  /** A file that is cut short may fit it by chance, so it must also give a smoother picture than the header. */
  readonly needsSmoother?: boolean;
  /** The header's own reading gives nearly the whole picture, with every pixel in its place. */
  readonly keepsPicture?: boolean;
}

/** Gives its cause if the image, read in this way, shows evidence of it. */
export type FindCause = (image: HeldImage, reading: Reading) => RasterCause | undefined;

/** Adds likely causes to what was found. The help of the first replaces the general one. */
export function withCauses(found: Explanation, causes: readonly Explanation[]): Explanation {
  const { help, advice, remedies = [], detected } = causes[0] ?? found;
  const message = [found, ...causes].map((each) => each.message).join("; ");
  // The remedy of one cause does not end a fault that has several.
  return withRemedies({ message, help, advice, detected }, causes.length > 1 ? [] : remedies);
}

/** Adds a suggestion to both lines, and its remedies. Either of its own lines may be empty. */
export function withSuggestion(found: Explanation, suggestion: Explanation | undefined): Explanation {
  if (!suggestion) return found;
  const message = [found.message, suggestion.message].filter(Boolean).join("; ");
  const help = helpLine(adviceOf(found), [adviceOf(suggestion)]);
  return withRemedies({ message, help }, [...found.remedies ?? [], ...suggestion.remedies ?? []]);
}
