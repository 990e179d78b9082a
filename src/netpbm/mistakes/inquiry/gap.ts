/** What lies after a raster: the end of input, another image, or data that belongs to neither. */

import * as Effect from "effect/Effect";
import { concat, HASH, isDigit, isLineEnd, isSpace } from "../../../bytes/bytes.ts";
import type { LimitExceeded, Nonconforming } from "../../../errors/errors.ts";
import type { Explanation } from "../../../errors/place.ts";
import { struct } from "../../../parser/combinators.ts";
import { binaryPlace, textPlace } from "../../../parser/places.ts";
import { offset, upcoming } from "../../../parser/primitives.ts";
import { type Context, withinHeaderLimit } from "../../context.ts";
import { spaces } from "../../grammar/comments.ts";
import type { RawRaster } from "../../raster/raw_reader.ts";
import type { Reading } from "../../reading.ts";
import { OPENING_LENGTH, opensImage } from "../../sniff.ts";
import { because, decimalTextCause, EVIDENCE_LENGTH, looksLikeDecimalText, UTF8_CAUSE } from "../causes.ts";
import { PADDING, RASTER_COMMENT } from "../departures.ts";
import { preamble } from "../text_encoding.ts";

type GapError = LimitExceeded | Nonconforming;

const TRAILING_DATA: Explanation = {
  message: "data follows the last image and was not read",
  help: "check that the width, the height and maxval in the header match what was written",
};

/** Looks past comments. The cursor stays before them if an image follows, for its header to keep them. */
function lookPastComments(context: Context): Effect.Effect<"end" | "image" | "other", LimitExceeded> {
  const { input } = context;
  const past = struct({ start: offset, comments: preamble, next: upcoming(OPENING_LENGTH) });
  return Effect.map(input.holding(() => withinHeaderLimit(context, past, "a run of comments")), ({ start, next }) => {
    if (!opensImage(next)) return next.length === 0 ? "end" : "other";
    input.offset = start;
    return "image";
  });
}

/** Whether another image follows a raw raster. */
export const afterRawRaster: (
  context: Context,
  reading: Reading,
  clues: RawRaster["clues"],
) => Effect.Effect<boolean, GapError> = Effect.fnUntraced(function* (context, reading, clues) {
  const { input, findings } = context;
  const opening = yield* upcoming(OPENING_LENGTH)(input);
  if (opening.length === 0 || opensImage(opening)) return opening.length > 0;

  const after = yield* upcoming(isSpace(opening[0]) ? OPENING_LENGTH : EVIDENCE_LENGTH)(input);
  const before = input.between(Math.max(input.offset - EVIDENCE_LENGTH, reading.start), input.offset).slice();
  const place = binaryPlace(input, input.offset, after.length);
  const padding = yield* spaces(input);
  const paddingEnd = input.offset;
  const next = yield* lookPastComments(context);

  // The tail of a raster that is longer than it should be can look like whitespace, or like a comment.
  const onlyPadding = next === "image" || (next === "end" && input.offset === paddingEnd);
  const evidence = onlyPadding ? before : concat([before, beforeNextImage(after)]);
  const utf8 = !reading.escapes.utf8 && clues.utf8.likely && (!onlyPadding || clues.utf8.pairs === padding);
  const text = looksLikeDecimalText(evidence, reading.header) && !(onlyPadding && reading.header.magic === "P4");
  const cause = text ? decimalTextCause(reading.header) : utf8 ? UTF8_CAUSE : undefined;

  if (!onlyPadding || (cause && padding > 0)) {
    yield* findings.departAloud(
      "TrailingData",
      because(TRAILING_DATA, cause ?? lateHeaderCause(clues.firstByte)),
      place,
    );
  } else if (padding > 0) {
    yield* findings.depart("Padding", PADDING, Effect.succeed(place));
  }
  return next === "image";
});

function beforeNextImage(bytes: Uint8Array): Uint8Array {
  const next = bytes.findIndex((_, i) => opensImage(bytes.subarray(i)));
  return next < 0 ? bytes : bytes.subarray(0, next);
}

function lateHeaderCause(firstByte = 0): Explanation | undefined {
  if (firstByte !== HASH && !isLineEnd(firstByte)) return undefined;
  return {
    message: `if ${firstByte === HASH ? "a comment" : "a blank line"} follows the header, it was read as pixels`,
    help: "start the raster directly after the one line end that follows maxval",
  };
}

/** Whether another image follows a plain raster. */
export const afterPlainRaster: (context: Context, reading: Reading) => Effect.Effect<boolean, GapError> = Effect
  .fnUntraced(function* (context, reading) {
    const { input, findings } = context;
    // pbm(5): "You can put any junk you want after the raster, if it starts with a white space character."
    const junkAllowed = (yield* spaces(input)) > 0 && reading.header.magic === "P1";
    const [first] = yield* upcoming(1)(input);
    if (first === undefined) return false;

    const commentPlace = first === HASH && !junkAllowed ? yield* textPlace(input) : undefined;
    const next = yield* lookPastComments(context);
    if (next === "image") return true;
    if (commentPlace) yield* findings.depart("RasterComment", RASTER_COMMENT, Effect.succeed(commentPlace));
    if (next === "end") return false;

    const place = yield* textPlace(input);
    const [byte] = yield* upcoming(1)(input);
    const explanation = because(TRAILING_DATA, isDigit(byte) || byte === 0x2d ? surplusCause(reading) : STRAY_TEXT);
    if (junkAllowed) findings.warn("TrailingData", place, explanation);
    else yield* findings.departAloud("TrailingData", explanation, place);
    return false;
  });

const STRAY_TEXT: Explanation = {
  message: "it may be a message that the program printed",
  help: "print messages to standard error, not into the image",
};

function surplusCause({ header: { width, height } }: Reading): Explanation {
  return {
    message: `there are surplus samples, more than ${width}x${height} pixels need`,
    help: "check the size in the header, and the bounds of the loops that write the pixels (< rather than <=)",
  };
}
