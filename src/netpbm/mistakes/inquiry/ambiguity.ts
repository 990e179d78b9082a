/** Lists the ways in which a header can be read. Nearly every header has one, found with no look-ahead. */

import * as Effect from "effect/Effect";
import * as Result from "effect/Result";
import { CR, HASH, isDigit, isLineEnd, isSpace, LF } from "../../../bytes/bytes.ts";
import { isDone } from "../../../bytes/eager.ts";
import type { LimitExceeded } from "../../../errors/errors.ts";
import type { Explanation } from "../../../errors/place.ts";
import type { Magic } from "../../../image/image.ts";
import { flatMap, gen, map, preceded, succeed } from "../../../parser/combinators.ts";
import type { Input } from "../../../parser/input.ts";
import type { Parser } from "../../../parser/parser.ts";
import { offset, optionalByte, skipWhile, textWhile } from "../../../parser/primitives.ts";
import { type Context, unlessEndless } from "../../context.ts";
import { type Format, formatOf, isPlain } from "../../formats.ts";
import { comment, commentsIn, filler } from "../../grammar/comments.ts";
import { MANUAL, newline, oneByte, type Tokens } from "../../grammar/tokens.ts";
import type { Reading } from "../../reading.ts";
import { REST_OF_LINE, TOUCHING_COMMENT } from "../departures.ts";
import type { HeaderSuspect } from "../mistake.ts";
import { inTextMode, TEXT_MODE } from "../transport.ts";
import { type ParsedHeader, parseHeader } from "./header_inquiry.ts";

/** What comes before the fields of a header. */
export interface Opening {
  /** The offset at which the header, with any preamble, began. */
  readonly start: number;
  /** The offset after the magic number. */
  readonly from: number;
  readonly comments: readonly string[];
  readonly magic: Magic;
}

export interface Candidate extends Reading {
  readonly parsed: ParsedHeader;
  /** How it differs from the manual's reading, if it does. */
  readonly departure?: Explanation;
}

const whitespaceOrComments = flatMap(offset, (start) => map(preceded(filler, offset), (end) => end > start));

/** Netpbm's own programs take a comment for a line end, where the manual says that it vanishes. */
const NETPBM: Tokens = {
  ...MANUAL,
  afterMagic: whitespaceOrComments,
  whitespace: whitespaceOrComments,
  digits: textWhile(isDigit),
  oneWhitespaceByte: flatMap(comment, (found) => found ? succeed(found.closed) : oneByte(isSpace)),
};

/** The distinct readings of a header, in the order in which they are weighed. Run it inside `holding`. See `now`. */
export function candidatesFor(
  context: Context,
  opening: Opening,
  format: Exclude<Format, "pnm"> = formatOf(opening.magic),
): Effect.Effect<Candidate[], HeaderSuspect | LimitExceeded> {
  const { input } = context;
  const readWith = (tokens: Tokens): Effect.Effect<Candidate, HeaderSuspect | LimitExceeded> =>
    Effect.mapEager(parseHeader(context, opening, format, tokens), (parsed) => {
      const { fields, end } = parsed;
      const comments = [...opening.comments, ...fields.comments ?? commentsIn(input.between(opening.from, end))];
      const header = { magic: opening.magic, ...fields, comments };
      const departure = tokens === NETPBM ? TOUCHING_COMMENT : undefined;
      return { header, plain: isPlain(opening.magic), start: end, afterCrlf: afterCrlf(input), parsed, departure };
    });

  const manual = readWith(MANUAL);
  if (isDone(manual) && manual.value.header.comments.length === 0) return withLineEnds(context, [manual.value]);
  return Effect.flatMap(Effect.result(manual), (first) => {
    const touches = Result.isFailure(first) ||
      touchingComment(input.between(opening.from - 1, first.success.start)) >= 0;
    if (format === "pam" || !touches) {
      return Effect.flatMap(Effect.fromResult(first), (only) => withLineEnds(context, [only]));
    }
    return Effect.flatMap(Effect.result(readWith(NETPBM)), (second) => {
      const readings = [first, second].filter(Result.isSuccess).map(({ success }) => success);
      // If both fail, Netpbm's error is the one about the numbers that a person sees.
      return readings.length === 0 && Result.isFailure(second)
        ? Effect.fail(second.failure)
        : withLineEnds(context, readings);
    });
  });
}

/** The index of the first comment that touches a digit, or -1. */
export function touchingComment(header: Uint8Array): number {
  return header.findIndex((byte, i) => byte === HASH && isDigit(header[i - 1]));
}

function afterCrlf({ bytes, index }: Input): boolean {
  return bytes[index - 2] === CR && bytes[index - 1] === LF;
}

/** Adds the readings in which a raw raster starts on the next line, and was written in text mode. */
function withLineEnds(context: Context, parsed: Candidate[]): Effect.Effect<Candidate[]> {
  const [first] = parsed;
  if (first.plain) return Effect.succeed(distinct(parsed));
  const { input } = context;
  if (parsed.length === 1 && !first.afterCrlf && input.byteAt(first.start - 1) === LF) return Effect.succeed(parsed);
  return Effect.map(Effect.forEach(parsed, (reading) => withRestOfLine(context, reading)), (wholeLines) => {
    const escaped = wholeLines.filter((reading) => reading.afterCrlf)
      .map((reading) => ({ ...reading, ...inTextMode(reading), departure: TEXT_MODE }));
    return distinct([...parsed, ...wholeLines, ...escaped]);
  });
}

/** After a CR the line has ended, unless LF follows. A file that went through text mode twice has two CRs. */
const afterCr: Parser<boolean> = preceded(skipWhile((byte) => byte === CR), newline);

/** Blanks, perhaps a comment, then a line end of any system. False if something else comes first. */
const afterBlank: Parser<boolean> = gen(function* ($) {
  yield* $(skipWhile((byte) => isSpace(byte) && !isLineEnd(byte)));
  if (yield* $(oneByte((byte) => byte === HASH))) yield* $(skipWhile((byte) => !isLineEnd(byte)));
  const lineEnd = yield* $(optionalByte(isLineEnd));
  if (lineEnd === CR) yield* $(newline);
  return lineEnd !== undefined;
});

/** The reading in which the rest of the delimiter's line belongs to the header, or `reading` itself if there is none. */
function withRestOfLine(context: Context, reading: Candidate): Effect.Effect<Candidate> {
  const { input } = context;
  const delimiter = input.byteAt(reading.start - 1);
  if (delimiter === LF) return Effect.succeed(reading);
  input.offset = reading.start;
  const rest = unlessEndless(context, delimiter === CR ? afterCr : afterBlank);
  return Effect.map(rest(input), (found) => {
    if (!found) return reading;
    const comments = [...reading.header.comments, ...commentsIn(input.between(reading.start, input.offset))];
    const header = { ...reading.header, comments };
    return { ...reading, header, start: input.offset, afterCrlf: afterCrlf(input), departure: REST_OF_LINE };
  });
}

/** Keeps the first of readings that come to the same. Whitespace before a plain raster makes no difference. */
function distinct(readings: Candidate[]): Candidate[] {
  const same = (a: Reading, b: Reading): boolean =>
    a.header.width === b.header.width && a.header.height === b.header.height && a.header.maxval === b.header.maxval &&
    a.escapes?.crlf === b.escapes?.crlf && (a.plain || a.start === b.start);
  return readings.filter((reading, index) => readings.findIndex((other) => same(other, reading)) === index);
}
