import { concat } from "../../bytes/bytes.ts";
import type { Samples } from "../../image/image.ts";
import { isPbm } from "../../netpbm/formats.ts";
import { type Reading, storedRow, storedSamples, unpackRow, withHeader } from "../reading.ts";
import type { Runs } from "./width.ts";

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
    const from = Math.max(start - first, 0);
    const to = start + STRIP_LENGTH - first;
    if (to > 0) strips.push({ first: first + from, values: values.subarray(from, to) });
  }
  return strips;
}

/** The parts of the strips that are whole units of so many values, and lie inside the raster. */
export function wholeUnits(strips: readonly Strip[], reading: Reading, unit: number): Samples[] {
  return strips.map(({ first, values }) => {
    const end = Math.min(first + values.length, storedRow(reading) * reading.header.height);
    const from = Math.ceil(Math.max(first, 0) / unit) * unit;
    return values.subarray(from - first, Math.max(end - end % unit, from) - first);
  }).filter(({ length }) => length > 0);
}

/** The samples in the strips under a reading. Those of two bytes are scaled to 0..255, and P4 keeps its padding. */
export function sampleRuns(strips: readonly Strip[], reading: Reading): Runs {
  const { plain, packings, littleEndian, header: { magic, maxval } } = reading;
  const unit = storedRow(packings ? reading : withHeader(reading, { width: 1 }));
  return wholeUnits(strips, reading, unit).map((stored) => {
    const row = (y: number): Uint8Array =>
      unpackRow(Uint8Array.from(stored.subarray(y * unit, (y + 1) * unit)), reading);
    const values = packings ? concat(Array.from({ length: stored.length / unit }, (_, y) => row(y))) : stored;
    if (plain || (maxval <= 255 && !isPbm(magic))) return new Float32Array(values);
    if (isPbm(magic)) return new Float32Array(8 * values.length).map((_, i) => (values[i >> 3] >> (7 - i % 8)) & 1);
    const [high, low] = littleEndian ? [1, 0] : [0, 1];
    return new Float32Array(values.length / 2).map((_, i) =>
      (256 * values[2 * i + high] + values[2 * i + low]) * 255 / maxval
    );
  });
}

/** How many of those samples a row has. */
export function rowLag(reading: Reading): number {
  const { plain, header: { magic, width, height } } = reading;
  return !plain && isPbm(magic) ? 8 * Math.ceil(width / 8) : storedSamples(reading) / height;
}

export function copyOfStrip({ first, values }: Strip): Strip {
  return { first, values: values.slice() };
}

/** Joins strips that touch or overlap. They must be in order. */
export function joinStrips(strips: readonly Strip[]): Strip[] {
  const groups: { first: number; end: number; parts: Strip[] }[] = [];
  for (const strip of strips) {
    const last = groups.at(-1);
    const end = strip.first + strip.values.length;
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

/** For samples of an unknown layout. Each run starts at a multiple of 12, which is the start of a pixel of most sizes. */
export function alignedRuns(strips: readonly Strip[]): Runs {
  return joinStrips(strips).map(({ first, values }) => new Float32Array(values.subarray((12 - first % 12) % 12)));
}
