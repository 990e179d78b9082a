/** Undoing what text mode and UTF-8 do to a raw raster. */

import { CR, LF } from "../bytes/bytes.ts";
import type { Escapes } from "./reading.ts";

/** How far `restore` got. */
export interface Progress {
  /** Bytes of input read. */
  read: number;
  /** Bytes of raster that they stand for. */
  restored: number;
  crlfPairs: number;
  utf8Pairs: number;
  /** It met a byte that these escapes could not have produced. */
  impossible: boolean;
}

export function noProgress(): Progress {
  return { read: 0, restored: 0, crlfPairs: 0, utf8Pairs: 0, impossible: false };
}

export function isLatin1Lead(byte: number): boolean {
  return byte === 0xc2 || byte === 0xc3;
}

export function isContinuation(byte: number): boolean {
  return (byte & 0xc0) === 0x80;
}

/**
 * Carries `progress` on through `bytes` until `wanted` bytes are restored, writing them to `target` if there is one.
 * Unless `bytes` reach the end of input, it stops before a last byte that could be the first half of a pair.
 */
export function restore(
  bytes: Uint8Array,
  { crlf, utf8 }: Escapes,
  wanted: number,
  options: { progress?: Progress; target?: Uint8Array; more?: boolean } = {},
): Progress {
  const { progress = noProgress(), target, more = false } = options;
  let { read, restored } = progress;
  for (; restored < wanted && read < bytes.length; restored++) {
    let byte = bytes[read];
    const last = read + 1 === bytes.length;
    if (crlf && byte === CR) {
      if (last && more) break;
      if (!last && bytes[read + 1] === LF) {
        byte = bytes[++read];
        progress.crlfPairs++;
      }
    } else if (utf8 && isLatin1Lead(byte) && (last || isContinuation(bytes[read + 1]))) {
      if (last) break;
      byte = ((byte & 3) << 6) | (bytes[++read] & 0x3f);
      progress.utf8Pairs++;
    } else if ((crlf && byte === LF) || (utf8 && byte >= 0x80)) {
      progress.impossible = true;
      break;
    }
    read++;
    if (target) target[restored] = byte;
  }
  return Object.assign(progress, { read, restored });
}

/** How often U+FFFD is in a piece of a file. It is 0 unless the piece is UTF-8, apart from a character cut at each end. */
export function replacementsIn(bytes: Uint8Array): number {
  const start = Math.max(bytes.subarray(0, 4).findIndex((byte) => !isContinuation(byte)), 0);
  try {
    const text = new TextDecoder("utf-8", { fatal: true }).decode(bytes.subarray(start), { stream: true });
    return text.split("\ufffd").length - 1;
  } catch {
    return 0;
  }
}
