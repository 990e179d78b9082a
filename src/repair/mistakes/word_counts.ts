/** One pass over the text of a plain raster, which answers what the mistakes ask of it. */

import { isDigit, isSpace, latin1, ZERO } from "../../bytes/bytes.ts";
import { type DecodedHeader, MAX_MAXVAL } from "../../image/image.ts";
import { isPbm } from "../../netpbm/formats.ts";
import { type Scan, scanDecimals } from "../../netpbm/raster/plain_kernels.ts";
import { isFiller, nextWord, PIECE_LENGTH } from "../../netpbm/raster/words.ts";
import { copyOfStrip, type Strip, stripsOf } from "../measure/strips.ts";
import { hasSample } from "./bad_samples.ts";
import { wordOf } from "./word.ts";

/** A word, and how many differ from it in no more than their digits. */
export interface Kind {
  readonly word: string;
  count: number;
}

/** How many samples exceed maxval, how many exceed twice maxval, and the greatest of them. */
export interface Brightness {
  above: number;
  aboveTwice: number;
  greatest: number;
}

/** This and anything greater is what a cast makes of NaN or infinity, and no brightness. */
const OVERFLOW = 2 ** 31 - 1;

export function countBright(brightness: Brightness, value: number, maxval: number): void {
  brightness.above++;
  if (value >= OVERFLOW) return;
  if (value > 2 * maxval) brightness.aboveTwice++;
  brightness.greatest = Math.max(brightness.greatest, Math.round(value));
}

export interface WordCounts {
  /** Words that are samples, or that repair can make samples of. */
  samples: number;
  /** The other words. */
  readonly strays: Kind[];
  /** How many samples come before the first word that is none. */
  beforeStray: number;
  /** The strays, and every other word that is not all digits. */
  readonly unusual: Kind[];
  readonly brightness: Brightness;
  withinOne: number;
  fractions: number;
  negatives: number;
  least: number;
  /** Counted from the first sample of the text. */
  readonly strips: Strip[];
}

const BATCH_SAMPLES = 16384;
const MOST_KINDS = 1024;

export function countWords(text: Uint8Array, header: DecodedHeader): WordCounts {
  const counts: WordCounts = {
    samples: 0,
    strays: [],
    beforeStray: Infinity,
    unusual: [],
    brightness: { above: 0, aboveTwice: 0, greatest: 0 },
    withinOne: 0,
    fractions: 0,
    negatives: 0,
    least: 0,
    strips: [],
  };
  const kinds = new Map<number, Kind & { readonly stray: boolean }>();

  const isStray = (start: number, end: number, pattern: number): boolean => {
    let kind = kinds.get(pattern);
    if (!kind) {
      const word = latin1(text, start, end);
      kind = { word: word.slice(0, PIECE_LENGTH), count: 0, stray: !hasSample(word, header) };
      if (kinds.size >= MOST_KINDS) return kind.stray;
      kinds.set(pattern, kind);
      counts.unusual.push(kind);
      if (kind.stray) counts.strays.push(kind);
    }
    kind.count++;
    return kind.stray;
  };

  const batch = new Uint16Array(Math.min(BATCH_SAMPLES, text.length));
  const scan: Scan = { index: 0, filled: 0 };
  const flush = (): void => {
    counts.strips.push(...stripsOf({ first: counts.samples, values: batch.subarray(0, scan.filled) }).map(copyOfStrip));
    counts.samples += scan.filled;
    scan.filled = 0;
  };
  const countWord = (start: number, end: number): void => {
    let value = 0;
    let pattern = 0;
    let digits = true;
    for (let i = start; i < end; i++) {
      const digit = isDigit(text[i]);
      if (digit) value = 10 * value + text[i] - ZERO;
      else digits = false;
      if (!digit || i === start || !isDigit(text[i - 1])) {
        pattern = Math.imul(pattern ^ (digit ? ZERO : text[i]), 0x1000193) + 1;
      }
    }
    if (!digits) {
      if (isStray(start, end, pattern >> 2)) {
        return void (counts.beforeStray = Math.min(counts.beforeStray, counts.samples + scan.filled));
      }
      const word = wordOf(latin1(text, start, end), header.maxval);
      value = word.value || 0;
      if (!word.integer && !Number.isNaN(word.value)) counts.fractions++;
      if (value < 0) {
        counts.negatives++;
        counts.least = Math.min(counts.least, value);
      }
    }
    if (value > header.maxval) countBright(counts.brightness, value, header.maxval);
    if (value >= 0 && value <= 1) counts.withinOne++;
    batch[scan.filled++] = Math.min(Math.max(value, 0), MAX_MAXVAL);
  };
  let last = text.length;
  while (last > 0 && (isFiller(text[last - 1]) || isSpace(text[last - 1]))) last--;
  const words = text.subarray(0, last);
  const bitmap = isPbm(header.magic);
  while (scan.index < last) {
    // The reader's own loop takes the ordinary words, several times as fast as `countWord`.
    const from = scan.filled;
    if (!bitmap) scanDecimals(words, batch, MAX_MAXVAL, scan);
    countOrdinary(batch, from, scan.filled, header.maxval, counts);
    if (scan.filled < batch.length) scan.index = nextWord(words, scan.index, bitmap, countWord);
    if (scan.filled === batch.length) flush();
  }
  flush();
  // Filler is no stray after the last sample, but it does stop a reader that wants more.
  if (text.subarray(last).some(isFiller)) counts.beforeStray = Math.min(counts.beforeStray, counts.samples);
  return counts;
}

function countOrdinary(batch: Uint16Array, from: number, to: number, maxval: number, counts: WordCounts): void {
  let withinOne = 0;
  for (let i = from; i < to; i++) {
    if (batch[i] > maxval) countBright(counts.brightness, batch[i], maxval);
    withinOne += (batch[i] - 2) >>> 31;
  }
  counts.withinOne += withinOne;
}
