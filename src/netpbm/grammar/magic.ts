/** "A 'magic number' for identifying the file type." */

import { HASH, isDigit, isSpace, ZERO } from "../../bytes/bytes.ts";
import type { Magic } from "../../image/image.ts";

/** A magic number and the byte after it. */
export const OPENING_LENGTH = 3;

/** Whether the bytes at `at` mean to start an image, though perhaps misspelt or of a format that does not exist. */
export function opensImage(bytes: Uint8Array, at = 0): boolean {
  const next = bytes[at + 2];
  if ((bytes[at] | 0x20) !== 0x70 || !isDigit(bytes[at + 1])) return false;
  return next === undefined || isSpace(next) || next === HASH || (isDigit(next) && bytes[at] === 0x50);
}

/** In either case, or `undefined`. */
export function magicAt(bytes: Uint8Array, at = 0): Magic | undefined {
  return (bytes[at] | 0x20) === 0x70 ? MAGICS[bytes[at + 1] - ZERO - 1] : undefined;
}

const MAGICS: readonly Magic[] = ["P1", "P2", "P3", "P4", "P5", "P6", "P7"];
