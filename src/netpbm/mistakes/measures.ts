/** What a held image comes to under one reading. */

import { concat, latin1, NO_BYTES, viewOf } from "../../bytes/bytes.ts";
import { sampleBytes } from "../../image/image.ts";
import { isPbm } from "../formats.ts";
import { OPENING_LENGTH, opensImage } from "../grammar/magic.ts";
import { type Reading, rewrite, storedBytes, storedSamples } from "../reading.ts";
import { restore } from "./escapes.ts";
import type { HeldImage } from "./held_image.ts";
import { countWords, EVIDENCE_SAMPLES, type WordCounts } from "./word_counts.ts";

/** Most readings of an image differ in ways that leave a long pass over it as it was, so each pass is made once. */
function memoized<A>(): (image: HeldImage, key: unknown, make: () => A) => A {
  const images = new WeakMap<HeldImage, Map<unknown, A>>();
  return (image, key, make) => {
    const known = images.get(image) ?? new Map<unknown, A>();
    const value = known.get(key) ?? make();
    images.set(image, known.set(key, value));
    return value;
  };
}

const countedOnce = /* @__PURE__ */ memoized<WordCounts>();
const unescapedOnce = /* @__PURE__ */ memoized<RawBytes>();

/** The words of a plain raster from the fault on. A raw one has none. */
export function wordCounts(image: HeldImage, reading: Reading): WordCounts {
  const { plain, rewrites } = reading;
  return countedOnce(
    image,
    plain && (rewrites ?? true),
    () => countWords(plain ? rewrite(image.text ?? NO_BYTES, reading) : NO_BYTES, image.reading.header),
  );
}

interface RawBytes {
  readonly bytes: Uint8Array;
  /** The input ends with these bytes. */
  readonly ended: boolean;
}

/** The bytes of a raw raster from the fault on, with escapes undone. */
export function rawBytes(image: HeldImage, { escapes }: Reading): RawBytes {
  const { rest, ended, earlier } = image;
  if (!escapes) return { bytes: rest, ended };
  return unescapedOnce(image, `${escapes.crlf} ${escapes.utf8}`, () => {
    const source = rest.subarray(Number(escapes.utf8 === true && earlier.utf8.inPair));
    const target = new Uint8Array(source.length);
    const { read, restored } = restore(source, escapes, Infinity, { target });
    return { bytes: target.subarray(0, restored), ended: ended && read === source.length };
  });
}

/** How many samples a plain raster has in all. */
export function sampleCount(image: HeldImage, reading: Reading): number {
  return samplesBefore(image, reading) + wordCounts(image, reading).samples;
}

/** Some samples from the fault on, and the index of the first. */
export function someSamples(image: HeldImage, reading: Reading): { first: number; values: readonly number[] } {
  if (reading.plain) return { first: samplesBefore(image, reading), values: wordCounts(image, reading).values };
  const size = sampleBytes(reading.header.maxval);
  const { bytes, first } = wholeSamples(image, reading, 4 / 3);
  const length = Math.min(Math.floor(bytes.length / size), EVIDENCE_SAMPLES);
  const sampleAt = (i: number): number => size === 1 ? bytes[i] : viewOf(bytes).getUint16(2 * i, reading.littleEndian);
  return { first, values: Array.from({ length }, (_, i) => sampleAt(i)) };
}

/** Of two-byte samples from the fault on. */
export function shareAboveMaxval(image: HeldImage, reading: Reading): number {
  const view = viewOf(wholeSamples(image, reading, 1).bytes);
  const [count, { maxval }] = [Math.floor(view.byteLength / 2), reading.header];
  let above = 0;
  for (let i = 0; i < count; i++) if (view.getUint16(2 * i, reading.littleEndian) > maxval) above++;
  return above && above / count;
}

/** Whether the raster ends exactly where the image does. */
export function fits(image: HeldImage, reading: Reading): boolean {
  if (reading.plain) {
    return wordCounts(image, reading).strays.length === 0 && sampleCount(image, reading) === storedSamples(reading);
  }
  const { bytes, ended } = rawBytes(image, reading);
  const end = storedBytes(reading) - bytesBefore(image, reading);
  if (end > bytes.length || end < -image.behind.length) return false;
  const from = Math.max(end, 0);
  const after = concat([end < 0 ? image.behind.subarray(end) : NO_BYTES, bytes.subarray(from, from + 5)]);
  // Many programs end a file with a line end, whatever is in it.
  const lineEnd = /^(\r?\n)?/.exec(latin1(after))?.[0].length ?? 0;
  return after.length === lineEnd ? ended : after.length >= lineEnd + OPENING_LENGTH && opensImage(after, lineEnd);
}

/** Whether a reader that clamps, rounds and pads would get to the end. */
export function isReadable(image: HeldImage, reading: Reading): boolean {
  return samplesBefore(image, reading) + wordCounts(image, reading).beforeStray >= storedSamples(reading);
}

/** How many samples come before the text that is held. A reading may move the start of the raster over a word or two. */
function samplesBefore(image: HeldImage, { start, header }: Reading): number {
  const moved = start - image.reading.start;
  const passed = moved < 0 ? image.lead.slice(moved) : image.opening.slice(0, moved);
  return image.samplesSkipped - Math.sign(moved) * (passed.match(isPbm(header.magic) ? /\d/g : /\S+/g)?.length ?? 0);
}

function bytesBefore(image: HeldImage, { start, escapes }: Reading): number {
  const { skipped, earlier, opening } = image;
  const moved = start - image.reading.start;
  const pairs = escapes?.utf8 ? earlier.utf8.pairs - Number(earlier.utf8.inPair) : 0;
  const lineEnds = escapes?.crlf && moved > 0 && opening.slice(0, moved).endsWith("\r\n") ? 1 : 0;
  return skipped - pairs - moved + lineEnds;
}

/** The bytes of the raster that are held, if it is `stretch` times as long as the reading has it. */
function wholeSamples(image: HeldImage, reading: Reading, stretch: number): { bytes: Uint8Array; first: number } {
  const [size, skipped] = [sampleBytes(reading.header.maxval), bytesBefore(image, reading)];
  const first = Math.max(Math.ceil(skipped / size), 0);
  const end = Math.round(stretch * storedBytes(reading)) - skipped;
  return { bytes: rawBytes(image, reading).bytes.subarray(first * size - skipped, Math.max(end, 0)), first };
}
