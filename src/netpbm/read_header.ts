/** Everything from the first byte of an image to the first byte of its raster. */

import * as Effect from "effect/Effect";
import { HASH, isDigit, LF } from "../bytes/bytes.ts";
import { BadMagic, type DecodeError } from "../errors/errors.ts";
import { preceded, struct } from "../parser/combinators.ts";
import { textPlace } from "../parser/places.ts";
import { offset, peek } from "../parser/primitives.ts";
import { type Context, withinHeaderLimit } from "./context.ts";
import { filler, spaces } from "./grammar/comments.ts";
import type { HeaderMemo } from "./header_memo.ts";
import * as departures from "./mistakes/departures.ts";
import { headerReadings, type Opening } from "./mistakes/inquiry/ambiguity.ts";
import { magicNumber } from "./mistakes/foreign_formats.ts";
import { opensAsText, repairReading } from "./mistakes/repair_readings.ts";
import { preamble } from "./mistakes/text_encoding.ts";
import { weigh } from "./mistakes/inquiry/weigh.ts";
import type { Reading } from "./reading.ts";

const preambleAndMagic = struct({ comments: preamble, at: offset, number: magicNumber });

/** Reads a header and settles how to read its raster. Leaves the cursor at that raster. */
export function readHeader(context: Context, memo: HeaderMemo): Effect.Effect<Reading, DecodeError> {
  const repeated = memo.recall(context.input);
  if (repeated) return Effect.succeed(repeated);
  return Effect.flatMap(
    context.input.holding(() => chooseReading(context, memo)),
    (reading) => reading.plain ? withLateComments(context, reading) : Effect.succeed(reading),
  );
}

const chooseReading = Effect.fnUntraced(
  function* (context: Context, memo: HeaderMemo): Effect.fn.Return<Reading, DecodeError> {
    const { input, findings } = context;
    const opening = yield* readOpening(context);
    const fieldsStart = input.offset;
    const readings = yield* headerReadings(context, opening);
    const reading = yield* weigh(context, readings);
    input.offset = reading.start;
    if (reading.kind !== "manual") {
      const at = reading.kind === "netpbm" ? touchingComment(context, fieldsStart) : readings[0].start - 1;
      const place = yield* textPlace(input, at);
      yield* findings.departAloud("AmbiguousHeader", departures.OTHER_READINGS[reading.kind], place);
    }
    if (reading.plain) return reading;
    if (context.utf16 && !(yield* opensAsText(context, reading))) return yield* binaryInUtf16(context, reading);
    if (findings.mode === "repair") return yield* repairReading(context, reading);
    const settled = readings.length === 1 && reading.kind === "manual" && input.bytes[input.index - 1] === LF;
    if (settled && !context.utf16 && !findings.audited) memo.remember(input, opening.start, reading);
    return reading;
  },
);

const readOpening = Effect.fnUntraced(function* (context: Context): Effect.fn.Return<Opening, DecodeError> {
  const { input, findings } = context;
  const start = input.offset;
  const { comments, at, number } = yield* withinHeaderLimit(context, preambleAndMagic, "the header");
  if (at > start) yield* findings.depart("LeadingText", departures.LEADING_TEXT, textPlace(input, start));
  if (number.lowerCase) yield* findings.depart("LowerCaseMagic", departures.LOWER_CASE_MAGIC, textPlace(input, at, 2));
  return { start, comments, magic: number.magic };
});

/** The offset of the first comment after `from` that touches a digit. */
function touchingComment({ input }: Context, from: number): number {
  const bytes = input.between(from - 1, input.offset);
  return from - 1 + bytes.findIndex((byte, i) => byte === HASH && isDigit(bytes[i - 1]));
}

/** Comments before the first plain sample were meant for the header, so they are kept with it. */
const withLateComments = Effect.fnUntraced(function* (context: Context, reading: Reading) {
  const { input, findings } = context;
  if ((yield* preceded(spaces, peek)(input)) !== HASH) return reading;
  yield* findings.depart("RasterComment", departures.RASTER_COMMENT, textPlace(input));
  const late = yield* withinHeaderLimit(context, filler, "a run of comments");
  return { ...reading, header: { ...reading.header, comments: [...reading.header.comments, ...late] } };
});

/** The shell decoded the bytes with a code page that the file does not name, and rewrote the line ends. */
function binaryInUtf16({ input }: Context, { header: { magic } }: Reading): Effect.Effect<never, BadMagic> {
  return Effect.flatMap(textPlace(input), (place) =>
    new BadMagic({
      ...place,
      found: magic,
      message: `${magic} is a binary format, but the file was saved as UTF-16 text, which destroys the samples`,
      help: departures.UTF16_FOUND.help,
    }));
}
