/** Reads ahead, at the first fault of an image, and keeps its bytes for mistakes/ to look at. */

import * as Effect from "effect/Effect";
import { HASH, isLineEnd, isSpace, latin1, NO_BYTES, viewOf } from "../../bytes/bytes.ts";
import { type Header, imageBytes, imageSamples, type Magic } from "../../image/image.ts";
import type { Limits } from "../../image/limits.ts";
import { OPENING_LENGTH, opensImage } from "../../netpbm/grammar/magic.ts";
import { isFiller, isMagicWord } from "../../netpbm/raster/words.ts";
import type { Input } from "../../parser/input.ts";
import { EarlierRows } from "../evidence/earlier_rows.ts";
import type { Edge } from "../evidence/evidence.ts";
import { LEAD_LENGTH, OPENING_EVIDENCE, opensAsText } from "../evidence/opening.ts";
import type { HeldImage, RowSummary } from "../mistakes/held_image.ts";
import { maxvalOpening } from "../mistakes/maxval.ts";
import { opensAsBytes } from "../mistakes/transport.ts";
import { countWords } from "../mistakes/word_counts.ts";
import { type Reading, storedBytes } from "../reading.ts";
import type { Context } from "./context.ts";

/** Under the input's `HISTORY`. */
const LINE_REACH = 40;

/** No mistake makes a raw raster more than this many times its size: four bytes for one, then escapes. */
const RAW_GROWTH = 8;
/** Nor, with progress messages, a plain sample longer than this. */
const PLAIN_GROWTH = 256;
const SLACK = 64 * 1024;

interface Known {
  readonly reading: Reading;
  readonly earlier: RowSummary;
  /** How many samples lie before the cursor. */
  readonly index: number;
  /** The bytes around the start of the raster, from `LEAD_LENGTH` before it. */
  edge(): Edge;
}

/**
 * Reads ahead to the end of the image, and leaves the cursor where it is. The views are good until the window moves.
 * `undefined` if the image is too large to hold.
 */
export const holdImage: (context: Context, known: Known) => Effect.Effect<HeldImage | undefined> =
  /* @__PURE__ */ Effect
    .fnUntraced(
      function* ({ input, limits, override, written, mayGrow }, { reading, earlier, index, edge }) {
        const { header, start, plain } = reading;
        const ceiling = start + mostHeld(header, limits);
        if (input.offset > ceiling) return undefined;
        if (imageBytes(header) > limits.image && (yield* input.fill(ceiling + 1 - input.offset))) return undefined;
        const isAtStart = plain && input.offset - start < OPENING_EVIDENCE;
        if (isAtStart) yield* input.fill(OPENING_EVIDENCE);
        const asBytes = isAtStart && opensAsBytes(edge().opening);
        const raw = !plain || asBytes;

        const size = storedBytes(reading);
        const reach = (growth: number): number => Math.min(start + growth * size, ceiling) + OPENING_EVIDENCE;
        if (raw) yield* input.fill(reach(1) - input.offset);
        const end = reach(isImageEnd(input, start + size, header.magic) ? 1 : RAW_GROWTH);
        const ended = raw && !(yield* input.fill(end + 1 - input.offset));

        const asText = !plain && opensAsText(edge().opening, header);
        const asGray = isAtStart && maxvalOpening(edge().opening, header) !== undefined;
        const whole = asText || asGray || asBytes || reading.escapes !== undefined;
        const from = whole ? start : plain ? lineStart(input, start) : input.offset;
        const textLimit = Math.min(start + PLAIN_GROWTH * imageSamples(header) + SLACK, ceiling);
        const textEnd = plain || asText ? yield* endOfText(input, from, textLimit) : undefined;
        if (plain && textEnd === undefined) return undefined;

        const { lead, opening } = edge();
        return {
          reading,
          lead,
          opening: plain ? opening.slice(0, (textEnd ?? start) - start) : opening,
          earlier: whole ? new EarlierRows() : earlier,
          override,
          mayGrow,
          written,
          rest: raw ? input.between(from, end) : NO_BYTES,
          ended,
          skipped: from - start,
          behind: input.between(from - LEAD_LENGTH, from),
          text: textEnd === undefined ? undefined : input.between(from, textEnd),
          samplesSkipped: whole || !plain ? 0 : index - countWords(input.between(from, input.offset), header).samples,
        };
      },
    );

/** A header over the limit may only have a wrong size. A small file is held to see that, and a long stream is not. */
export function mostHeld(header: Header, limits: Required<Limits>): number {
  return imageBytes(header) > limits.image ? Math.min(limits.image, 2 ** 26) : limits.image;
}

/** A frame that ends where it should, or a few stray bytes before the next, needs no look at the frames after it. */
function isImageEnd(input: Input, at: number, magic: Magic): boolean {
  if (at < input.offset) return false;
  const next = input.between(at, at + OPENING_EVIDENCE);
  return (next.length >= OPENING_LENGTH && opensImage(next)) || latin1(next).includes(`${magic}\n`);
}

/** A number at the start of the line may belong to a message whose words come later. */
function lineStart(input: Input, rasterStart: number): number {
  const earliest = Math.max(input.offset - LINE_REACH, rasterStart);
  const lineEnd = input.between(earliest, input.offset).findLastIndex(isLineEnd);
  return lineEnd >= 0 || earliest === rasterStart ? earliest + lineEnd + 1 : input.offset;
}

interface TextScan {
  at: number;
  wordStart: number;
  inComment: boolean;
}

/** The offset of the next image or of the end of input. `undefined` if that is past `limit`. */
const endOfText = /* @__PURE__ */ Effect.fnUntraced(function* (input: Input, from: number, limit: number) {
  const scan: TextScan = { at: from, wordStart: from, inComment: false };
  while (true) {
    const end = scanText(input, scan, Math.min(input.offset + input.available, limit + 1));
    if (end !== undefined) return end;
    if (scan.at > limit) return undefined;
    if (!(yield* input.fill(input.available + 1))) return startsImage(input, scan) ? scan.wordStart : scan.at;
  }
});

function scanText(input: Input, scan: TextScan, stop: number): number | undefined {
  const { bytes } = input;
  const base = input.offset - input.index;
  const view = viewOf(bytes);
  for (let slowUntil = 0; scan.at < stop; scan.at++) {
    if (!scan.inComment && scan.at >= slowUntil && scan.at === scan.wordStart) {
      const end = skipNumbers(view, scan.at - base, stop - base - 1);
      const wordStart = bytes.subarray(scan.at - base, end).findLastIndex(isSpace) + 1;
      scan.at = scan.wordStart += wordStart;
      slowUntil = base + end + 4;
    }
    const byte = bytes[scan.at - base];
    if (scan.inComment) scan.inComment = !isLineEnd(byte);
    else if (byte > HASH || (byte === HASH && scan.at > scan.wordStart && bytes[scan.at - base - 1] === 0x2e)) continue;
    else if (!isSpace(byte) && byte !== HASH && !isFiller(byte)) continue;
    else if (bytes[scan.wordStart - base] > 0x40 && startsImage(input, scan)) return scan.wordStart;
    else scan.inComment = byte === HASH;
    scan.wordStart = scan.at + 1;
  }
  return undefined;
}

/** Skips four bytes a step while none of them can start a comment or a magic number. */
function skipNumbers(view: DataView, from: number, to: number): number {
  let i = from;
  for (; i + 4 <= to; i += 4) {
    const word = view.getInt32(i, true);
    // A byte of this is zero where the text has a #.
    const hashes = word ^ 0x23232323;
    if ((word & 0xc0c0c0c0) | ((hashes - 0x01010101) & ~hashes & 0x80808080)) break;
  }
  return i;
}

function startsImage(input: Input, { wordStart, at }: TextScan): boolean {
  return at - wordStart < 16 && isMagicWord(latin1(input.between(wordStart, at)));
}
