import { asBytes } from "../../bytes/bytes.ts";
import type { Scratch } from "../../bytes/scratch.ts";
import type { Header, Samples } from "../../image/image.ts";
import { packBits, packWords } from "../../image/samples.ts";

/** One byte a sample up to maxval 255, which needs no copy, and else two. */
export function rawRows(data: Samples, { maxval }: Header, scratch: Scratch): Uint8Array {
  if (maxval <= 255) return asBytes(data);
  const bytes = scratch.bytes(2 * data.length);
  packWords(data, bytes);
  return bytes;
}

export function rawBitmapRows(data: Samples, { width }: Header, scratch: Scratch): Uint8Array {
  const bytes = scratch.bytes(Math.ceil(width / 8) * (data.length / width));
  packBits(data, width, 1, bytes);
  return bytes;
}
