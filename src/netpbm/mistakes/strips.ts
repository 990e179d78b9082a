import type { Samples } from "../../image/image.ts";

/** Parts of a raster that are kept while the rest streams by, so that the picture can be judged later. */

/** A run of the samples of a plain raster, or of the bytes of a raw one. */
export interface Strip {
  /** Where in the raster it starts. */
  readonly first: number;
  readonly values: Samples;
}

/** Several rows of a wide picture. */
const STRIP_LENGTH = 2 ** 16;

/**
 * The parts of a run that are worth keeping, as views. One strip starts at 0 and one at each power of two, so the
 * choice does not depend on how the input was split, and all strips together stay small.
 */
export function stripsOf({ first, values }: Strip): Strip[] {
  const strips: Strip[] = [];
  for (let start = 0; start < first + values.length; start = 2 * start || STRIP_LENGTH) {
    const [from, to] = [Math.max(start - first, 0), start + STRIP_LENGTH - first];
    if (to > 0) strips.push({ first: first + from, values: values.subarray(from, to) });
  }
  return strips;
}

export function copyOfStrip({ first, values }: Strip): Strip {
  return { first, values: values.slice() };
}

/** Joins strips that touch or overlap. They must be in order. */
export function joinStrips(strips: readonly Strip[]): Strip[] {
  const groups: { first: number; end: number; parts: Strip[] }[] = [];
  for (const strip of strips) {
    const [last, end] = [groups.at(-1), strip.first + strip.values.length];
    if (last && strip.first >= last.first && strip.first <= last.end) {
      last.parts.push(strip);
      last.end = Math.max(last.end, end);
    } else groups.push({ first: strip.first, end, parts: [strip] });
  }
  return groups.map(({ first, end, parts }) => {
    const values = new Uint16Array(end - first);
    for (const part of parts) values.set(part.values, part.first - first);
    return { first, values };
  });
}
