/** The framing of a PNG file. */

import { concat, encodeText, totalLength, uint32 } from "../../bytes/bytes.ts";
import type { Compressor } from "../zlib/zlib.ts";

export const SIGNATURE: Uint8Array = /* @__PURE__ */ Uint8Array.of(0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a);

/** The largest width, height or chunk length. */
export const PNG_MAXIMUM: number = 2 ** 31 - 1;

/** A chunk in pieces, so that a large body is never copied. */
export function chunk({ crc32 }: Compressor, type: string, body: readonly Uint8Array[]): Uint8Array[] {
  const name = encodeText(type);
  // Some runtimes reset the checksum when given no bytes.
  const parts = body.filter((part) => part.length > 0);
  const checksum = parts.reduce((sum, part) => crc32(part, sum), crc32(name));
  return [concat([uint32(totalLength(parts)), name]), ...parts, uint32(checksum)];
}
