/** What a held image comes to under one reading. */

import { concat, latin1, NO_BYTES, viewOf } from "../../bytes/bytes.ts";
import { MAX_MAXVAL, sampleBytes } from "../../image/image.ts";
import { isPbm } from "../../netpbm/formats.ts";
import { indexOfOpening, OPENING_LENGTH, opensImage } from "../../netpbm/grammar/magic.ts";
import { restore } from "../escapes.ts";
import { joinStrips, type Strip, stripsOf } from "../measure/strips.ts";
import { type Reading, rewrite, storedBytes, storedSamples } from "../reading.ts";
import type { HeldImage } from "./held_image.ts";
import { type Brightness, countBright, countWords, type WordCounts } from "./word_counts.ts";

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
const countedAsGrayOnce = /* @__PURE__ */ memoized<WordCounts>();
const unescapedOnce = /* @__PURE__ */ memoized<RawBytes>();

/** The words of a plain raster from the fault on. A raw one has none. */
export function wordCounts(image: HeldImage, reading: Reading): WordCounts {
  const { plain, rewrites } = reading;
  // In a bitmap each digit is a word, so the counts of its header are of no use if it is read as gray.
  const asGray = isPbm(image.reading.header.magic) && !isPbm(reading.header.magic);
  return (asGray ? countedAsGrayOnce : countedOnce)(
    image,
    plain && (rewrites ?? true),
    () =>
      countWords(
        plain ? rewrite(image.text ?? NO_BYTES, reading) : NO_BYTES,
        (asGray ? reading : image.reading).header,
      ),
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

/** The samples of a plain raster or the bytes of a raw one. `undefined` if its end was not seen. */
export function rasterLength(image: HeldImage, reading: Reading): number | undefined {
  if (reading.plain) {
    const { strays, samples, beforeStray } = wordCounts(image, reading);
    // A program may print a message when it has finished.
    const endsInWords = beforeStray === samples && sampleCount(image, reading) > storedSamples(reading);
    return strays.length === 0 || endsInWords ? sampleCount(image, reading) : undefined;
  }
  const held = rawBytes(image, reading);
  const next = searchedOnce(image, held.bytes, () => indexOfSameHeader(image, held.bytes));
  if (next < 0 && !held.ended) return undefined;
  return bytesBefore(image, reading) + (next < 0 ? held.bytes.length : next);
}

const searchedOnce = /* @__PURE__ */ memoized<number>();

/** Where the next frame of a video starts, or -1. */
function indexOfSameHeader({ reading: { header } }: HeldImage, bytes: Uint8Array): number {
  const size = new RegExp(`^P\\d\\s+${header.width}\\s+${header.height}\\s`);
  let at = indexOfOpening(bytes, header.magic);
  while (at >= 0 && !size.test(latin1(bytes.subarray(at, at + 32)))) at = indexOfOpening(bytes, header.magic, at + 1);
  return at;
}

const joinedOnce = /* @__PURE__ */ memoized<Strip[]>();

/** All that is known of the picture, before the fault and after it, counted from where this reading starts. */
export function stripsUnder(image: HeldImage, reading: Reading): Strip[] {
  const { plain, escapes } = reading;
  const held = plain ? wordCounts(image, reading) : rawBytes(image, reading);
  const before = plain ? samplesBefore(image, reading) : bytesBefore(image, reading);
  const skipped = plain ? image.samplesSkipped : image.skipped;
  const strips = joinedOnce(image, plain || escapes ? held : undefined, () =>
    joinStrips([
      ...escapes ? [] : image.earlier.strips,
      ...moved("strips" in held ? held.strips : stripsOf({ first: 0, values: held.bytes }), skipped),
    ]));
  return moved(strips, before - skipped);
}

function moved(strips: readonly Strip[], by: number): Strip[] {
  return strips.map(({ first, values }) => ({ first: first + by, values }));
}

const measuredOnce = /* @__PURE__ */ memoized<Brightness & { total: number }>();

/** How bright the samples are. Those before the fault were in order, so they count only in `total`. */
export function brightness(image: HeldImage, reading: Reading): Brightness & { total: number } {
  const { plain, header: { maxval, magic }, littleEndian, packings, escapes, start } = reading;
  const none = { above: 0, aboveTwice: 0, greatest: 0 };
  if (plain) {
    const isCounted = maxval === image.reading.header.maxval && !reading.scale;
    return { ...isCounted ? wordCounts(image, reading).brightness : none, total: sampleCount(image, reading) };
  }
  if (packings || maxval === 255 || maxval === MAX_MAXVAL || isPbm(magic)) return { ...none, total: 0 };
  const size = sampleBytes(maxval);
  const before = bytesBefore(image, reading);
  const end = storedBytes(reading);
  return measuredOnce(image, [maxval, littleEndian, start, end, escapes?.crlf, escapes?.utf8].join(), () => {
    const first = Math.max(Math.ceil(before / size), 0);
    const view = viewOf(rawBytes(image, reading).bytes.subarray(first * size - before, Math.max(end - before, 0)));
    const count = Math.floor(view.byteLength / size);
    for (let i = 0; i < count; i++) {
      const value = size === 1 ? view.getUint8(i) : view.getUint16(2 * i, littleEndian);
      if (value > maxval) countBright(none, value, maxval);
    }
    return { ...none, total: first + count };
  });
}

/** Whether the raster ends exactly where the image does. */
export function fits(image: HeldImage, reading: Reading): boolean {
  if (reading.lacksMaxval) return false;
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

/**
 * How many samples come before the text that is held. A reading may move the start of the raster over a word or two.
 */
function samplesBefore(image: HeldImage, { start, header }: Reading): number {
  const shift = start - image.reading.start;
  const passed = shift < 0 ? image.lead.slice(shift) : image.opening.slice(0, shift);
  return image.samplesSkipped - Math.sign(shift) * (passed.match(isPbm(header.magic) ? /\d/g : /\S\s/g)?.length ?? 0);
}

function bytesBefore(image: HeldImage, { start, escapes }: Reading): number {
  const { skipped, earlier, opening } = image;
  const shift = start - image.reading.start;
  const pairs = escapes?.utf8 ? earlier.utf8.pairs - Number(earlier.utf8.inPair) : 0;
  const lineEnds = escapes?.crlf && shift > 0 && opening.slice(0, shift).endsWith("\r\n") ? 1 : 0;
  return skipped - pairs - shift + lineEnds;
}
