/** Turns an offset into a `Place`. The result must not depend on how the input was split into chunks. */

import * as Effect from "effect/Effect";
import { decodeText, hex, isLineEnd } from "../bytes/bytes.ts";
import { printable } from "../bytes/text.ts";
import type { Excerpt, Place } from "../errors/place.ts";
import { type Warning, warningOf } from "../errors/warnings.ts";
import type { Input } from "./input.ts";

/** Bytes shown on each side of a finding, and of the finding itself. Under the input's `HISTORY`. */
const TEXT_REACH = 32;
const HEX_REACH = 8;

export function barePlace(input: Input, at: number = input.offset): Place {
  return { ...input.locator.locate(at), imageIndex: input.item };
}

/** A place in text, with the line around it. Waits for the end of that line, but not far. */
export const textPlace: (input: Input, at?: number, length?: number) => Effect.Effect<Place> = /* @__PURE__ */ Effect
  .fnUntraced(
    function* (input: Input, at = input.offset, length = 1) {
      const spanEnd = at + Math.min(length, TEXT_REACH);
      const reach = spanEnd + TEXT_REACH + 1;
      while (input.offset + input.available < reach && !input.between(at, reach).some(isLineEnd)) {
        if (!(yield* input.fill(input.available + 1))) break;
      }
      const excerpt = textExcerpt(input.between(at - TEXT_REACH - 1, at), input.between(at, reach), spanEnd - at);
      return { ...barePlace(input, at), ...(excerpt.text !== "" && { excerpt }) };
    },
  );

/** A place in binary data. It shows nothing past the finding, which in a live stream may not have arrived. */
export function binaryPlace(input: Input, at: number = input.offset, length = 1, binaryFrom = 0): Place {
  const before = input.between(Math.max(at - HEX_REACH, binaryFrom), at);
  const span = input.between(at, at + Math.min(length, HEX_REACH));
  const text = hex([...before, ...span]);
  const excerpt: Excerpt = { kind: "hex", text, start: 3 * before.length, length: Math.max(3 * span.length - 1, 1) };
  return { offset: input.locator.locate(at).offset, imageIndex: input.item, ...(text !== "" && { excerpt }) };
}

function textExcerpt(behind: Uint8Array, ahead: Uint8Array, length: number): Excerpt {
  const lineEnd = ahead.findIndex(isLineEnd);
  const before = behind.subarray(behind.findLastIndex(isLineEnd) + 1);
  const rest = lineEnd < 0 ? ahead : ahead.subarray(0, lineEnd);
  const after = rest.subarray(length);
  const left = before.length > TEXT_REACH ? `...${show(before.subarray(1))}` : show(before);
  const right = after.length > TEXT_REACH ? `${show(after.subarray(0, TEXT_REACH))}...` : show(after);
  const span = show(rest.subarray(0, length));
  return { kind: "text", text: left + span + right, start: left.length, length: Math.max(span.length, 1) };
}

function show(bytes: Uint8Array): string {
  return printable(decodeText(bytes).replaceAll("\t", " "));
}

/** For a format that has nothing to say about what follows its image. */
export function trailingData(input: Input, format: string): Warning {
  return warningOf("TrailingData", { offset: input.offset, imageIndex: input.item }, {
    message: `data follows the end of the ${format} and was not read`,
    help: "check that the size in the header is right, and that nothing was appended to the file",
  });
}
