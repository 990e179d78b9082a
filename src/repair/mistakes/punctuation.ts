/** What stands between plain samples, or within them, other than whitespace. */

import { isDigit, SPACE } from "../../bytes/bytes.ts";
import { rewritten } from "../reading.ts";
import type { FindCause } from "./cause.ts";
import { brightness, fits, sampleCount, wordCounts } from "./measures.ts";
import { isBinary } from "./word.ts";
import type { WordCounts } from "./word_counts.ts";

const INVARIANT = 'print numbers in the "C" or invariant locale';
const SEPARATORS = /[,;()[\]{}]/;

export const thousandsInSamples: FindCause = (image, reading) => {
  const { unusual, strips } = wordCounts(image, reading);
  const grouped = reading.header.maxval > 999 && unusual.length > 0 &&
    unusual.every(({ word }) => /^[1-9]\d?[.,]\d{3}$/.test(word)) && strips[0]?.values.every((value) => value < 1000);
  if (!grouped || !fits(image, rewritten(reading, commasToPoints))) return undefined;
  return { message: "the samples have thousands separators", help: `${INVARIANT}, which does not group digits` };
};

export const decimalCommas: FindCause = (image, reading) =>
  !mayBeDecimalCommas(wordCounts(image, reading)) ? undefined : {
    tag: "DecimalCommas",
    message: "the samples have decimal commas",
    help: `${INVARIANT}, and as integers`,
    reading: rewritten(reading, commasToPoints),
  };

function mayBeDecimalCommas({ strays }: WordCounts): boolean {
  return strays.some(({ word }) => /\d,\d/.test(word)) && !strays.some(({ word }) => /\d,\d+,\d/.test(word));
}

function commasToPoints(text: Uint8Array): void {
  for (let i = text.indexOf(0x2c); i >= 0; i = text.indexOf(0x2c, i + 1)) {
    if (isDigit(text[i - 1]) && isDigit(text[i + 1])) text[i] = 0x2e;
  }
}

export const punctuation: FindCause = (image, reading) => {
  const words = wordCounts(image, reading);
  // A message may have a comma too, but has more words.
  const lead = words.strays.reduce((sum, { word, count }) => sum + (isPunctuated(word) ? 2 * count : -count), 0);
  return lead <= 0 ? undefined : {
    tag: "Punctuation",
    rule: "Punctuation",
    certain: !mayBeDecimalCommas(words),
    message: "there are commas, semicolons or brackets between the samples",
    help: "put only whitespace between samples",
    reading: rewritten(reading, blanking(SEPARATORS)),
  };
};

export const nulBytes: FindCause = (image, reading) => {
  const binary = wordCounts(image, reading).strays.filter(({ word }) => isBinary(word));
  return binary.length !== 1 || binary[0].word !== "\0" ? undefined : {
    tag: "NulBytes",
    rule: "NulBytes",
    certain: true,
    message: "there are NUL bytes between the samples",
    help: "write each string without the NUL that ends it: use strlen, not sizeof",
    reading: rewritten(reading, blanking(/\0/)),
  };
};

function isPunctuated(word: string): boolean {
  return SEPARATORS.test(word) && /^([-+\d.,;()[\]{}e]|nan|inf(inity)?|undefined)+$/i.test(word);
}

function blanking(unwanted: RegExp): (text: Uint8Array) => void {
  const table = Uint8Array.from({ length: 256 }, (_, byte) => unwanted.test(String.fromCharCode(byte)) ? SPACE : byte);
  return (text) => text.forEach((byte, i) => text[i] = table[byte]);
}

export const pixelsTouch: FindCause = (image, reading) => {
  const { width, height, channels } = reading.header;
  if (!reading.plain || channels !== 3 || width === 1) return undefined;
  // Each blue joins the next red, unless a line end comes between.
  const joined = [1, height].some((lines) => sampleCount(image, reading) === 2 * width * height + lines);
  const looksJoined = 8 * brightness(image, reading).above >= width * height || /\s0\d/.test(image.opening);
  return !joined || !looksJoined ? undefined : {
    message: "there is no space between pixels, so each blue value is joined to the next red value",
    help: "print a space or a newline after every sample, also after the last sample of a pixel",
  };
};
