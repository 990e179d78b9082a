import type { Remedy } from "./remedy.ts";

/** A few bytes of the input around an error or a warning. They are safe to print. */
export interface Excerpt {
  /** `text` is part of a line with control characters escaped; `hex` is bytes as hexadecimal pairs. */
  readonly kind: "text" | "hex";
  /** The excerpt itself. */
  readonly text: string;
  /** Where in `text` the finding starts. */
  readonly start: number;
  /** How many characters of `text` it covers, at least 1. */
  readonly length: number;
}

/** The place in the input that an error or a warning is about. */
export interface Place {
  /** The number of bytes in the input before this place. */
  readonly offset: number;
  /** Which image of the input it is in. The first image is 0. */
  readonly imageIndex: number;
  /** Counted from 1. It is missing in and after binary pixel data. */
  readonly line?: number;
  /** Counted from 1. It is missing in and after binary pixel data. */
  readonly column?: number;
  /** For a place in the pixel data: the pixel and its channel, each counted from 0. */
  readonly pixel?: { readonly x: number; readonly y: number; readonly channel: number };
  /** The input at that place. */
  readonly excerpt?: Excerpt;
}

/** What was found and what to do about it. */
export interface Explanation {
  /** One line that says what was found and what was expected. It also gives the likely cause, if that is known. */
  readonly message: string;
  /** One line that says how to fix it. It ends with the remedies, as options. */
  readonly help: string;
  /** `help` without the names of options, if it has any. Show this if you show the remedies in your own way. */
  readonly advice?: string;
  /** The ways to end the fault that a program can apply, the best first. */
  readonly remedies?: readonly Remedy[];
  /** The name of a format that was found, and that is the reason for this finding. */
  readonly detected?: string;
}

/** The place of an error, without its other fields. */
export function placeOf({ offset, imageIndex, line, column, pixel, excerpt }: Place): Place {
  return { offset, imageIndex, ...(line && { line, column }), ...(pixel && { pixel }), ...(excerpt && { excerpt }) };
}
