/** What a program meant for its user, and printed into the picture. */

import { ESCAPE, isDigit, isLineEnd, isSpace, latin1, SPACE, ZERO } from "../../bytes/bytes.ts";
import { looksLikeMessage } from "../../bytes/text.ts";
import type { Explanation } from "../../errors/place.ts";
import type { Header } from "../../image/image.ts";
import { isPbm } from "../../netpbm/formats.ts";
import { eachWord, isFiller } from "../../netpbm/raster/words.ts";
import { type Reading, rewrite, rewritten, storedRow, storedSamples } from "../reading.ts";
import { hasSample } from "./bad_samples.ts";
import type { FindCause, RasterCause } from "./cause.ts";
import { TO_STANDARD_ERROR } from "./departures.ts";
import type { HeldImage } from "./held_image.ts";
import { sampleCount, wordCounts } from "./measures.ts";
import { isBinary } from "./word.ts";

export const STRAY_LINES: Explanation = { message: "lines of text come before the image", help: TO_STANDARD_ERROR };

export const LAST_WORDS: Explanation = {
  message: "it may be a message that the program printed",
  help: TO_STANDARD_ERROR,
};

/** For data after a raw raster, which ends with `before`. Dark pixels are letters too, so words alone are no evidence. */
export function isMessageAfterBytes(before: string, data: string): boolean {
  const isSentence = /[^ -~]/.test(before) && /^[A-Z][a-z ]+[.!]*$/.test(data);
  return looksLikeMessage(data) && (data.includes("\n") || isSentence);
}

export const MERGE_CONFLICT: Explanation = {
  message: "the file holds the marks of a Git merge conflict",
  help: "keep one version with git checkout --ours or --theirs, or make the image again",
};

export function isConflictMark(text: string): boolean {
  return /^(<{7}|={7}|>{7})(\s|$)/.test(text);
}

export const mergeConflict: FindCause = (image, reading) =>
  wordCounts(image, reading).strays.some(({ word }) => isConflictMark(word))
    ? { ...MERGE_CONFLICT, certain: true }
    : undefined;

export const colorEscapes: FindCause = (image, reading) =>
  !wordCounts(image, reading).strays.some(({ word }) => word.includes("\x1b[")) ? undefined : {
    tag: "ColorEscapes",
    certain: true,
    message: "there are terminal colour codes among the samples; console.log puts them around numbers",
    help: "print one string for each pixel, rather than numbers, or set NO_COLOR",
    reading: rewritten(reading, blankEscapes),
  };

function blankEscapes(text: Uint8Array): void {
  for (let start = text.indexOf(ESCAPE); start >= 0; start = text.indexOf(ESCAPE, start + 1)) {
    let end = start + 2;
    while (text[end] >= ZERO && text[end] <= 0x3f) end++;
    if (text[start + 1] === 0x5b && text[end] >= 0x40) text.fill(SPACE, start, end + 1);
  }
}

/** Of so many numbers before or after a message on its line, how many are samples. */
type Share = (numbers: number, channels: number, side: "before" | "after") => number;

/** A message may hold numbers of its own. Which those are cannot be seen, so each of these is tried for a fit. */
const SHARES: readonly Share[] = [
  () => 0,
  (numbers, channels) => numbers - numbers % channels,
  (numbers, _, side) => side === "after" ? Math.max(numbers - 1, 0) : numbers,
  (numbers, _, side) => side === "before" ? Math.max(numbers - 1, 0) : numbers,
  (numbers) => numbers,
];

export const PROGRESS_MESSAGES: readonly FindCause[] = /* @__PURE__ */ SHARES.map((share) => (image, reading) =>
  hasMessages(image, reading) ? withoutMessages(reading, share) : undefined
);

function hasMessages(image: HeldImage, reading: Reading): boolean {
  const { strays } = wordCounts(image, reading);
  const likeWords = strays.some(({ word }) => /[a-z]{2}|%|\d\/\d|^[^\d]+$/i.test(word));
  return likeWords && !strays.some(({ word }) => isBinary(word));
}

function withoutMessages(reading: Reading, share: Share): RasterCause & { readonly reading: Reading } {
  return {
    tag: "ProgressMessages",
    message: "the program's messages are mixed in with the samples",
    help: TO_STANDARD_ERROR,
    reading: rewritten(reading, (text, header) => blankMessages(text, header, share)),
  };
}

/** So much text for each sample of a row is enough to see the first messages. */
const BYTES_FOR_SAMPLE = 64;

/**
 * A program that has not finished gives no exact fit, so something else must show which numbers belong to its messages.
 * It prints them between rows, and so the samples before each must be whole rows.
 */
export const progressInShortRaster: FindCause = (image, reading) => {
  if (!reading.plain || !image.text || !hasMessages(image, reading)) return undefined;
  const row = storedRow(reading);
  const start = rewrite(image.text.subarray(0, BYTES_FOR_SAMPLE * row + 2 ** 16), reading);
  const share = SHARES.find((each) => {
    const before = samplesBeforeMessages(start, reading.header, each).map((count) => image.samplesSkipped + count);
    // In a picture that grows, a wrong guess at the first message lasts only until the second one comes.
    const isEnough = new Set(before).size > 1 || (image.mayGrow && before.length === 1);
    return isEnough && before.every((count) => count % row === 0);
  });
  const cause = share && withoutMessages(reading, share);
  const isShort = cause && sampleCount(image, cause.reading) < storedSamples(reading);
  return isShort ? { ...cause, certain: true } : undefined;
};

function samplesBeforeMessages(text: Uint8Array, header: Header, share: Share): number[] {
  const copy = text.slice();
  const counts: number[] = [];
  let samples = 0;
  let counted = 0;
  blankMessages(copy, header, share, (start) => {
    eachWord(copy.subarray(counted, start), header.magic !== undefined && isPbm(header.magic), () => samples++);
    counted = start;
    counts.push(samples);
  });
  return counts;
}

/** A message with no space around it touches a sample, as in `12.4%160`. The numbers in `5/32` and `row=5` are its own. */
const NUMBER_BEFORE_WORD = /^\d+(?=[a-z[(])/i;
const NUMBER_AFTER_WORD = /(?:[a-z%)\]!]|\.\.)(\d+)$/i;

/** `onMessage` gets the index at which each starts. */
function blankMessages(text: Uint8Array, header: Header, share: Share, onMessage?: (start: number) => void): void {
  const bitmap = header.magic !== undefined && isPbm(header.magic);
  for (let start = 0, end = 0; start < text.length; start = ++end) {
    let numeric = true;
    for (; end < text.length && !isLineEnd(text[end]); end++) numeric &&= isDigit(text[end]) || isSpace(text[end]);
    if (numeric) continue;
    const line = text.subarray(start, end);
    const words: { from: number; to: number; stray: boolean }[] = [];
    eachWord(line, false, (from, to) => {
      if (isFiller(line[from])) return;
      const word = latin1(line, from, to);
      if (bitmap ? /^[01]+$/.test(word) : hasSample(word, header)) return void words.push({ from, to, stray: false });
      const start = from + (NUMBER_BEFORE_WORD.exec(word)?.[0].length ?? 0);
      const end = to - (NUMBER_AFTER_WORD.exec(word)?.[1].length ?? 0);
      if (start > from) words.push({ from, to: start, stray: false });
      words.push({ from: start, to: end, stray: true });
      if (end < to) words.push({ from: end, to, stray: false });
    });
    const first = words.findIndex(({ stray }) => stray);
    const last = words.findLastIndex(({ stray }) => stray);
    if (first < 0) continue;
    const before = share(first, header.channels, "before");
    const after = share(words.length - 1 - last, header.channels, "after");
    line.fill(SPACE, words[before].from, words[words.length - 1 - after].to);
    onMessage?.(start + words[before].from);
  }
}

/** Whether lines before an image may be a plain image whose magic number is damaged, and not a program's messages. */
export function looksLikeSamples(text: Uint8Array): boolean {
  const words = latin1(text).trim().split(/\s+/);
  const others = words.filter((word) => !/^\d+$/.test(word)).length;
  return others > 0 && words.length >= 16 * others;
}
