/** Undoing what text mode and UTF-8 do to a raw raster. */

import { CR, LF, viewOf } from "../../../bytes/bytes.ts";
import type { Escapes } from "../../reading.ts";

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

function isLatin1Lead(byte: number): boolean {
  return byte === 0xc2 || byte === 0xc3;
}

function isContinuation(byte: number): boolean {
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

/** Tells, as a raster streams by, whether it could be Latin-1 text in UTF-8. Real pixels say no within a few bytes. */
export class Utf8Watch {
  pairs = 0;
  possible = true;
  inPair = false;

  see(bytes: Uint8Array): void {
    for (let i = 0, view; i < bytes.length && this.possible; i++) {
      if (!this.inPair && bytes[i] < 0x80 && i >= 16) i = skipAscii(view ??= viewOf(bytes), i);
      if (i === bytes.length) break;
      const byte = bytes[i];
      this.possible = this.inPair ? isContinuation(byte) : byte < 0x80 || isLatin1Lead(byte);
      this.inPair = isLatin1Lead(byte);
      if (this.inPair) this.pairs++;
    }
  }
}

/** Eight bytes a step, because a dark picture is ASCII from end to end. */
function skipAscii(view: DataView, from: number): number {
  const last = view.byteLength - 8;
  let i = from;
  while (i <= last && ((view.getInt32(i, true) | view.getInt32(i + 4, true)) & 0x80808080) === 0) i += 8;
  return i;
}
