/** Lists the ways in which a header can be read. */

import * as Effect from "effect/Effect";
import * as Result from "effect/Result";
import { CR, HASH, isDigit, isLineEnd, isSpace, LF } from "../../bytes/bytes.ts";
import type { LimitExceeded } from "../../errors/errors.ts";
import type { Explanation } from "../../errors/place.ts";
import { formatOf } from "../../netpbm/formats.ts";
import { comment, commentsIn, filler, touchingComment } from "../../netpbm/grammar/comments.ts";
import type { HeaderError } from "../../netpbm/grammar/header_errors.ts";
import { MANUAL, newline, oneByte, type Tokens } from "../../netpbm/grammar/tokens.ts";
import { layoutOf } from "../../netpbm/raster/layout.ts";
import { flatMap, gen, map, preceded, succeed } from "../../parser/combinators.ts";
import type { Input } from "../../parser/input.ts";
import type { Parser } from "../../parser/parser.ts";
import { offset, optionalByte, skipWhile, textWhile } from "../../parser/primitives.ts";
import { REST_OF_LINE, TOUCHING_COMMENT } from "../mistakes/departures.ts";
import type { HeaderGuess } from "../mistakes/header_spelling.ts";
import { inTextMode, TEXT_MODE } from "../mistakes/transport.ts";
import type { Reading } from "../reading.ts";
import { type Context, unlessEndless } from "./context.ts";
import { type Opening, overridden, type ParsedHeader, parseTolerantly, widened } from "./tolerant_header.ts";

export interface HeaderReading extends Reading {
  readonly tolerated: ParsedHeader["tolerated"];
  /** How it differs from the manual's reading, if it does. */
  readonly departure?: Explanation;
}

const whitespaceOrComments = /* @__PURE__ */ flatMap(
  offset,
  (start) => map(preceded(filler, offset), (end) => end > start),
);

/** Netpbm's own programs take a comment for a line end, where the manual says that it vanishes. */
const netpbmTokens = (): Tokens => ({
  ...MANUAL,
  afterMagic: whitespaceOrComments,
  whitespace: whitespaceOrComments,
  digits: () => textWhile(isDigit),
  oneWhitespaceByte: flatMap(comment, (found) => found ? succeed(found.closed) : oneByte(isSpace)),
});

/** The distinct readings of a header, from the most literal on. Its bytes must be held. */
export const headerReadings: (
  context: Context,
  opening: Opening,
  guess?: Pick<HeaderGuess, "tolerance" | "twoNumbers">,
) => Effect.Effect<HeaderReading[], HeaderError | LimitExceeded> = /* @__PURE__ */ Effect.fnUntraced(
  function* (context, opening, { tolerance, twoNumbers } = {}) {
    const format = twoNumbers ? "pbm" : formatOf(opening.magic);
    const { input } = context;
    const readWith = (tokens: Tokens, departure?: Explanation) =>
      Effect.result(
        Effect.map(
          parseTolerantly(context, opening, format, widened(overridden(tokens, context), tolerance)),
          ({ header, end, tolerated }): HeaderReading => ({
            ...layoutOf({ ...header, comments: [...opening.comments, ...header.comments] }, end),
            afterCrlf: afterCrlf(input),
            tolerated,
            departure,
          }),
        ),
      );

    const first = yield* readWith(MANUAL);
    const touches = Result.isFailure(first) ||
      touchingComment(input.between(opening.from - 1, first.success.start)) >= 0;
    const results = format === "pam" || !touches ? [first] : [first, yield* readWith(netpbmTokens(), TOUCHING_COMMENT)];
    const readings = results.filter(Result.isSuccess).map(({ success }) => success);
    // If both fail, Netpbm's error is the one about the numbers that a person sees.
    if (readings.length === 0) yield* Effect.fromResult(results[results.length - 1]);
    return yield* withLineEnds(context, readings);
  },
);

function afterCrlf(input: Input): boolean {
  return input.peek(-2) === CR && input.peek(-1) === LF;
}

/** Adds the readings in which a raw raster starts on the next line, and was written in text mode. */
const withLineEnds = /* @__PURE__ */ Effect.fnUntraced(function* (context: Context, parsed: HeaderReading[]) {
  if (parsed[0].plain) return distinct(parsed);
  const wholeLines: HeaderReading[] = [];
  for (const reading of parsed) wholeLines.push(yield* withRestOfLine(context, reading));
  const escaped = wholeLines.filter((reading) => reading.afterCrlf)
    .map((reading) => ({ ...reading, ...inTextMode(reading), departure: TEXT_MODE }));
  return distinct([...parsed, ...wholeLines, ...escaped]);
});

/** After a CR the line has ended, unless LF follows. A file that went through text mode twice has two CRs. */
const afterCr: Parser<boolean> = /* @__PURE__ */ preceded(/* @__PURE__ */ skipWhile((byte) => byte === CR), newline);

/** Blanks, perhaps a comment, then a line end of any system. False if something else comes first. */
const afterBlank: Parser<boolean> = /* @__PURE__ */ gen(function* ($) {
  yield* $(skipWhile((byte) => isSpace(byte) && !isLineEnd(byte)));
  if (yield* $(oneByte((byte) => byte === HASH))) yield* $(skipWhile((byte) => !isLineEnd(byte)));
  const lineEnd = yield* $(optionalByte(isLineEnd));
  if (lineEnd === CR) yield* $(newline);
  return lineEnd !== undefined;
});

/**
 * The reading in which the rest of the delimiter's line belongs to the header, or `reading` itself if there is none.
 */
function withRestOfLine(context: Context, reading: HeaderReading): Effect.Effect<HeaderReading> {
  const { input } = context;
  const delimiter = input.byteAt(reading.start - 1);
  if (delimiter === LF) return Effect.succeed(reading);
  input.seek(reading.start);
  const rest = unlessEndless(context, delimiter === CR ? afterCr : afterBlank);
  return Effect.map(rest(input), (found) => {
    if (!found) return reading;
    const comments = [...reading.header.comments, ...commentsIn(input.between(reading.start, input.offset))];
    const header = { ...reading.header, comments };
    return { ...reading, header, start: input.offset, afterCrlf: afterCrlf(input), departure: REST_OF_LINE };
  });
}

/** Keeps the first of readings that come to the same. Whitespace before a plain raster makes no difference. */
function distinct(readings: HeaderReading[]): HeaderReading[] {
  const same = (a: Reading, b: Reading): boolean =>
    a.header.width === b.header.width && a.header.height === b.header.height && a.header.maxval === b.header.maxval &&
    a.escapes?.crlf === b.escapes?.crlf && (a.plain || a.start === b.start);
  return readings.filter((reading, index) => readings.findIndex((other) => same(other, reading)) === index);
}
