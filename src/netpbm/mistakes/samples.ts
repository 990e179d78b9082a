/** What a word of a plain raster means, when it is not an ordinary sample. */

import { decodeText, encodeText, HASH, isSpace } from "../../bytes/bytes.ts";
import { clip, quote } from "../../bytes/text.ts";
import { InvalidSample, SampleOutOfRange } from "../../errors/errors.ts";
import type { Place } from "../../errors/place.ts";
import { describeSample, pixelOf } from "../../image/channels.ts";
import type { DecodedHeader } from "../../image/image.ts";
import { outOfRange } from "../raster/raster.ts";
import { type Mend, REPAIR_HINT } from "./inquiry/findings.ts";

export interface Verdict {
  /** The sample, or the best guess at it. Absent for a word that is no attempt at a number. */
  readonly sample?: number;
  readonly fault?: "range" | "invalid";
  /** Absent where repair mode has no guess. */
  readonly mend?: Mend;
}

/** Words are looked at in pieces of this size, so that one of any length takes no more memory. */
export const PIECE_LENGTH = 256;

const INTEGER = /^[+-]?\d+$/;
const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
// The forms with `#` are how older versions of Microsoft's C library print them.
const NAN = /^[+-]?(nan(\(\w*\))?|1\.#(ind|[qs]nan)\d*)$/i;
const INFINITY = /^[+-]?(inf|infinity|1\.#inf\d*)$/i;

/** The length of the word, or of its next piece, at `start`. It may go on if it reaches the end of `bytes`. */
export function wordLength(bytes: Uint8Array, start: number): number {
  const last = Math.min(bytes.length, start + PIECE_LENGTH);
  let i = start;
  while (i < last && !isSpace(bytes[i]) && (bytes[i] !== HASH || (i > start && bytes[i - 1] === 0x2e))) i++;
  return i - start;
}

/** Drops digits that cannot change the verdict: leading zeros, and the tail of a very long run. */
export function squeeze(word: string): string {
  return word.replace(/^([+-]?)0+(?=\d)/, "$1").replace(/(\d{40})\d+/g, "$1");
}

export function judge(word: string, maxval: number): Verdict {
  if (DECIMAL.test(word)) {
    const integer = INTEGER.test(word);
    const rounded = Math.round(Number(word));
    const sample = Math.min(Math.max(rounded, 0), maxval);
    if (sample !== rounded) return { sample, fault: integer ? "range" : "invalid", mend: "ClampedSamples" };
    return integer ? { sample } : { sample, fault: "invalid", mend: "RoundedSamples" };
  }
  if (NAN.test(word)) return { sample: 0, fault: "invalid", mend: "NanSamples" };
  if (INFINITY.test(word)) return { sample: word[0] === "-" ? 0 : maxval, fault: "invalid", mend: "InfiniteSamples" };
  return { sample: /\d/.test(word) ? 0 : undefined, fault: "invalid" };
}

/** In a bitmap the `1` of `1.0` has already been read as a sample, so the `.0` must not become another. */
export function judgeBit(word: string): Verdict {
  const verdict = judge(word, 1);
  if (verdict.sample === undefined || word[0] === ".") return { fault: "invalid" };
  return { ...verdict, sample: 1 - verdict.sample };
}

export function isBinary(word: string): boolean {
  return encodeText(word).some((byte) => byte < 0x20) || /[\x7f-\x9f]/.test(word);
}

/** `bytes` are the word or its first piece, and `value` is what the whole of it comes to. */
export function sampleError(
  header: DecodedHeader,
  index: number,
  found: { bytes: Uint8Array; value: number; verdict: Verdict; place: Place },
): SampleOutOfRange | InvalidSample {
  const { value, verdict } = found;
  const token = decodeText(found.bytes);
  const common = { ...found.place, pixel: pixelOf(header, index), repairable: verdict.mend !== undefined };
  if (verdict.fault === "range") {
    const explanation = outOfRange(header, index, clip(token), value < 0);
    return new SampleOutOfRange({ ...common, ...explanation, value, maxval: header.maxval });
  }
  return new InvalidSample({
    ...common,
    token,
    message: `found ${quote(token)}; expected an integer from 0 to ${header.maxval} (${describeSample(header, index)})`,
    help: cureFor(token, verdict, header) + (common.repairable ? REPAIR_HINT : ""),
  });
}

function cureFor(token: string, { mend }: Verdict, { magic }: DecodedHeader): string {
  if (mend === "NanSamples") {
    return "NaN comes from 0/0, the root of a negative number or a zero-length vector: fix that";
  }
  if (mend === "InfiniteSamples") {
    return "infinity comes from a division by zero or an overflow: clamp colours to maxval";
  }
  if (mend) return "scale colours from 0..1 to 0..maxval if you have not, and print them as integers";
  if (/[\d)\]][,;]|^[([{]\d/.test(token)) return "separate samples with whitespace alone: no commas or brackets";
  if (token.includes("\u00a0")) return "replace the no-break spaces, which come with text copied from a web page";
  if (/^[a-z][ -~]+$/i.test(token)) return "print progress and other messages to standard error, not into the image";
  const rawMagic = magic <= "P3" ? `P${Number(magic[1]) + 3}` : magic;
  return `print each sample in decimal digits with whitespace after it; for samples written as bytes, use ${rawMagic}`;
}
