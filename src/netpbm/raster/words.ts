/** Where the words of a plain raster begin and end. */

import * as Effect from "effect/Effect";
import { HASH, isDigit, isLineEnd, isSpace, latin1 } from "../../bytes/bytes.ts";
import type { Input } from "../../parser/input.ts";

/** Words are looked at in pieces of this size, so that one of any length takes no more memory. */
export const PIECE_LENGTH = 256;

/** Ctrl-Z, with which DOS ended a text, and NUL, with which a block is filled. */
export function isFiller(byte: number): boolean {
  return byte === 0x1a || byte === 0;
}

/** The index after the word at `start`, or `last` if it reaches that. In a bitmap each digit is a word. */
function wordEnd(bytes: Uint8Array, start: number, last: number, bitmap: boolean): number {
  if (start < last && (isFiller(bytes[start]) || (bitmap && isDigit(bytes[start])))) return start + 1;
  let i = start;
  for (; i < last; i++) {
    const byte = bytes[i];
    // Older versions of Microsoft's C library print infinity as 1.#INF.
    if (byte <= HASH && (isSpace(byte) || isFiller(byte) || (byte === HASH && !(i > start && bytes[i - 1] === 0x2e)))) {
      break;
    }
  }
  return i;
}

type Visit = (start: number, end: number) => void;

/** Shows `visit` the indices of each word outside comments. */
export function eachWord(text: Uint8Array, bitmap: boolean, visit: Visit): void {
  for (let i = 0; i < text.length;) i = nextWord(text, i, bitmap, visit);
}

/** The same for the first word from the index `from` on. Gives the index after it. */
export function nextWord(text: Uint8Array, from: number, bitmap: boolean, visit: Visit): number {
  let i = from;
  while (i < text.length && (isSpace(text[i]) || text[i] === HASH)) {
    if (text[i++] === HASH) { while (i < text.length && !isLineEnd(text[i])) i++; }
  }
  if (i < text.length) visit(i, i = wordEnd(text, i, text.length, bitmap));
  return i;
}

/** The next image has begun. */
export function isMagicWord(word: string): boolean {
  return word.charCodeAt(0) > 0x40 && /^(\xef\xbb\xbf)?(p\d|P\d{1,9})$/.test(word);
}

/** Drops digits that cannot change what a word means: leading zeros, and the tail of a very long run. */
export function squeeze(word: string): string {
  return word.replace(/^([+-]?)0+(?=\d)/, "$1").replace(/(\d{40})\d+/g, "$1");
}

/** The length of the word at the cursor, or of its next piece. It may go on if it reaches the end of the window. */
export function pieceLength({ bytes, index }: Input, bitmap: boolean): number {
  return wordEnd(bytes, index, Math.min(bytes.length, index + PIECE_LENGTH), bitmap) - index;
}

/** Waits until the window holds the end of the word at the cursor, or a whole piece of it. Gives that length. */
export const awaitPiece: (input: Input, bitmap: boolean) => Effect.Effect<number> = /* @__PURE__ */ Effect.fnUntraced(
  function* (input, bitmap) {
    if (bitmap && isDigit(input.peek())) return 1;
    while (true) {
      const length = pieceLength(input, bitmap);
      if (length < input.available || length === PIECE_LENGTH || !(yield* input.fill(length + 1))) return length;
    }
  },
);

/** Reads on through a word of any length, for as long as it could be a number. */
export const restOfLongWord: (input: Input, start: string) => Effect.Effect<string> = /* @__PURE__ */ Effect.fnUntraced(
  function* (input, start) {
    let word = squeeze(start);
    for (let length = PIECE_LENGTH; length === PIECE_LENGTH && word.length < PIECE_LENGTH; input.advance(length)) {
      length = yield* awaitPiece(input, false);
      if (isFiller(input.peek())) break;
      word = squeeze(word + latin1(input.bytes, input.index, input.index + length));
    }
    return word;
  },
);
