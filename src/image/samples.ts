/**
 * Loops over samples that encoders and transforms share. Each fills its `target` from its `source`.
 *
 * A loop that takes several samples a step does the odd ones first. V8 compiles a long loop while it runs, and code
 * after it that has not run yet made it throw the compiled loop away at every call, which doubled the time.
 */

import { asBytes, LITTLE_ENDIAN, viewOf } from "../bytes/bytes.ts";
import { allocateSamples, type Samples, type Values } from "./image.ts";

export type SampleMap = (source: Values, target: Values) => void;

/** Below this many samples, a table of pairs takes longer to fill than it saves. */
const PAIRS_PAY_FROM = 512 * 1024;

/** Takes each sample through `curve`, which maps 0..1 to 0..1, with one rounding. */
export function curveMap(from: number, to: number, curve: (level: number) => number): SampleMap {
  const table = allocateSamples(to, from + 1);
  for (let sample = 0; sample <= from; sample++) table[sample] = Math.min(Math.round(curve(sample / from) * to), to);
  return tableMap(table);
}

/** To another maxval. In whole numbers, so that halves round up exactly as in `pamdepth`. */
export function rescale(sample: number, from: number, to: number): number {
  return Math.floor((sample * to + (from >>> 1)) / from);
}

export function scaleMap(from: number, to: number): SampleMap {
  const table = allocateSamples(to, from + 1);
  for (let sample = 0; sample <= from; sample++) table[sample] = rescale(sample, from, to);
  return tableMap(table);
}

export function tableMap(table: Values): SampleMap {
  let pairs: Uint16Array | undefined;
  let seen = 0;
  return (source, target) => {
    if (!(table instanceof Uint8Array && target instanceof Uint8Array)) return lookUp(table, source, target);
    if (table.length > 256) {
      return source instanceof Uint16Array ? lookUpBytes(table, source, target) : lookUp(table, source, target);
    }
    seen += target.length;
    const odd = seen < PAIRS_PAY_FROM ? target.length : target.length % 4;
    lookUp(table, source, target.subarray(0, odd));
    if (odd < target.length) lookUpPairs(pairs ??= pairTable(table), viewOf(source), odd, viewOf(target));
  };
}

function lookUp(table: Values, source: Values, target: Values): void {
  const count = target.length;
  let i = 0;
  for (; i < count % 4; i++) target[i] = table[source[i]];
  for (; i < count; i += 4) {
    target[i] = table[source[i]];
    target[i + 1] = table[source[i + 1]];
    target[i + 2] = table[source[i + 2]];
    target[i + 3] = table[source[i + 3]];
  }
}

/** From two bytes a sample to one. In the executable, a loop that knows its array types takes a third of the time. */
function lookUpBytes(table: Uint8Array, source: Uint16Array, target: Uint8Array): void {
  for (let i = 0; i < target.length; i++) target[i] = table[source[i]];
}

function pairTable(table: Samples): Uint16Array {
  const pairs = new Uint16Array(256 * table.length);
  for (let i = 0; i < pairs.length; i++) pairs[i] = table[(i & 255) % table.length] | (table[i >> 8] << 8);
  return pairs;
}

/** Four one-byte samples with two look-ups, in 0.7 of the time of `lookUp`. */
function lookUpPairs(pairs: Uint16Array, source: DataView, from: number, target: DataView): void {
  for (let i = from, count = target.byteLength; i < count; i += 4) {
    const four = source.getInt32(i, true);
    target.setInt32(i, pairs[four & 0xffff] | (pairs[four >>> 16] << 16), true);
  }
}

export function grayToRgb(source: Values, target: Values): void {
  for (let from = 0, to = 0; from < source.length; from++, to += 3) {
    target[to] = target[to + 1] = target[to + 2] = source[from];
  }
}

/** Of each pixel of `channels` samples, those that `order` names. */
export function pickChannels(source: Values, channels: number, order: readonly number[], target: Values): void {
  const pixels = target.length / order.length;
  const done = source instanceof Uint8Array && target instanceof Uint8Array
    ? pickBytes(viewOf(source), channels, order, viewOf(target), pixels)
    : 0;
  for (let c = 0; c < order.length; c++) {
    for (let pixel = done; pixel < pixels; pixel++) {
      target[pixel * order.length + c] = source[pixel * channels + order[c]];
    }
  }
}

/** The two commonest choices from 8-bit RGB, with whole words, in a third of the time. Gives the pixels that it has done. */
function pickBytes(
  source: DataView,
  channels: number,
  order: readonly number[],
  target: DataView,
  pixels: number,
): number {
  // The last pixel is left out, because a load may reach past the four that it is for.
  const done = channels === 3 ? (pixels - 1) & ~3 : 0;
  if (order.length === 1) pickOneOfThree(source, order[0], target, done);
  else if (order.join() === "2,1,0") reverseThree(source, target, done);
  else return 0;
  return done;
}

function pickOneOfThree(source: DataView, channel: number, target: DataView, pixels: number): void {
  for (let from = channel | 0, to = 0, end = pixels | 0; to < end; from = (from + 12) | 0, to = (to + 4) | 0) {
    // The first and the last byte of a word are the same channel of two pixels.
    const first = source.getInt32(from, true);
    const second = source.getInt32((from + 6) | 0, true);
    target.setInt32(to, (first & 255) | ((first >>> 24) << 8) | ((second & 255) << 16) | (second & 0xff000000), true);
  }
}

/** Four pixels are three words. */
function reverseThree(source: DataView, target: DataView, pixels: number): void {
  for (let at = 0, end = (3 * pixels) | 0; at < end; at = (at + 12) | 0) {
    const a = source.getInt32(at, true);
    const b = source.getInt32((at + 4) | 0, true);
    const c = source.getInt32((at + 8) | 0, true);
    target.setInt32(at, ((a >> 16) & 255) | (a & 0xff00) | ((a & 255) << 16) | ((b & 0xff00) << 16), true);
    target.setInt32((at + 4) | 0, (b & 0xff0000ff) | ((a >>> 24) << 8) | ((c & 255) << 16), true);
    target.setInt32((at + 8) | 0, ((b >> 16) & 255) | ((c >>> 24) << 8) | (c & 0xff0000) | ((c & 0xff00) << 16), true);
  }
}

/** From 8-bit RGBA to RGB. */
export function withoutAlpha(rgba: Uint8Array, target: Uint8Array): Uint8Array {
  dropEveryFourth(viewOf(rgba), viewOf(target));
  target.set(rgba.subarray(-4, -1), target.length - 3);
  return target;
}

/** One load and one store a pixel. The next store covers the alpha, so this cannot do the last pixel. */
function dropEveryFourth(source: DataView, target: DataView): void {
  for (let from = 0, to = 0, last = target.byteLength - 3; to < last; from += 4, to += 3) {
    target.setInt32(to, source.getInt32(from, true), true);
  }
}

/** Two bytes a sample, the most significant first, as both Netpbm and PNG have them. */
export function packWords(source: Samples, target: Uint8Array): void {
  const view = viewOf(target);
  const count = source.length;
  if (count % 2 === 1) view.setUint16(0, source[0]);
  for (let i = count % 2; i < count; i += 2) view.setInt32(2 * i, (source[i] << 16) | source[i + 1]);
}

/** From the file's byte order to the machine's. Two samples a step, after any odd one. */
export function unpackWords(bytes: Uint8Array, target: Uint16Array, littleEndian: boolean): void {
  const source = viewOf(bytes);
  const words = viewOf(target);
  const length = target.byteLength;
  if (littleEndian === LITTLE_ENDIAN) return asBytes(target).set(bytes.subarray(0, length));
  if (length % 4 > 0) target[0] = source.getUint16(0, littleEndian);
  for (let at = length % 4; at < length; at += 4) {
    const pair = source.getInt32(at);
    words.setInt32(at, (pair << 16) | (pair >>> 16), true);
  }
}

/** Eight samples a byte, each row filled out with zero bits. `blackBit` is 1 in PBM and 0 in PNG. */
export function packBits(source: Samples, width: number, blackBit: 0 | 1, target: Uint8Array): void {
  for (let row = 0, to = 0; row < source.length; row += width) {
    for (let x = 0; x < width; x += 8) {
      const count = Math.min(8, width - x);
      let byte = 0;
      for (let bit = 0; bit < count; bit++) byte = (byte << 1) | (source[row + x + bit] ^ blackBit);
      target[to++] = byte << (8 - count);
    }
  }
}

/** Turns an image upside down, in place. */
export function flipRows({ height, data }: { height: number; data: Values }): void {
  const bytes = asBytes(data);
  const length = bytes.length / height;
  const spare = new Uint8Array(height > 1 ? length : 0);
  for (let top = 0, bottom = bytes.length - length; top < bottom; top += length, bottom -= length) {
    spare.set(bytes.subarray(top, top + length));
    bytes.copyWithin(top, bottom, bottom + length);
    bytes.set(spare, bottom);
  }
}
