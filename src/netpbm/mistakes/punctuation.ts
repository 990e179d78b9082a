/** What stands between plain samples, or within them, other than whitespace. */

import { isDigit, SPACE } from "../../bytes/bytes.ts";
import { rewritten } from "../reading.ts";
import type { Suspect } from "./inquiry/suspect.ts";
import type { PictureMistake } from "./mistake.ts";

const INVARIANT = 'print numbers in the "C" or invariant locale';
const SEPARATORS = /[,;()[\]{}]/;

export const thousandsInSamples: PictureMistake = {
  evidence(suspect): boolean {
    const { reading, header, words } = suspect;
    const grouped = words.unusual.every(({ word }) => /^[1-9]\d?[.,]\d{3}$/.test(word));
    const noneUngrouped = suspect.samples.values.every((value) => value < 1000);
    return reading.plain && header.maxval > 999 && words.unusual.length > 0 && grouped && noneUngrouped &&
      suspect.with(rewritten(reading, commasToPoints)).fits;
  },
  explain: () => ({
    message: "the samples have thousands separators",
    help: `${INVARIANT}, which does not group digits`,
  }),
};

export const decimalCommas: PictureMistake = {
  tag: "DecimalCommas",
  evidence: mayBeDecimalCommas,
  explain: () => ({ message: "the samples have decimal commas", help: `${INVARIANT}, and as integers` }),
  mend: ({ reading }) => rewritten(reading, commasToPoints),
};

function mayBeDecimalCommas({ words: { strays } }: Suspect): boolean {
  return strays.some(({ word }) => /\d,\d/.test(word)) && !strays.some(({ word }) => /\d,\d+,\d/.test(word));
}

function commasToPoints(text: Uint8Array): void {
  for (let i = text.indexOf(0x2c); i >= 0; i = text.indexOf(0x2c, i + 1)) {
    if (isDigit(text[i - 1]) && isDigit(text[i + 1])) text[i] = 0x2e;
  }
}

export const punctuation: PictureMistake = {
  tag: "Punctuation",
  rule: "Punctuation",
  // A message may have a comma too, but has more words.
  evidence: ({ words: { strays } }) =>
    strays.reduce((lead, { word, count }) => lead + (isPunctuated(word) ? 2 * count : -count), 0) > 0,
  certain: (suspect) => !mayBeDecimalCommas(suspect),
  explain: () => ({
    message: "there are commas, semicolons or brackets between the samples",
    help: "separate samples with whitespace alone",
  }),
  mend: ({ reading }) => rewritten(reading, blankSeparators),
};

function isPunctuated(word: string): boolean {
  return SEPARATORS.test(word) && /^([-+\d.,;()[\]{}e]|nan|inf(inity)?|undefined)+$/i.test(word);
}

function blankSeparators(text: Uint8Array): void {
  const table = Uint8Array.from(
    { length: 256 },
    (_, byte) => SEPARATORS.test(String.fromCharCode(byte)) ? SPACE : byte,
  );
  for (let i = 0; i < text.length; i++) text[i] = table[text[i]];
}

export const pixelsTouch: PictureMistake = {
  evidence({ reading, header: { width, height, channels }, words, scene, sampleCount }): boolean {
    if (!reading.plain || channels !== 3 || width === 1) return false;
    // Each blue joins the next red, unless a line end comes between.
    const joined = [1, height].some((lines) => sampleCount === 2 * width * height + lines);
    return joined && (8 * words.aboveMaxval >= width * height || /\s0\d/.test(scene.opening));
  },
  explain: () => ({
    message: "there is no space between pixels, so each blue has run into the next red",
    help: "print a space or a line end after every sample, the last of a pixel too",
  }),
};
