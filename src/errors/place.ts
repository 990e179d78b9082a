/** A few bytes of the input around a finding, safe to print. */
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

/** Where in the input an error or a warning arose. */
export interface Place {
  /** Bytes from the start of the input as given, from 0. */
  readonly offset: number;
  /** Which image of the input, from 0. */
  readonly imageIndex: number;
  /** From 1. Absent in and after a binary raster. */
  readonly line?: number;
  /** From 1. Absent in and after a binary raster. */
  readonly column?: number;
  /** In a raster: the pixel, and the sample within it, each from 0. */
  readonly pixel?: { readonly x: number; readonly y: number; readonly channel: number };
  /** The input at that place. */
  readonly excerpt?: Excerpt;
}

/** What was found and what to do about it. */
export interface Explanation {
  /** One line: what was found, what was expected and, where it can be told, the likely cause. */
  readonly message: string;
  /** One line: the cure. */
  readonly help: string;
}

/** The place of an error, without its other fields. */
export function placeOf({ offset, imageIndex, line, column, pixel, excerpt }: Place): Place {
  return { offset, imageIndex, ...(line && { line, column }), ...(pixel && { pixel }), ...(excerpt && { excerpt }) };
}
