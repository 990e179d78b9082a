import { REPAIR_HINT, type Rule } from "../../errors/errors.ts";
import type { Explanation } from "../../errors/place.ts";
import type { WarningTag } from "../../errors/warnings.ts";
import type { HeaderFault } from "../grammar/fields.ts";
import type { Tokens } from "../grammar/tokens.ts";
import type { Reading } from "../reading.ts";
import type { Suspect } from "./inquiry/suspect.ts";
import type { Word } from "./inquiry/word.ts";

/**
 * Something that people write instead of what the manual says. An error's words and what repair does both come from
 * this one value, so they cannot disagree. To add one, write it in the file of its family and list it in catalogue.ts,
 * or, if it is about one sample, in samples.ts.
 */
export interface Mistake<Subject, Mended = never> {
  evidence(subject: Subject): boolean;
  /** What happened, and how to stop it happening. It never mentions repair: `offering` does, where that is true. */
  explain(subject: Subject): Explanation;
  /** Absent if the mistake can only be explained. */
  mend?(subject: Subject): Mended;
  /** Of the warning that a mend gives. Absent if it needs none. */
  readonly tag?: WarningTag;
  /** Present if the mend loses nothing. Lenient mode then applies it too, and strict mode refuses under this rule. */
  readonly rule?: Rule;
}

/** A mistake in a picture as a whole. Its mend counts only if the raster then ends exactly where the image does. */
export interface PictureMistake extends Mistake<Suspect, Reading> {
  /** Whether the evidence is enough without such a fit, as for a render that is still being written. */
  certain?(suspect: Suspect): boolean;
}

/** A mistake in one sample. These are mended last, once the picture as a whole has been accounted for. */
export interface SampleMistake extends Mistake<Word, number> {
  /** What the mend did to so many samples. */
  did?(samples: string): string;
}

/** A mistake that stops a header grammar. Its mend lets the grammar's tokens take it. */
export type HeaderMistake = Mistake<HeaderSuspect, Tokens>;

export interface HeaderSuspect extends HeaderFault {
  /** What stands there instead. Empty before whitespace, a comment or the end of input. */
  readonly word: string;
  /** The first byte from there on that is not a blank, or `END`. */
  readonly next: number;
  readonly tokens: Tokens;
}

/** Adds likely causes to what was found. The cure of the first replaces the general one. */
export function because(finding: Explanation, causes: readonly Explanation[]): Explanation {
  return { message: [finding, ...causes].map(({ message }) => message).join("; "), help: (causes[0] ?? finding).help };
}

export function offering({ message, help }: Explanation, repairable: boolean): Explanation {
  return { message, help: repairable ? help + REPAIR_HINT : help };
}
