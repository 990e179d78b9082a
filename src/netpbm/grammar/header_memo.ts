import type { DecodedHeader } from "../../image/image.ts";
import { flatMap, mapWithBytes, succeed } from "../../parser/combinators.ts";
import type { Input } from "../../parser/input.ts";
import type { Parser } from "../../parser/parser.ts";
import { direct } from "../../parser/primitives.ts";
import { isPlain } from "../formats.ts";

/**
 * The same parser, which remembers what the bytes of its last header came to. The frames of a video all have the same
 * one, and parsing it takes several times as long as all else that a small frame needs.
 */
export function withMemo(parser: Parser<DecodedHeader | undefined>): Parser<DecodedHeader | undefined> {
  let last: { bytes: Uint8Array; header: DecodedHeader } | undefined;
  const recalled = direct(0, (input) => {
    if (!last || !comesNext(input, last.bytes)) return undefined;
    input.advance(last.bytes.length);
    return copyOf(last.header);
  });
  const parsed = mapWithBytes(parser, (header, bytes) => {
    // The doubt about a plain header depends on what follows it.
    if (header && !isPlain(header.magic)) last = { bytes: bytes.slice(), header: copyOf(header) };
    return header;
  });
  return flatMap(recalled, (header) => header ? succeed(header) : parsed);
}

/** It never waits for the bytes. */
function comesNext(input: Input, bytes: Uint8Array): boolean {
  for (let i = 0; i < bytes.length; i++) if (input.peek(i) !== bytes[i]) return false;
  return true;
}

/** What a caller does to one frame's header must not show in the next. */
function copyOf(header: DecodedHeader): DecodedHeader {
  return { ...header, comments: [...header.comments] };
}
