/** One pass over the text of a plain raster, which answers what the mistakes ask of it. */

import { isDigit, isSpace, latin1, ZERO } from "../../bytes/bytes.ts";
import type { DecodedHeader } from "../../image/image.ts";
import { isPbm } from "../formats.ts";
import { eachWord, isFiller, PIECE_LENGTH } from "../raster/words.ts";
import { hasSample } from "./bad_samples.ts";
import { wordOf } from "./word.ts";

/** A word, and how many differ from it in no more than their digits. */
export interface Kind {
  readonly word: string;
  count: number;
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
  aboveMaxval: number;
  withinOne: number;
  fractions: number;
  /** The first few samples. */
  readonly values: number[];
}

export const EVIDENCE_SAMPLES = 4096;
const MOST_KINDS = 1024;

export function countWords(text: Uint8Array, header: DecodedHeader): WordCounts {
  const counts: WordCounts = {
    samples: 0,
    strays: [],
    beforeStray: Infinity,
    unusual: [],
    aboveMaxval: 0,
    withinOne: 0,
    fractions: 0,
    values: [],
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

  let last = text.length;
  while (last > 0 && (isFiller(text[last - 1]) || isSpace(text[last - 1]))) last--;
  eachWord(text.subarray(0, last), isPbm(header.magic), (start, end) => {
    let [value, pattern, digits] = [0, 0, true];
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
        return void (counts.beforeStray = Math.min(counts.beforeStray, counts.samples));
      }
      const word = wordOf(latin1(text, start, end), header.maxval);
      value = word.value || 0;
      if (!word.integer && !Number.isNaN(word.value)) counts.fractions++;
    }
    if (counts.samples++ < EVIDENCE_SAMPLES) counts.values.push(value);
    if (value > header.maxval) counts.aboveMaxval++;
    if (value >= 0 && value <= 1) counts.withinOne++;
  });
  // Filler is no stray after the last sample, but it does stop a reader that wants more.
  if (text.subarray(last).some(isFiller)) counts.beforeStray = Math.min(counts.beforeStray, counts.samples);
  return counts;
}
