/** What lies after a raster: the end of input, another image, or data that belongs to neither. */

import * as Effect from "effect/Effect";
import { HASH, isSpace, latin1 } from "../../bytes/bytes.ts";
import { looksLikeMessage, WORDS_EVIDENCE } from "../../bytes/text.ts";
import type { LimitExceeded, Nonconforming } from "../../errors/errors.ts";
import type { Place } from "../../errors/place.ts";
import { imageSamples } from "../../image/image.ts";
import { afterRawRaster } from "../../netpbm/grammar/boundaries.ts";
import { spaces } from "../../netpbm/grammar/comments.ts";
import { OPENING_LENGTH, opensImage } from "../../netpbm/grammar/magic.ts";
import { isFiller } from "../../netpbm/raster/words.ts";
import { lookAhead } from "../../parser/backtracking.ts";
import { binaryPlace, textPlace } from "../../parser/places.ts";
import { END, peek, skipWhile, upcoming } from "../../parser/primitives.ts";
import { LEAD_LENGTH, opensAsText } from "../evidence/opening.ts";
import { withCauses } from "../mistakes/cause.ts";
import { FILLER, PADDING, RASTER_COMMENT } from "../mistakes/departures.ts";
import { LINES_AFTER_HEADER } from "../mistakes/layout.ts";
import { isMessageAfterBytes, LAST_WORDS } from "../mistakes/stray_text.ts";
import { linesBeforeImage, preamble } from "../preamble.ts";
import { type Context, readComments, unlessEndless } from "./context.ts";
import { diagnoseOnce, type FaultyImage } from "./faulty_image.ts";
import { readsAsImage, reportStrayBytes, skipToImage } from "./stray_bytes.ts";
import { refuseIfMisleading, type Surplus, surplusAt, TRAILING_DATA } from "./surplus.ts";

type GapError = LimitExceeded | Nonconforming;

interface Wishes {
  /** Look for another image behind data that belongs to none. */
  readonly searches?: boolean;
}

/** Whether another image follows. The cursor is then at it, or at the comments and text that come first. */
export function afterRaster(image: FaultyImage, wishes: Wishes = {}): Effect.Effect<boolean, GapError> {
  if (image.reading.plain) return afterPlainData(image, wishes);
  return Effect.flatMap(
    afterRawRaster(image.file),
    (next) => next === "other" ? afterRawData(image, wishes) : Effect.succeed(next === "image"),
  );
}

const afterRawData = /* @__PURE__ */ Effect.fnUntraced(
  function* (image: FaultyImage, wishes: Wishes): Effect.fn.Return<boolean, GapError> {
    const { context, reading: { header } } = image;
    const { input, findings } = context;
    const start = input.offset;
    const place = binaryPlace(input, input.offset, Math.min(input.available, OPENING_LENGTH), image.reading.start);
    const before = latin1(input.between(Math.max(start - LEAD_LENGTH, image.reading.start), start));
    const { next, blank, firstLine } = yield* lookOn(context);

    // The tail of a raster that is longer than it should be can look like whitespace, or like text.
    const isMessage = next === "other" && isMessageAfterBytes(before, latin1(yield* upcoming(WORDS_EVIDENCE)(input)));
    const harmless = (blank || firstLine !== undefined || isMessage) && !opensOddly(image);
    if (!harmless) yield* diagnoseOnce(image, imageSamples(header));
    const surplus = surplusAt(image, place);
    if (image.report?.cutAsAsked) return yield* skipCutPart(image, surplus, wishes);
    if (image.causes.length > 0) return yield* reportCauses(image, surplus, start, wishes);

    const padding = yield* spaces(input);
    if (next === "image" || blank) {
      if (padding > 0 && firstLine === undefined) yield* findings.tolerate("Padding", PADDING, Effect.succeed(place));
      return next === "unknown" ? yield* afterRaster(image, wishes) : next === "image";
    }
    const afterFiller = yield* skipFiller(context);
    // Black rows look like filler.
    const mayBePixels = image.report?.suggestions.size?.isOtherWidth;
    if (afterFiller !== undefined && !mayBePixels) {
      findings.noteLeftover(place, surplus.words);
      return afterFiller;
    }
    yield* refuseIfMisleading(image, surplus);
    if (afterFiller === undefined && (yield* skipsStrayBytes(image, place, start, wishes))) return true;
    const words = isMessage && harmless ? withCauses(TRAILING_DATA, [LAST_WORDS]) : surplus.words;
    yield* findings.tolerateWithWarning("TrailingData", words, place);
    return afterFiller ?? false;
  },
);

/** Anything else after a bitmap is junk, also if it has digits. */
const LINE_OF_BITS = /^[01][01 \t]*([\r\n]|$)/;

const afterPlainData = /* @__PURE__ */ Effect.fnUntraced(
  function* (image: FaultyImage, wishes: Wishes): Effect.fn.Return<boolean, GapError> {
    const { context, reading: { header } } = image;
    const { input, findings } = context;
    // pbm(5): "You can put any junk you want after the raster, if it starts with a white space character."
    const junkAllowed = (yield* spaces(input)) > 0 && header.magic === "P1";
    const first = yield* peek(input);
    if (first === END) return false;

    const { next, firstLine } = yield* lookOn(context);
    const opensNext = next === "image" && !/^[\d\s.,+-]+$/.test(firstLine ?? "");
    if (opensNext && (!junkAllowed || (yield* lookAhead(() => reachesImage(context))(input)))) return true;
    if (first === HASH) {
      if (!junkAllowed) yield* findings.tolerate("RasterComment", RASTER_COMMENT, textPlace(input));
      yield* readComments(context, preamble);
    }
    if (next === "end") return false;

    const start = input.offset;
    const place = yield* textPlace(input);
    const data = latin1(yield* upcoming(WORDS_EVIDENCE)(input));
    const extra = (junkAllowed ? LINE_OF_BITS : /^[\d.-]/).test(data);
    if (extra) yield* diagnoseOnce(image, imageSamples(header));
    const surplus = surplusAt(image, place);
    if (image.report?.cutAsAsked) return yield* skipCutPart(image, surplus, wishes);
    if (image.causes.length > 0) return yield* reportCauses(image, surplus, start, wishes);
    if (extra) yield* refuseIfMisleading(image, surplus);
    const afterFiller = junkAllowed ? undefined : yield* skipFiller(context);
    if (afterFiller !== undefined) return afterFiller;
    if (!junkAllowed && (yield* skipsStrayBytes(image, place, start, wishes))) return true;

    const words = extra ? surplus.words : withCauses(TRAILING_DATA, looksLikeMessage(data) ? [LAST_WORDS] : []);
    const at = extra ? surplus.place : place;
    if (junkAllowed && !surplus.misleads) findings.warn("TrailingData", at, words);
    else yield* findings.tolerateWithWarning("TrailingData", words, at);
    return false;
  },
);

/** Whether a raw raster opened in a way that gives even harmless data after it a meaning. */
function opensOddly({ raster: { watcher }, reading, file }: FaultyImage): boolean {
  const { utf8 } = watcher.earlier;
  const opening = watcher.edge.opening.slice(0, file.offset - reading.start + OPENING_LENGTH);
  return LINES_AFTER_HEADER.test(opening) || (utf8.possible && utf8.pairs > 0) || opensAsText(opening, reading.header);
}

/** The user has given a size that leaves a part of the raster unread. */
function skipCutPart(image: FaultyImage, { place, words }: Surplus, wishes: Wishes): Effect.Effect<boolean> {
  image.context.findings.noteLeftover(place, words);
  return findsImage(image, wishes);
}

function findsImage({ context, reading }: FaultyImage, { searches }: Wishes): Effect.Effect<boolean> {
  return searches ? skipToImage(context, reading.header.magic) : Effect.succeed(false);
}

/** If an image follows the bytes that begin at the offset `start`, it moves there and reports them. */
const skipsStrayBytes = /* @__PURE__ */ Effect.fnUntraced(
  function* (
    image: FaultyImage,
    place: Place,
    start: number,
    wishes: Wishes,
  ): Effect.fn.Return<boolean, Nonconforming> {
    if (!(yield* findsImage(image, wishes))) return false;
    yield* reportStrayBytes(image.context, place, image.file.offset - start);
    return true;
  },
);

const reportCauses = /* @__PURE__ */ Effect.fnUntraced(
  function* (
    image: FaultyImage,
    surplus: Surplus,
    start: number,
    wishes: Wishes,
  ): Effect.fn.Return<boolean, Nonconforming> {
    const { findings } = image.context;
    yield* refuseIfMisleading(image, surplus);
    yield* findings.tolerateWithWarning("TrailingData", surplus.words, surplus.place);
    // A stream has already handed this image on, so the next needs a warning too. Strict mode needs only one error.
    if (findings.mode === "strict") return yield* findsImage(image, wishes);
    return yield* skipsStrayBytes(image, surplus.place, start, wishes);
  },
);

interface Ahead {
  readonly next: "end" | "image" | "other" | "unknown";
  /** Only whitespace comes before that end or image. */
  readonly blank: boolean;
  /** Of the lines of text that come before the image, if any do. */
  readonly firstLine?: string;
}

/** Looks past whitespace, comments and lines of text, and leaves the cursor where it is. */
function lookOn(context: Context): Effect.Effect<Ahead, LimitExceeded> {
  return lookAhead(() => readOn(context))(context.input);
}

const readOn = /* @__PURE__ */ Effect.fnUntraced(function* (context: Context): Effect.fn.Return<Ahead, LimitExceeded> {
  const { input } = context;
  // Whitespace may go on for ever, and is then not held.
  if ((yield* unlessEndless(context, spaces)(input)) === undefined) {
    return { next: "unknown", blank: true };
  }
  const comments = yield* readComments(context, preamble);
  const opening = yield* upcoming(OPENING_LENGTH)(input);
  if (opening.length === 0) return { next: "end", blank: comments.length === 0 };
  if (opensImage(opening)) return { next: "image", blank: true };
  const firstLine = yield* unlessEndless(context, linesBeforeImage)(input);
  return { next: firstLine === undefined ? "other" : "image", blank: false, firstLine };
});

/** A magic number, a size and one more number, however they are spelt. */
const LIKE_HEADER = /^p\d\s*\d[\d.]*[\s,x]+\d[\d.]*\s+\d/i;

/** Words that start like an image are one only if a header and samples follow. */
const reachesImage = /* @__PURE__ */ Effect.fnUntraced(function* (context: Context) {
  yield* readOn(context);
  const { input } = context;
  const start = input.offset;
  if (yield* readsAsImage(context)) return true;
  input.seek(start);
  return LIKE_HEADER.test(latin1(yield* upcoming(WORDS_EVIDENCE)(input)).replace(/#.*/g, ""));
});

/** Skips Ctrl-Z and NULs. Whether an image follows them, or `undefined` if there are none or other data does. */
const skipFiller = /* @__PURE__ */ Effect.fnUntraced(function* ({ input, findings }: Context) {
  if (!isFiller(yield* peek(input))) return undefined;
  const place = binaryPlace(input);
  yield* skipWhile((byte) => isFiller(byte) || isSpace(byte))(input);
  const next = yield* upcoming(OPENING_LENGTH)(input);
  if (next.length > 0 && !opensImage(next)) return undefined;
  yield* findings.tolerate("Padding", FILLER, Effect.succeed(place));
  return next.length > 0;
});
