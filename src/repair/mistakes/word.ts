/** What a word of a plain raster comes to. */

import { isDigit, isTextByte, ZERO } from "../../bytes/bytes.ts";
import type { Magic } from "../../image/image.ts";
import { isPbm } from "../../netpbm/formats.ts";

export interface Word {
  readonly text: string;
  /** NaN unless the text is a decimal number. */
  readonly value: number;
  readonly integer: boolean;
  readonly maxval: number;
}

export function wordOf(text: string, maxval: number): Word {
  // `Number` also takes "", "0x10" and "Infinity". Most words end in a digit and have no letter second.
  const last = text.charCodeAt(text.length - 1);
  const decimal = (isDigit(last) || last === 0x2e) && !(text.charCodeAt(0) === ZERO && /^0[box]/i.test(text));
  const value = decimal && text.charCodeAt(0) !== 0xa0 ? Number(text) : NaN;
  return { text, value, integer: !Number.isNaN(value) && !/[.e]/i.test(text), maxval };
}

export function isSample({ integer, value, maxval }: Word): boolean {
  return integer && value >= 0 && value <= maxval;
}

export function isBinary(word: string): boolean {
  for (let i = 0; i < word.length; i++) if (!isTextByte(word.charCodeAt(i))) return true;
  return false;
}

/** In a bitmap the `1` of `1.0` has already been read as a sample, so the `.0` must not become another. */
export function isFractionOfBit(word: string, magic: Magic | undefined): boolean {
  return word[0] === "." && magic !== undefined && isPbm(magic);
}
