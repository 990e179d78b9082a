/**
 * Turns a table of numbers, as people save it, into the text of a plain raster, and counts what it sees. No byte moves,
 * so the line and the column of an error stay true.
 */

import {
  CR,
  decodeText,
  encodeText,
  HASH,
  isDigit,
  isSpace,
  latin1,
  LF,
  NO_BYTES,
  SPACE,
  ZERO,
} from "../../bytes/bytes.ts";
import { BATCH_BYTES, Scratch } from "../../bytes/scratch.ts";
import { MAX_MAXVAL, type Samples } from "../../image/image.ts";
import { copyOfStrip, type Strip, stripsOf } from "../../repair/measure/strips.ts";
import { detectUtf16 } from "../../repair/text_encoding.ts";

/** A word, and the line that it is in. */
export interface Word {
  readonly text: string;
  readonly line: number;
  readonly offset: number;
}

export interface TableFacts {
  numbers: number;
  /** Those that have a number. */
  lines: number;
  inFirstLine: number;
  /** The first line that has another count than the first. */
  otherLine?: { readonly line: number; readonly count: number };
  /** The first word, if it is no number. Its whole line is then left out. */
  title?: Word;
  /** The first number that is no integer from 0 to 65535. */
  inexact?: Word;
  /** The first word after the titles that is no number. */
  stray?: Word;
  readonly strips: Strip[];
}

const COMMA = 0x2c;
const POINT = 0x2e;
const BYTE_ORDER_MARK = "\xef\xbb\xbf";
/** Ctrl-Z ends a text on DOS. Brackets come from printing a list. */
const SEPARATORS = ',;"[](){}\x1a';
/** Beside one of these, a single comma between digits is a decimal comma. */
const BESIDE_DECIMAL_COMMA = ';\t"';
const NOT_FINITE = /^[+-]?(nan|inf|1\.#)/i;

const LONGEST_WORD = 64;
/** A number with a decimal comma has two words. */
const LOOKAHEAD = 2 * LONGEST_WORD + 2;

export class TableText {
  readonly facts: TableFacts = { numbers: 0, lines: 0, inFirstLine: 0, strips: [] };
  readonly #endsWord = Uint8Array.from(
    { length: 256 },
    (_, byte) => Number(isSpace(byte) || SEPARATORS.includes(String.fromCharCode(byte))),
  );
  readonly #text = new Scratch();
  readonly #values = new Scratch();
  #hasBegun = false;
  #utf16: TextDecoder | undefined;
  /** The end of the last chunk, which may be a part of a word. */
  #carried: Uint8Array = NO_BYTES;
  #offset = 0;
  #line = 1;
  #inLine = 0;
  /** The byte before the next word. */
  #separator = LF;
  /** In a comment, or in the titles. */
  #skipsLine = false;
  #isInLongWord = false;

  /** `undefined` ends the text. Each piece is valid until the next is taken. The first chunk needs four bytes. */
  *push(chunk: Uint8Array | undefined): Generator<Uint8Array> {
    if (!chunk) {
      yield this.#rewritten(NO_BYTES, true);
      return this.#endLine();
    }
    const encoding = this.#hasBegun ? undefined : detectUtf16(chunk);
    if (encoding) this.#utf16 = new TextDecoder(encoding);
    this.#hasBegun = true;
    for (let at = 0; at < chunk.length; at += BATCH_BYTES) {
      const piece = chunk.subarray(at, at + BATCH_BYTES);
      yield this.#rewritten(this.#utf16 ? encodeText(this.#utf16.decode(piece, { stream: true })) : piece, false);
    }
  }

  #rewritten(piece: Uint8Array, isLast: boolean): Uint8Array {
    const text = this.#text.bytes(this.#carried.length + piece.length);
    text.set(this.#carried);
    text.set(piece, this.#carried.length);
    const end = isLast ? text.length : Math.max(text.lastIndexOf(LF) + 1, text.length - LOOKAHEAD);
    if (this.#offset === 0 && latin1(text.subarray(0, 3)) === BYTE_ORDER_MARK) text.fill(SPACE, 0, 3);

    const values = this.#values.samples(MAX_MAXVAL, (text.length >> 1) + 1);
    const first = this.facts.numbers;
    const done = this.#scan(text, end, values);
    this.facts.strips.push(
      ...stripsOf({ first, values: values.subarray(0, this.facts.numbers - first) }).map(copyOfStrip),
    );
    this.#carried = text.slice(done);
    this.#offset += done;
    return text.subarray(0, done);
  }

  /** Takes every word that starts before `end`, and gives the index at which it has stopped. */
  #scan(text: Uint8Array, end: number, values: Samples): number {
    const endsWord = this.#endsWord;
    let filled = 0;
    let at = 0;
    while (at < end) {
      const byte = text[at];
      if (byte === LF || byte === CR) {
        this.#endLine();
        if (byte === LF) this.#line++;
        at++;
      } else if (endsWord[byte] || this.#skipsLine || byte === HASH) {
        this.#skipsLine ||= byte === HASH;
        this.#isInLongWord = false;
        this.#separator = byte;
        text[at++] = SPACE;
      } else {
        const to = this.#endOfNumber(text, at);
        const value = this.#valueOf(text, at, to);
        if (this.#skipsLine) continue;
        values[filled++] = value;
        this.#inLine++;
        at = to;
      }
    }
    this.facts.numbers += filled;
    return at;
  }

  #endLine(): void {
    const { facts } = this;
    const count = this.#inLine;
    if (count > 0 && facts.lines++ === 0) facts.inFirstLine = count;
    if (count > 0 && count !== facts.inFirstLine) facts.otherLine ??= { line: this.#line, count };
    this.#inLine = 0;
    this.#separator = LF;
    this.#skipsLine = false;
    this.#isInLongWord = false;
  }

  #endOfWord(text: Uint8Array, from: number): number {
    const last = Math.min(from + LONGEST_WORD, text.length);
    let to = from;
    while (to < last && !this.#endsWord[text[to]]) to++;
    return to;
  }

  /** It makes a point of a decimal comma. */
  #endOfNumber(text: Uint8Array, from: number): number {
    const comma = this.#endOfWord(text, from);
    if (text[comma] !== COMMA || this.#separator === COMMA || !isDigit(text[comma + 1])) return comma;
    const to = this.#endOfWord(text, comma + 1);
    const beside = [this.#separator, text[to]].map((byte) => String.fromCharCode(byte));
    if (text[to] === COMMA || !beside.some((each) => BESIDE_DECIMAL_COMMA.includes(each))) return comma;
    text[comma] = POINT;
    return to;
  }

  /** It writes a whole number such as 2.55e+02 in plain digits. The value is only for measuring the width. */
  #valueOf(text: Uint8Array, from: number, to: number): number {
    const isPiece = this.#isInLongWord || to - from >= LONGEST_WORD;
    this.#isInLongWord = to - from >= LONGEST_WORD;
    const whole = isPiece ? NaN : wholeNumberIn(text, from, to);
    if (whole <= MAX_MAXVAL && writeDigits(whole, text, from, to)) return whole;

    const { facts } = this;
    const word = { text: decodeText(text.subarray(from, to)), line: this.#line, offset: this.#offset + from };
    const value = /^[+-]?\.?\d/.test(word.text) ? Number(word.text) : NaN;
    if (!isPiece && (!Number.isNaN(value) || NOT_FINITE.test(word.text))) facts.inexact ??= word;
    else if (facts.lines + this.#inLine > 0 || facts.title || !startsTitles(text, from)) facts.stray ??= word;
    else {
      facts.title = word;
      this.#skipsLine = true;
    }
    return Math.min(Math.abs(value) < 1 ? 255 * Math.abs(value) : Math.abs(value), MAX_MAXVAL) || 0;
  }
}

/** Before a number, a word such as "n/a" is more likely a missing value. */
function startsTitles(text: Uint8Array, from: number): boolean {
  const start = latin1(text.subarray(from, from + LONGEST_WORD));
  return /^[a-z\x80-\xff]/i.test(start) && !/^[^\s,;]+[\t ,;]\d+(\.\d+)?[\s,;]/.test(start);
}

/** The value of a word such as 7, 7.0 or 2.55e+02. NaN if it is no whole number, or is below 0. */
function wholeNumberIn(text: Uint8Array, from: number, to: number): number {
  const isNegative = text[from] === 0x2d;
  let at = isNegative || text[from] === 0x2b ? from + 1 : from;
  if (!isDigit(text[at])) return NaN;
  let value = 0;
  while (at < to && isDigit(text[at])) value = 10 * value + text[at++] - ZERO;
  let fraction = at < to && text[at] === POINT ? ++at : at;
  while (at < to && isDigit(text[at])) at++;
  const fractionEnd = at;
  let exponent = 0;
  if (at + 1 < to && (text[at] | 0x20) === 0x65) {
    at += text[at + 1] === 0x2b && at + 2 < to ? 2 : 1;
    while (at < to && isDigit(text[at])) exponent = 10 * exponent + text[at++] - ZERO;
  }
  if (at < to || exponent > 9) return NaN;
  for (; exponent > 0; exponent--) value = 10 * value + (fraction < fractionEnd ? text[fraction++] - ZERO : 0);
  while (fraction < fractionEnd && text[fraction] === ZERO) fraction++;
  return fraction < fractionEnd || (isNegative && value > 0) ? NaN : value;
}

/** Puts the digits at the start of the word, and spaces after them. False if they do not fit, as for 1e4. */
function writeDigits(value: number, text: Uint8Array, from: number, to: number): boolean {
  let end = from + 1;
  for (let power = 10; power <= value; power *= 10) end++;
  if (end > to) return false;
  for (let at = end; at < to; at++) text[at] = SPACE;
  for (let at = end - 1, rest = value; at >= from; at--, rest = (rest / 10) | 0) text[at] = ZERO + rest % 10;
  return true;
}
