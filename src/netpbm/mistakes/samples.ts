/** Samples that are numbers of some kind, but no integers from 0 to maxval. */

import { TO_STANDARD_ERROR } from "./departures.ts";
import type { PictureMistake, SampleMistake } from "./mistake.ts";

export const fractionsOfOne: PictureMistake = {
  tag: "FractionalColors",
  evidence: ({ header, words, scene, sampleCount }) =>
    header.maxval > 1 && words.fractions > 0 && words.withinOne + scene.witness.withinOne >= 0.9 * sampleCount,
  certain: () => true,
  explain: ({ header }) => ({
    message: `the colours are in 0..1 rather than 0..${header.maxval}`,
    help: `multiply each by ${header.maxval}, and print it as an integer`,
  }),
  mend: ({ reading }) => ({ ...reading, fractions: true }),
};

export const outOfRange: SampleMistake = {
  tag: "ClampedSamples",
  evidence: ({ value, maxval }) => Math.round(value) < 0 || Math.round(value) > maxval,
  explain: ({ text, value }) => ({
    message: "",
    help: /^-(2147483648|9223372036854775808)$/.test(text)
      ? "this is NaN or infinity cast to an integer: look for a division by zero or a zero-length vector"
      : `clamp colours to ${value < 0 ? 0 : "maxval"} before writing them`,
  }),
  mend: ({ value, maxval }) => value < 0 ? 0 : maxval,
  did: (samples) => `clamped ${samples}`,
};

export const fraction: SampleMistake = {
  tag: "RoundedSamples",
  evidence: ({ value }) => !Number.isNaN(value),
  explain: () => ({ message: "", help: "round each sample, and print it as an integer" }),
  mend: ({ value }) => Math.abs(Math.round(value)),
  did: (samples) => `rounded ${samples}`,
};

// The forms with `#` are how older versions of Microsoft's C library print these.

export const notANumber: SampleMistake = {
  tag: "NanSamples",
  evidence: ({ text }) => /^[+-]?(nan(\(\w*\))?|1\.#(ind|[qs]nan)\d*)$/i.test(text),
  explain: () => ({
    message: "",
    help: "NaN comes from 0/0, the root of a negative number or a zero-length vector: fix that",
  }),
  mend: () => 0,
  did: (samples) => `set ${samples} to 0`,
};

export const infinite: SampleMistake = {
  tag: "InfiniteSamples",
  evidence: ({ text }) => /^[+-]?(inf|infinity|1\.#inf\d*)$/i.test(text),
  explain: () => ({
    message: "",
    help: "infinity comes from a division by zero or an overflow: clamp colours to maxval",
  }),
  mend: ({ text, maxval }) => text[0] === "-" ? 0 : maxval,
  did: (samples) => `clamped ${samples}`,
};

export const undefinedSample: SampleMistake = {
  tag: "UndefinedSamples",
  evidence: ({ text }) => text === "undefined",
  explain: () => ({
    message: "that is what JavaScript prints for a missing property or element",
    help: "check the names of the colour's fields, and the bounds of the loops",
  }),
  mend: () => 0,
  did: (samples) => `set ${samples} to 0`,
};

export const strayPunctuation: SampleMistake = {
  evidence: ({ text }) => /[\d)\]][,;]|^[([{]\d/.test(text),
  explain: () => ({ message: "", help: "separate samples with whitespace alone: no commas or brackets" }),
};

export const noBreakSpace: SampleMistake = {
  evidence: ({ text }) => text.includes("\xa0"),
  explain: () => ({ message: "", help: "replace the no-break spaces, which come with text copied from a web page" }),
};

export const strayMessage: SampleMistake = {
  evidence: ({ text }) => /^[a-z][ -~]+$/i.test(text),
  explain: () => ({ message: "", help: TO_STANDARD_ERROR }),
};

/** In the order in which they are tried. */
export const SAMPLE_MISTAKES: readonly SampleMistake[] = [
  outOfRange,
  fraction,
  notANumber,
  infinite,
  undefinedSample,
  strayPunctuation,
  noBreakSpace,
  strayMessage,
];
