/** Where a raster starts and ends, in the files that leave no doubt about it. */

import * as Effect from "effect/Effect";
import { CR, isDigit, isSpace, LF } from "../../bytes/bytes.ts";
import type { EagerEffect } from "../../parser/eager.ts";
import { tupleTypeFault } from "../../image/channels.ts";
import type { DecodedHeader } from "../../image/image.ts";
import type { Input } from "../../parser/input.ts";
import { isPlain } from "../formats.ts";
import { touchingComment } from "./comments.ts";
import { OPENING_LENGTH, opensImage } from "./magic.ts";

/**
 * Whether the header from `start` to the cursor means the same to every reader. It does not if a comment touches a
 * number or follows the header, if a raw raster does not start after a plain line end, or if the tuple type is at odds
 * with the rest.
 */
export function isBeyondDoubt(header: DecodedHeader, input: Input, start: number): boolean {
  const endsClearly = isPlain(header.magic) ? isDigit(input.peek()) : input.peek(-1) === LF && input.peek(-2) !== CR;
  return endsClearly && !tupleTypeFault(header) &&
    (header.comments.length === 0 || touchingComment(input.between(start, input.offset)) < 0);
}

/** What follows a raster. The manual allows the end of input, or after a raw one, an image. */
export function nextAfterRaster(input: Input, plain: boolean): EagerEffect<"end" | "image" | "other"> {
  return Effect.mapEager(input.fill(OPENING_LENGTH), () => {
    const { bytes, index, available } = input;
    if (available === 0 || (plain && available < OPENING_LENGTH && bytes.subarray(index).every(isSpace))) return "end";
    return !plain && opensImage(bytes, index) ? "image" : "other";
  });
}
