/** UTF-16, which is what `>` writes in Windows PowerShell. */

import * as Effect from "effect/Effect";
import { encodeText, isSpace, SPACE } from "../bytes/bytes.ts";
import { BATCH_BYTES } from "../bytes/scratch.ts";
import type { Source } from "../bytes/source.ts";
import type { Input } from "../parser/input.ts";

export type Utf16 = "utf-16le" | "utf-16be";

/** Judges by the first four bytes. Without a mark, the first two characters must be ASCII. */
export function detectUtf16([first, second, third, fourth]: Uint8Array): Utf16 | undefined {
  const opens = (byte: number): boolean => isSpace(byte) || (byte > SPACE && byte < 0x7f);
  const utf32 = third === 0 && fourth === 0;
  if (!utf32 && ((first === 0xff && second === 0xfe) || (opens(first) && second === 0 && !fourth))) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && opens(second) && !third)) return "utf-16be";
  return undefined;
}

/** The rest of `input` as UTF-8, so that one grammar reads every encoding. */
export function transcode(input: Input, encoding: Utf16): Source<Uint8Array> {
  const decoder = new TextDecoder(encoding, { ignoreBOM: true });
  let flushed = false;
  return Effect.map(Effect.suspend(() => input.fill(1)), (more) => {
    if (more) return encodeText(decoder.decode(input.read(BATCH_BYTES), { stream: true }));
    if (flushed) return undefined;
    flushed = true;
    // Half a character at the end means that the file was cut there, so it is dropped.
    return input.offset % 2 === 1 ? undefined : encodeText(decoder.decode());
  });
}

/** How many bytes of UTF-16 these transcoded bytes came from. */
export function utf16Length(utf8: Uint8Array): number {
  let length = 0;
  for (let i = 0; i < utf8.length; i++) {
    const byte = utf8[i];
    if (byte < 0x80) length += 2;
    else if (byte >= 0xc0) length += byte >= 0xf0 ? 4 : 2;
  }
  return length;
}
