/** Everything from the first byte of an image to the first byte of its raster. */

import * as Effect from "effect/Effect";
import { HASH, latin1, LF } from "../bytes/bytes.ts";
import { isDone } from "../bytes/eager.ts";
import { BadMagic, type DecodeError } from "../errors/errors.ts";
import { tupleTypeFault } from "../image/channels.ts";
import { imageSamples } from "../image/image.ts";
import { lookAhead } from "../parser/backtracking.ts";
import { preceded, verify } from "../parser/combinators.ts";
import { textPlace } from "../parser/places.ts";
import { peek, upcoming } from "../parser/primitives.ts";
import { type Context, unlessEndless, withinHeaderLimit } from "./context.ts";
import { formatOf } from "./formats.ts";
import { filler, spaces } from "./grammar/comments.ts";
import { magicAt, OPENING_LENGTH, opensImage } from "./grammar/magic.ts";
import type { HeaderMemo } from "./header_memo.ts";
import {
  LEADING_TEXT,
  LOWER_CASE_MAGIC,
  RASTER_COMMENT,
  TOUCHING_COMMENT,
  UTF16_FOUND,
} from "./mistakes/departures.ts";
import { badMagic } from "./mistakes/foreign_formats.ts";
import { type Candidate, candidatesFor, type Opening, touchingComment } from "./mistakes/inquiry/ambiguity.ts";
import { Examination } from "./mistakes/inquiry/examination.ts";
import { headerError, placeOfSuspect } from "./mistakes/inquiry/header_inquiry.ts";
import { OPENING_EVIDENCE } from "./mistakes/inquiry/scene.ts";
import type { Named, Verdict } from "./mistakes/inquiry/verdict.ts";
import { weigh } from "./mistakes/inquiry/weigh.ts";
import { blankLine, paddedRows } from "./mistakes/layout.ts";
import { NO_MAXVAL, noMaxval } from "./mistakes/maxval.ts";
import type { HeaderSuspect } from "./mistakes/mistake.ts";
import { linesBeforeImage, STRAY_LINES } from "./mistakes/stray_text.ts";
import { preamble } from "./mistakes/text_encoding.ts";
import { decimalText, opensAsText } from "./mistakes/transport.ts";
import type { Reading } from "./reading.ts";

export interface HeaderOutcome {
  readonly reading: Reading;
  /** Where it took a look at the whole picture to read the header. `reading` has its mends. */
  readonly verdict?: Verdict;
}

/** Reads a header and settles how to read its raster. Leaves the cursor at that raster. See `now`. */
export function readHeader(context: Context, memo?: HeaderMemo): Effect.Effect<HeaderOutcome, DecodeError> {
  const { input } = context;
  const repeated = memo?.recall(input);
  if (repeated) return Effect.succeed({ reading: repeated });
  const chosen = input.holding(() =>
    Effect.flatMapEager(readOpening(context), (opening) => readFields(context, opening, memo))
  );
  return Effect.flatMapEager(
    chosen,
    (outcome) =>
      outcome.reading.plain && !outcome.verdict ? withLateComments(context, outcome.reading) : Effect.succeed(outcome),
  );
}

function readOpening(context: Context): Effect.Effect<Opening, DecodeError> {
  const { input } = context;
  const start = input.offset;
  return Effect.flatMapEager(input.fill(2), () => {
    const magic = input.bytes[input.index] === 0x50 && magicAt(input.bytes, input.index);
    if (!magic) return readOddOpening(context);
    input.index += 2;
    return Effect.succeed({ start, from: input.offset, comments: [], magic });
  });
}

const readOddOpening = Effect.fnUntraced(function* (context: Context): Effect.fn.Return<Opening, DecodeError> {
  const { input, findings } = context;
  let start = input.offset;
  const comments = yield* withinHeaderLimit(context, preamble, "the header");
  const textStart = input.offset;
  const opening = yield* upcoming(OPENING_LENGTH)(input);
  if (!magicAt(opening) && !opensImage(opening)) {
    const lines = unlessEndless(context, verify(linesBeforeImage, (line) => line !== undefined, String));
    if ((yield* lines(input)) === undefined) return yield* badMagic(input);
    yield* findings.departAloud("StrayText", STRAY_LINES, yield* textPlace(input, textStart, Infinity));
    start = input.offset;
  } else if (textStart > start) {
    yield* findings.depart("LeadingText", LEADING_TEXT, textPlace(input, start));
  }
  const magic = magicAt(input.bytes, input.index);
  if (!magic) return yield* badMagic(input);
  if (input.bytes[input.index] !== 0x50) {
    yield* findings.depart("LowerCaseMagic", LOWER_CASE_MAGIC, textPlace(input, input.offset, 2));
  }
  input.index += 2;
  return { start, from: input.offset, comments, magic };
});

function readFields(context: Context, opening: Opening, memo?: HeaderMemo): Effect.Effect<HeaderOutcome, DecodeError> {
  const { input, findings, utf16 } = context;
  const accept = (candidates: Candidate[]): Effect.Effect<HeaderOutcome, DecodeError> => {
    const [reading] = candidates;
    const odd = candidates.length > 1 || reading.departure || reading.parsed.mended.length > 0 || utf16;
    if (odd || tupleTypeFault(reading.header)) return settle(context, opening, candidates);
    input.offset = reading.start;
    const repeatable = opening.from === opening.start + 2 && !reading.plain && input.byteAt(reading.start - 1) === LF;
    if (repeatable && !findings.audited) memo?.remember(input, opening.start, reading);
    return Effect.succeed({ reading });
  };
  const candidates = candidatesFor(context, opening);
  if (isDone(candidates)) return accept(candidates.value);
  return Effect.matchEffect(candidates, {
    onSuccess: accept,
    onFailure: (failure) =>
      failure._tag === "HeaderFault" ? withoutMaxval(context, opening, failure) : Effect.fail(failure),
  });
}

/** Chooses among readings, and reports what is odd about the chosen one. */
const settle = Effect.fnUntraced(
  function* (
    context: Context,
    opening: Opening,
    candidates: Candidate[],
  ): Effect.fn.Return<HeaderOutcome, DecodeError> {
    const { input, findings } = context;
    const reading = candidates.length === 1 ? candidates[0] : yield* weigh(context, candidates);
    const { header, start, departure, parsed } = reading;
    input.offset = start;
    const kinds = new Map(parsed.mended.toReversed().map((mended) => [mended.mistake.rule, mended]));
    for (const { mistake, suspect } of kinds.values()) {
      yield* findings.mended(mistake, mistake.explain(suspect), yield* placeOfSuspect(context, suspect));
    }
    if (departure) {
      const comment = opening.from - 1 + touchingComment(input.between(opening.from - 1, start));
      const place = yield* textPlace(input, departure === TOUCHING_COMMENT ? comment : candidates[0].start - 1);
      yield* findings.departAloud("AmbiguousHeader", departure, place);
    }
    const misfit = tupleTypeFault(header);
    if (misfit) {
      const explanation = { message: `${misfit}, so it is ignored`, help: "make TUPLTYPE, DEPTH and MAXVAL agree" };
      yield* findings.departAloud("TupleType", explanation, yield* textPlace(input, opening.from - 2, 2));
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
    return { reading };
  },
);

/** Where maxval is no such thing, tries whether the picture fits with it as the first sample. Else fails. */
const withoutMaxval = Effect.fnUntraced(
  function* (context: Context, opening: Opening, suspect: HeaderSuspect): Effect.fn.Return<HeaderOutcome, DecodeError> {
    const { input, findings } = context;
    // A number such as 65536 is a wrong maxval, and no sample of a picture that forgot its 255.
    const worthTrying = suspect.field === "maxval" && suspect.expected === "range" && opening.magic !== "P7" &&
      !(Number(suspect.word) > 255);
    const sizes = worthTrying ? yield* Effect.orElseSucceed(candidatesFor(context, opening, "pbm"), () => []) : [];
    for (const size of sizes.toReversed()) {
      const channels = formatOf(opening.magic) === "ppm" ? 3 : 1;
      input.offset = size.start;
      const trial = new Examination(context, { ...size, header: { ...size.header, channels, maxval: 255 } });
      yield* trial.examine(0);
      const found = trial.verdict;
      if (!found?.fits || imageSamples(found.reading.header) === 1 || found.mistakes.some(isAboutShape)) continue;
      const verdict = { ...found, mistakes: [{ mistake: noMaxval, ...NO_MAXVAL }, ...found.mistakes] };
      if (findings.mode !== "repair") return yield* headerError(context, suspect, verdict);
      const place = yield* placeOfSuspect(context, suspect);
      for (const named of verdict.mistakes) yield* findings.mended(named.mistake, named, place);
      input.offset = verdict.reading.start;
      return { reading: verdict.reading, verdict };
    }
    return yield* headerError(context, suspect);
  },
);

/** A bad maxval is itself a surplus of a few bytes or one sample, which such a mistake could explain away by chance. */
function isAboutShape({ mistake }: Named): boolean {
  return mistake === paddedRows || mistake === blankLine || mistake === noMaxval || mistake === decimalText;
}

/** Comments before the first plain sample were meant for the header, so they are kept with it. */
const withLateComments = Effect.fnUntraced(function* (context: Context, reading: Reading) {
  const { input, findings } = context;
  const blank = unlessEndless(context, preceded(spaces, peek));
  if ((yield* lookAhead(blank)(input)) !== HASH) return { reading };
  yield* spaces(input);
  yield* findings.depart("RasterComment", RASTER_COMMENT, textPlace(input));
  const late = yield* withinHeaderLimit(context, filler, "a run of comments");
  const header = { ...reading.header, comments: [...reading.header.comments, ...late] };
  return { reading: { ...reading, header, start: input.offset } };
});
