/** Where a raster starts and ends, in the files that leave no doubt about it. */

import { CR, isDigit, isSpace, LF } from "../../bytes/bytes.ts";
import { tupleTypeFault } from "../../image/channels.ts";
import type { DecodedHeader } from "../../image/image.ts";
import { type Limits, resolveLimits } from "../../image/limits.ts";
import { opt } from "../../parser/backtracking.ts";
import { flatMap, lazy, mapWithBytes, succeed } from "../../parser/combinators.ts";
import type { Input } from "../../parser/input.ts";
import type { Parser } from "../../parser/parser.ts";
import { direct } from "../../parser/primitives.ts";
import { isPlain } from "../formats.ts";
import { touchingComment } from "./comments.ts";
import { headerWithin } from "./header.ts";
import { OPENING_LENGTH, opensImage } from "./magic.ts";

/** How far to look past the whitespace around a plain raster. */
const BLANK_REACH = 16;

/** Whether an image starts here, as it must at the start of a file. It reads nothing. */
export const isAtImage: Parser<boolean> = /* @__PURE__ */ direct(
  OPENING_LENGTH,
  ({ bytes, index }) => opensImage(bytes, index),
);

/** What follows a raster. It reads nothing. */
export type Next = "end" | "image" | "other";

export const afterRawRaster: Parser<Next> = /* @__PURE__ */ direct(OPENING_LENGTH, ({ bytes, index, available }) => {
  if (available === 0) return "end";
  return opensImage(bytes, index) ? "image" : "other";
});

const endAfterBlanks: Parser<Next> = /* @__PURE__ */ direct(
  BLANK_REACH,
  (input) => isAtLastBlanks(input) ? "end" : "other",
);

/** "There is exactly one image in a file." Only whitespace makes it wait for more than the start of another. */
export const afterPlainRaster: Parser<Next> = /* @__PURE__ */ flatMap(
  /* @__PURE__ */ direct(OPENING_LENGTH, isAtLastBlanks),
  (mayEnd) => mayEnd ? endAfterBlanks : succeed<Next>("other"),
);

function isAtLastBlanks(input: Input): boolean {
  return input.available < BLANK_REACH && input.ahead().every(isSpace);
}

/**
 * A header that conforms, and means the same to every reader. It does not if a comment touches a number or follows the
 * header, if a raw raster does not start after a plain line end, or if the tuple type is at odds with the rest. For any
 * other header it gives `undefined`, and may have read some of it. Those bytes stay in the window until the next wait.
 */
export function soundHeader(limits: Required<Limits>): Parser<DecodedHeader | undefined> {
  return limits.header === resolveLimits().header ? usualSoundHeader : soundHeaderWithin(limits);
}

/** To make the parser takes as long as to run it. */
const usualSoundHeader = /* @__PURE__ */ lazy(() => soundHeaderWithin(resolveLimits()));

function soundHeaderWithin(limits: Required<Limits>): Parser<DecodedHeader | undefined> {
  return opt(
    mapWithBytes(
      headerWithin(limits),
      (header, bytes, input) => isBeyondDoubt(header, bytes, input) ? header : undefined,
    ),
  );
}

/** It does not wait for the start of the raster, because a pipe may not have that yet. */
function isBeyondDoubt(header: DecodedHeader, bytes: Uint8Array, input: Input): boolean {
  const endsClearly = isPlain(header.magic)
    ? isDigit(firstAfterBlanks(input))
    : bytes.at(-1) === LF && bytes.at(-2) !== CR;
  return endsClearly && !tupleTypeFault(header) && (header.comments.length === 0 || touchingComment(bytes) < 0);
}

function firstAfterBlanks(input: Input): number {
  let distance = 0;
  while (distance < BLANK_REACH && isSpace(input.peek(distance))) distance++;
  return input.peek(distance);
}
