/** A header that the grammar refuses, or that can be read in more than one way. */

import * as Effect from "effect/Effect";
import { HASH, latin1 } from "../../bytes/bytes.ts";
import { BadMagic, type DecodeError } from "../../errors/errors.ts";
import { tupleTypeFault } from "../../image/channels.ts";
import { filler, spaces, touchingComment } from "../../netpbm/grammar/comments.ts";
import { withinHeaderLimit } from "../../netpbm/grammar/header.ts";
import { badMagic, magicAt, OPENING_LENGTH, opensImage, SIGNATURE_LENGTH } from "../../netpbm/grammar/magic.ts";
import { lookAhead } from "../../parser/backtracking.ts";
import { preceded, verify } from "../../parser/combinators.ts";
import type { Input } from "../../parser/input.ts";
import { textPlace } from "../../parser/places.ts";
import { peek, upcoming } from "../../parser/primitives.ts";
import { OPENING_EVIDENCE, opensAsText } from "../evidence/opening.ts";
import {
  LEADING_TEXT,
  LOWER_CASE_MAGIC,
  RASTER_COMMENT,
  TOUCHING_COMMENT,
  UTF16_FOUND,
} from "../mistakes/departures.ts";
import type { RasterReport } from "../mistakes/diagnose.ts";
import { diagnoseStart } from "../mistakes/foreign_formats.ts";
import { isConflictMark, looksLikeSamples, MERGE_CONFLICT, STRAY_LINES } from "../mistakes/stray_text.ts";
import { linesBeforeImage, preamble } from "../preamble.ts";
import type { Reading } from "../reading.ts";
import { type Context, readComments, unlessEndless } from "./context.ts";
import { chooseHeader } from "./header_choice.ts";
import { type Guessed, guessHeader } from "./header_guesses.ts";
import { type HeaderReading, headerReadings } from "./header_readings.ts";
import type { Opening } from "./tolerant_header.ts";

export interface HeaderOutcome {
  readonly reading: Reading;
  /** Where it took a look at the whole raster to read the header. `reading` has its repairs. */
  readonly report?: RasterReport;
}

/** Reads the header at the cursor, and settles how to read its raster. Leaves the cursor at that raster. */
export const recoverHeader: (context: Context) => Effect.Effect<HeaderOutcome, DecodeError> = /* @__PURE__ */ Effect
  .fnUntraced(function* (context) {
    const opening = yield* readOpening(context);
    const found = yield* Effect.matchEffect(headerReadings(context, opening), {
      onSuccess: (readings) => Effect.succeed<Guessed>({ readings }),
      onFailure: (error) => error._tag === "LimitExceeded" ? Effect.fail(error) : guessHeader(context, opening, error),
    });
    if ("report" in found) {
      context.input.seek(found.report.reading.start);
      return { reading: found.report.reading, report: found.report };
    }
    const reading = yield* settleHeader(context, opening, found.readings);
    return reading.plain ? yield* withLateComments(context, reading) : { reading };
  });

const refuseStart = /* @__PURE__ */ Effect.fnUntraced(function* (input: Input) {
  const error = yield* badMagic(input);
  const start = latin1(yield* upcoming(SIGNATURE_LENGTH)(input));
  return yield* new BadMagic({ ...error, message: error.message, ...diagnoseStart(start) });
});

const readOpening = /* @__PURE__ */ Effect.fnUntraced(
  function* (context: Context): Effect.fn.Return<Opening, DecodeError> {
    const { input, findings } = context;
    let start = input.offset;
    const comments = yield* withinHeaderLimit(preamble, context.limits, "the header")(input);
    const textStart = input.offset;
    const opening = yield* upcoming(OPENING_LENGTH)(input);
    if (!magicAt(opening) && !opensImage(opening)) {
      const lines = unlessEndless(context, verify(linesBeforeImage, (line) => line !== undefined, String));
      const firstLine = yield* lines(input);
      if (firstLine === undefined) return yield* refuseStart(input);
      const explanation = isConflictMark(firstLine) ? MERGE_CONFLICT : STRAY_LINES;
      const words = { ...explanation, unread: looksLikeSamples(input.between(textStart, input.offset)) };
      yield* findings.tolerateWithWarning("StrayText", words, yield* textPlace(input, textStart, Infinity));
      start = input.offset;
    } else if (textStart > start) {
      yield* findings.tolerate("LeadingText", LEADING_TEXT, textPlace(input, start));
    }
    const magic = magicAt(input.bytes, input.index);
    if (!magic) return yield* refuseStart(input);
    if (input.peek() !== 0x50) {
      yield* findings.tolerate("LowerCaseMagic", LOWER_CASE_MAGIC, textPlace(input, input.offset, 2));
    }
    input.advance(2);
    return { start, from: input.offset, comments, magic };
  },
);

/** Chooses among readings, and reports what is odd about the chosen one. */
const settleHeader = /* @__PURE__ */ Effect.fnUntraced(
  function* (
    context: Context,
    opening: Opening,
    candidates: HeaderReading[],
  ): Effect.fn.Return<Reading, DecodeError> {
    const { input, findings } = context;
    const reading = candidates.length === 1 ? candidates[0] : yield* chooseHeader(context, candidates);
    const { header, start, departure, tolerated } = reading;
    input.seek(start);
    const firstOfEachRule = new Map(tolerated.toReversed().map((one) => [one.cause.rule, one]));
    for (const { cause, place } of firstOfEachRule.values()) yield* findings.repaired(cause, place);
    if (departure) {
      const comment = opening.from - 1 + touchingComment(input.between(opening.from - 1, start));
      const place = yield* textPlace(input, departure === TOUCHING_COMMENT ? comment : candidates[0].start - 1);
      yield* findings.tolerateWithWarning("AmbiguousHeader", departure, place);
    }
    const misfit = tupleTypeFault(header);
    if (misfit) {
      const explanation = { message: `${misfit}, so it is ignored`, help: "make TUPLTYPE, DEPTH and MAXVAL agree" };
      yield* findings.tolerateWithWarning("TupleType", explanation, yield* textPlace(input, opening.from - 2, 2));
    }
    if (context.utf16 && !reading.plain && !opensAsText(latin1(yield* upcoming(OPENING_EVIDENCE)(input)), header)) {
      // The shell decoded the bytes with a code page that the file does not name, and rewrote the line ends.
      const message =
        `${header.magic} is a binary format, but the file was saved as UTF-16 text, which destroys the samples`;
      return yield* new BadMagic({
        ...(yield* textPlace(input)),
        found: header.magic,
        message,
        help: UTF16_FOUND.help,
      });
    }
    return reading;
  },
);

/** Comments before the first plain sample were meant for the header, so they are kept with it. */
const withLateComments = /* @__PURE__ */ Effect.fnUntraced(function* (context: Context, reading: Reading) {
  const { input, findings } = context;
  const blank = unlessEndless(context, preceded(spaces, peek));
  if ((yield* lookAhead(blank)(input)) !== HASH) return { reading };
  yield* spaces(input);
  yield* findings.tolerate("RasterComment", RASTER_COMMENT, textPlace(input));
  const late = yield* readComments(context, filler);
  const header = { ...reading.header, comments: [...reading.header.comments, ...late] };
  return { reading: { ...reading, header, start: input.offset } };
});
