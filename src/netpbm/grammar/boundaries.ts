/** Where a raster starts and ends, in the files that leave no doubt about it. */

import { CR, isDigit, isSpace, LF } from "../../bytes/bytes.ts";
import { tupleTypeFault } from "../../image/channels.ts";
import type { DecodedHeader } from "../../image/image.ts";
import type { Limits } from "../../image/limits.ts";
import { opt } from "../../parser/backtracking.ts";
import { both, flatMap, mapWithBytes, succeed } from "../../parser/combinators.ts";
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

/** "There are no data, delimiters, or padding before, after, or between images." */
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
 * other header it gives `undefined`, and may have read some of it.
 */
export function soundHeader(limits: Required<Limits>): Parser<DecodedHeader | undefined> {
  const clear = mapWithBytes(headerWithin(limits), (header, bytes) => {
    const isInDoubt = tupleTypeFault(header) || (header.comments.length > 0 && touchingComment(bytes) >= 0);
    return isInDoubt ? undefined : header;
  });
  return opt(
    both(
      clear,
      clearStarts,
      (header, starts) => header && starts[isPlain(header.magic) ? "plain" : "raw"] ? header : undefined,
    ),
  );
}

/** Whether each kind of raster would clearly start here. It does not wait, because a pipe may not have more yet. */
const clearStarts = /* @__PURE__ */ direct(0, (input) => ({
  plain: isDigit(firstAfterBlanks(input)),
  raw: input.peek(-1) === LF && input.peek(-2) !== CR,
}));

function firstAfterBlanks(input: Input): number {
  let distance = 0;
  while (distance < BLANK_REACH && isSpace(input.peek(distance))) distance++;
  return input.peek(distance);
}
