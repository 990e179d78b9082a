/** EXIF, and the list of a photo's further pictures, are each a small TIFF file. */

import { viewOf } from "../bytes/bytes.ts";

const TYPE = { short: 3, long: 4, fraction: 5 };

export const ORIENTATION_TAG = 0x112;

/** The tags of the first list. The value of a tag is NaN unless it is a number. */
export function tiffTags(tiff: Uint8Array): Map<number, number> {
  const tags = new Map<number, number>();
  if (tiff.length < 8) return tags;
  const view = viewOf(tiff);
  const little = tiff[0] === 0x49;
  const short = (at: number): number => at + 2 <= tiff.length ? view.getUint16(at, little) : NaN;
  const long = (at: number): number => at + 4 <= tiff.length ? view.getUint32(at, little) : NaN;
  const valueAt = (at: number, type: number): number => {
    if (type === TYPE.short) return short(at);
    if (type === TYPE.long) return long(at);
    return type === TYPE.fraction ? long(long(at)) / long(long(at) + 4) : NaN;
  };
  // The list has a count, and then 12 bytes for each tag: its number, a type, a length, and a value or an offset.
  const list = long(4);
  for (let at = list + 2, i = 0; at + 12 <= tiff.length && i < short(list); at += 12, i++) {
    tags.set(short(at), valueAt(at + 8, short(at + 2)));
  }
  return tags;
}
