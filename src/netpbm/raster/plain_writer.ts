/** Samples as text. Each row starts a line, and each line holds as many whole pixels as always fit in 70 characters. */

import { LF, viewOf, ZERO } from "../../bytes/bytes.ts";
import type { Scratch } from "../../bytes/scratch.ts";
import { type Header, rowSamples, type Samples } from "../../image/image.ts";
import { PLAIN_LINE_LENGTH } from "../formats.ts";

interface DigitTables {
  /** For each number below 1000, its digits and a space as one little-endian word. */
  readonly words: Int32Array;
  readonly lengths: Uint8Array;
  /** The same with leading zeros, for the last three digits of a larger number. */
  readonly paddedWords: Int32Array;
}

/** Made at first use, so that only those who write plain files wait for them. */
let digitTables: DigitTables | undefined;

function makeDigitTables(): DigitTables {
  const texts = Array.from({ length: 1000 }, (_, value) => `${value} `);
  return {
    words: Int32Array.from(texts, packText),
    lengths: Uint8Array.from(texts, (text) => text.length),
    paddedWords: Int32Array.from(texts, (text) => packText(text.padStart(4, "0"))),
  };
}

function packText(text: string): number {
  let word = 0;
  for (let i = 0; i < text.length; i++) word |= text.charCodeAt(i) << (8 * i);
  return word;
}

/** `inLine` is the number of samples in a line, for text that need not keep to 70 characters. */
export function plainRows(data: Samples, header: Header, scratch: Scratch, inLine?: number): Uint8Array {
  const longestSample = `${header.maxval} `.length;
  const lineSamples = inLine ?? Math.floor((PLAIN_LINE_LENGTH + 1) / longestSample / header.channels) * header.channels;
  // The last store may reach three bytes past the text.
  const text = scratch.bytes(data.length * longestSample + 3);
  const row = rowSamples(header);
  const view = viewOf(text);
  const length = data instanceof Uint8Array && header.channels === 3
    ? writePixels(data, row, lineSamples, view)
    : writeDecimals(data, row, lineSamples, view);
  return text.subarray(0, length);
}

/** `writeDecimals` for 8-bit RGB. A pixel a step, on one type of array, takes half the time. */
function writePixels(data: Uint8Array, row: number, lineSamples: number, text: DataView): number {
  const { words, lengths } = digitTables ??= makeDigitTables();
  let at = 0;
  for (let i = 0, rowEnd = row; i < data.length; rowEnd += row) {
    while (i < rowEnd) {
      for (const lineEnd = Math.min(i + lineSamples, rowEnd) | 0; i < lineEnd; i = (i + 3) | 0) {
        const red = data[i], green = data[i + 1], blue = data[i + 2];
        text.setInt32(at, words[red], true);
        at = (at + lengths[red]) | 0;
        text.setInt32(at, words[green], true);
        at = (at + lengths[green]) | 0;
        text.setInt32(at, words[blue], true);
        at = (at + lengths[blue]) | 0;
      }
      text.setUint8(at - 1, LF);
    }
  }
  return at;
}

/** One 32-bit store a sample, from a table, with no division below 1000. Gives the length of the text. */
function writeDecimals(data: Samples, row: number, lineSamples: number, text: DataView): number {
  const { words, lengths, paddedWords } = digitTables ??= makeDigitTables();
  let at = 0;
  for (let i = 0, rowEnd = row; i < data.length; rowEnd += row) {
    while (i < rowEnd) {
      for (const lineEnd = Math.min(i + lineSamples, rowEnd); i < lineEnd; i++) {
        const value = data[i];
        if (value < 1000) {
          text.setInt32(at, words[value], true);
          at += lengths[value];
        } else {
          const thousands = (value / 1000) | 0;
          text.setInt32(at, words[thousands], true);
          at += lengths[thousands] + 3;
          text.setInt32(at - 4, paddedWords[value - 1000 * thousands], true);
        }
      }
      text.setUint8(at - 1, LF);
    }
  }
  return at;
}

/** Without spaces, as Netpbm writes them. Sample 0 is black, which PBM writes as `1`. */
export function plainBitmapRows(data: Samples, { width }: Header, scratch: Scratch): Uint8Array {
  const text = scratch.bytes(data.length + Math.ceil(width / PLAIN_LINE_LENGTH) * (data.length / width));
  for (let i = 0, at = 0, rowEnd = width; i < data.length; rowEnd += width) {
    while (i < rowEnd) {
      for (const lineEnd = Math.min(i + PLAIN_LINE_LENGTH, rowEnd); i < lineEnd; i++) text[at++] = ZERO + 1 - data[i];
      text[at++] = LF;
    }
  }
  return text;
}
