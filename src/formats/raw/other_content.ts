/** Whether input that is said to be bare pixels looks like something else. */

import { latin1 } from "../../bytes/bytes.ts";
import type { Explanation } from "../../errors/place.ts";
import { SIGNATURE_BYTES } from "../formats.ts";
import { formatByStart } from "../names.ts";
import { isTextLayout, type RawFrames } from "./layouts.ts";

/** `first` is the first chunk of the input. */
export function otherContent(first: Uint8Array, frames: RawFrames): Explanation | undefined {
  return otherThanPixels(first) ?? textInPlaceOfBytes(first, frames);
}

/** Pixels may start with any bytes, but seldom with these. */
function otherThanPixels(first: Uint8Array): Explanation | undefined {
  const start = latin1(first.subarray(0, SIGNATURE_BYTES));
  const detected = formatByStart(first)?.name.toUpperCase() ?? (/^P[1-7]\s[\s#\dA-Z]/.test(start) && "Netpbm");
  if (detected) {
    return {
      message: `the input starts with a ${detected} header`,
      help: "read it without a size and a layout",
      detected,
    };
  }
  if (!start.startsWith("\x1f\x8b\x08")) return undefined;
  return { message: "the input starts like gzip data", help: "unpack it first", detected: "gzip" };
}

/** It is easy to forget the layout of a table. So much of this pattern does not come about by chance. */
function textInPlaceOfBytes(first: Uint8Array, { layout }: RawFrames): Explanation | undefined {
  const [numbers = ""] = /^(\s*\d{1,5}(\.\d+(e[+-]\d\d)?)?[,;\s])+/.exec(latin1(first.subarray(0, 256))) ?? [];
  if (isTextLayout(layout) || numbers.length < 200) return undefined;
  return { message: "the input starts with numbers as text", help: "read it in the layout rgbtext or graytext" };
}
