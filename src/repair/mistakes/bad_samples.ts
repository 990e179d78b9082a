/** Samples that are numbers of some kind, but no integers from 0 to maxval. */

import type { Explanation } from "../../errors/place.ts";
import type { WarningTag } from "../../errors/warnings.ts";
import type { Header } from "../../image/image.ts";
import { PIECE_LENGTH, squeeze } from "../../netpbm/raster/words.ts";
import { TO_STANDARD_ERROR } from "./departures.ts";
import { isFractionOfBit, isSample, type Word, wordOf } from "./word.ts";

/** One way in which a word can fail to be a sample. These are repaired last, after the raster as a whole. */
export interface BadSampleKind {
  matches(word: Word): boolean;
  /** The message may be empty. */
  explain(word: Word): Explanation;
  /** Absent if it can only be named. */
  repair?(word: Word): number;
  readonly tag?: WarningTag;
  /** What the repair did to so many samples. */
  did?(samples: string): string;
}

export const outOfRange: BadSampleKind = {
  tag: "ClampedSamples",
  matches: ({ value, maxval }) => Math.round(value) < 0 || Math.round(value) > maxval,
  explain: ({ text, value }) => ({
    message: "",
    help: /^-(2147483648|9223372036854775808)$/.test(text)
      ? "this is NaN or infinity cast to an integer: look for a division by zero or a zero-length vector"
      : `clamp colours to ${value < 0 ? 0 : "maxval"} before writing them`,
  }),
  repair: ({ value, maxval }) => value < 0 ? 0 : maxval,
  did: (samples) => `clamped ${samples}`,
};

const fraction: BadSampleKind = {
  tag: "RoundedSamples",
  matches: ({ value }) => !Number.isNaN(value),
  explain: () => ({ message: "", help: "round each sample, and print it as an integer" }),
  repair: ({ value }) => Math.abs(Math.round(value)),
  did: (samples) => `rounded ${samples}`,
};

// The forms with `#` are how older versions of Microsoft's C library print these.

const notANumber: BadSampleKind = {
  tag: "NanSamples",
  matches: ({ text }) => /^[+-]?(nan(\(\w*\))?|1\.#(ind|[qs]nan)\d*)$/i.test(text),
  explain: () => ({
    message: "",
    help: 'NaN means "not a number"; look for 0/0, the square root of a negative number, or a zero-length vector',
  }),
  repair: () => 0,
  did: (samples) => `set ${samples} to 0`,
};

const infinite: BadSampleKind = {
  tag: "InfiniteSamples",
  matches: ({ text }) => /^[+-]?(inf|infinity|1\.#inf\d*)$/i.test(text),
  explain: () => ({
    message: "",
    help: "infinity comes from a division by zero or an overflow: clamp colours to maxval",
  }),
  repair: ({ text, maxval }) => text[0] === "-" ? 0 : maxval,
  did: (samples) => `clamped ${samples}`,
};

const undefinedSample: BadSampleKind = {
  tag: "UndefinedSamples",
  matches: ({ text }) => text === "undefined",
  explain: () => ({
    message: "JavaScript prints this for a missing property or element",
    help: "check the names of the colour's fields, and where the loops end",
  }),
  repair: () => 0,
  did: (samples) => `set ${samples} to 0`,
};

const strayPunctuation: BadSampleKind = {
  matches: ({ text }) => /[\d)\]][,;]|^[([{]\d/.test(text),
  explain: () => ({ message: "", help: "put only whitespace between samples, and no commas or brackets" }),
};

const noBreakSpace: BadSampleKind = {
  matches: ({ text }) => text.includes("\xa0"),
  explain: () => ({
    message: "",
    help: "replace the no-break spaces with normal spaces; they often come from text that was copied from a web page",
  }),
};

const strayMessage: BadSampleKind = {
  matches: ({ text }) => /^[a-z][ -~]+$/i.test(text),
  explain: () => ({ message: "", help: TO_STANDARD_ERROR }),
};

/** In the order in which they are tried. */
const KINDS: readonly BadSampleKind[] = [
  outOfRange,
  fraction,
  notANumber,
  infinite,
  undefinedSample,
  strayPunctuation,
  noBreakSpace,
  strayMessage,
];

export function badSampleKind(word: Word): BadSampleKind | undefined {
  return word.text.length < PIECE_LENGTH ? KINDS.find((kind) => kind.matches(word)) : undefined;
}

/** Whether repair can make a sample of a word. */
export function hasSample(text: string, { magic, maxval }: Header): boolean {
  const word = wordOf(text.length < PIECE_LENGTH ? text : squeeze(text), maxval);
  if (word.text.length >= PIECE_LENGTH || isFractionOfBit(text, magic)) return false;
  return isSample(word) || badSampleKind(word)?.repair !== undefined;
}
