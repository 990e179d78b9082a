/** Runs a header grammar, and where it stops, looks for the mistake that would explain it. */

import * as Effect from "effect/Effect";
import { decodeText, HASH, isDigit, isSpace } from "../../../bytes/bytes.ts";
import { isDone } from "../../../bytes/eager.ts";
import { BadHeader, type LimitExceeded, MaxvalOutOfRange } from "../../../errors/errors.ts";
import type { Place } from "../../../errors/place.ts";
import { lookAhead } from "../../../parser/backtracking.ts";
import { preceded, struct } from "../../../parser/combinators.ts";
import type { Parser } from "../../../parser/parser.ts";
import { textPlace } from "../../../parser/places.ts";
import { peek, takeWhile, textWhile } from "../../../parser/primitives.ts";
import { type Context, withinHeaderLimit } from "../../context.ts";
import type { Format } from "../../formats.ts";
import type { HeaderFault, Shape } from "../../grammar/fields.ts";
import { type PamHeader, pamHeader } from "../../grammar/pam.ts";
import { pnmHeaders } from "../../grammar/pnm.ts";
import { blanks, type Tokens } from "../../grammar/tokens.ts";
import { HEADER_MISTAKES } from "../catalogue.ts";
import { headerFinding } from "../header_spelling.ts";
import { because, type HeaderMistake, type HeaderSuspect, offering } from "../mistake.ts";
import type { Verdict } from "./verdict.ts";

export interface ParsedHeader {
  readonly fields: Shape & Partial<PamHeader>;
  /** The offset after it. */
  readonly end: number;
  readonly mended: readonly { readonly mistake: HeaderMistake; readonly suspect: HeaderSuspect }[];
}

type Grammar = Record<Exclude<Format, "pnm">, Parser<ParsedHeader["fields"], HeaderFault>>;

/** Enough of a bad word to quote it. Reading it all could mean reading a whole raster. */
const QUOTED_BYTES = 24;

const grammars = new WeakMap<Tokens, Grammar>();

function grammarOf(tokens: Tokens): Grammar {
  const grammar = grammars.get(tokens) ?? { ...pnmHeaders(tokens), pam: pamHeader(tokens) };
  grammars.set(tokens, grammar);
  return grammar;
}

/** From the offset `from`. The header, which began at `start`, must be held. See `now`. */
export function parseHeader(
  context: Context,
  at: { start: number; from: number },
  format: keyof Grammar,
  tokens: Tokens,
  mended: ParsedHeader["mended"] = [],
): Effect.Effect<ParsedHeader, HeaderSuspect | LimitExceeded> {
  const { input } = context;
  input.offset = at.from;
  const parsed = Effect.mapEager(
    withinHeaderLimit(context, grammarOf(tokens)[format], "the header", at.start),
    (fields) => ({ fields, end: input.offset, mended }),
  );
  if (isDone(parsed)) return Effect.succeed(parsed.value);
  return Effect.catchTag(
    parsed,
    "HeaderFault",
    (fault) =>
      Effect.flatMap(suspectAt(context, fault, tokens), (suspect) => {
        const mistake = mistakeFor(suspect);
        if (!mistake?.mend || mended.some((earlier) => earlier.mistake === mistake)) return Effect.fail(suspect);
        return parseHeader(context, at, format, mistake.mend(suspect), [...mended, { mistake, suspect }]);
      }),
  );
}

function mistakeFor(suspect: HeaderSuspect): HeaderMistake | undefined {
  return HEADER_MISTAKES.find((mistake) => mistake.evidence(suspect));
}

const suspectAt = Effect.fnUntraced(function* (context: Context, fault: HeaderFault, tokens: Tokens) {
  const { input } = context;
  input.offset = fault.at;
  const wordAndNext = struct({
    next: lookAhead(preceded(blanks, peek)),
    digits: textWhile(isDigit),
    rest: takeWhile((byte) => !isSpace(byte) && byte !== HASH, QUOTED_BYTES),
  });
  const { next, digits, rest } = yield* withinHeaderLimit(context, wordAndNext, "the header");
  return { ...fault, word: digits + decodeText(rest), next, tokens };
});

export function placeOfSuspect({ input }: Context, { at, word }: HeaderSuspect): Effect.Effect<Place> {
  return textPlace(input, at, Math.max(word.length, 1));
}

/** `verdict` is about the picture, where that has shown what is wrong with its header. */
export function headerError(
  context: Context,
  suspect: HeaderSuspect,
  verdict?: Verdict,
): Effect.Effect<never, BadHeader | MaxvalOutOfRange> {
  const { field, expected, word } = suspect;
  const mistake = mistakeFor(suspect);
  const causes = verdict?.mistakes ?? (mistake && !mistake.mend ? [mistake.explain(suspect)] : []);
  const explanation = {
    ...offering(because(headerFinding(suspect), causes), verdict !== undefined),
    ...(verdict && { repairable: true }),
  };
  return Effect.flatMap(
    placeOfSuspect(context, suspect),
    (place): Effect.Effect<never, BadHeader | MaxvalOutOfRange> =>
      field === "maxval" && expected === "range" && /^-?\d+$/.test(word)
        ? new MaxvalOutOfRange({ ...place, ...explanation, maxval: Number(word) })
        : new BadHeader({ ...place, ...explanation, field, found: expected === "aLine" ? "" : word }),
  );
}
