/** Runs the header grammar, and where it fails for a known and harmless cause, runs it again with wider tokens. */

import * as Effect from "effect/Effect";
import { isDigit, isSpace, ZERO } from "../../bytes/bytes.ts";
import { BadHeader, type LimitExceeded, MaxvalOutOfRange } from "../../errors/errors.ts";
import { type Explanation, type Place, placeOf } from "../../errors/place.ts";
import { withRepair } from "../../errors/remedy_help.ts";
import type { DecodedHeader, Magic } from "../../image/image.ts";
import { NOTHING } from "../../netpbm/grammar/comments.ts";
import { fieldsAfter, type HeaderGrammar, headerGrammar, withinHeaderLimit } from "../../netpbm/grammar/header.ts";
import { type HeaderError, problemOf } from "../../netpbm/grammar/header_errors.ts";
import { blanks, MANUAL, newline, oneByte, restOfLine, type Tokens } from "../../netpbm/grammar/tokens.ts";
import { flatMap, map, preceded, terminated, tuple } from "../../parser/combinators.ts";
import { peek, skipWhile, textWhile } from "../../parser/primitives.ts";
import { withCauses } from "../mistakes/cause.ts";
import { diagnoseHeader, type HeaderCause, startsRemark, type Tolerance } from "../mistakes/header_spelling.ts";
import type { Context } from "./context.ts";

export interface ParsedHeader {
  readonly header: DecodedHeader;
  /** The offset after it. */
  readonly end: number;
  readonly tolerated: readonly { readonly cause: HeaderCause; readonly place: Place }[];
}

/** What comes before the fields of a header. */
export interface Opening {
  /** The offset at which the header, with any preamble, began. */
  readonly start: number;
  /** The offset after the magic number. */
  readonly from: number;
  readonly comments: readonly string[];
  readonly magic: Magic;
}

const WIDER: Record<Tolerance, (tokens: Tokens) => Partial<Tokens>> = {
  noSpaceAfterMagic: ({ afterMagic }) => ({ afterMagic: map(afterMagic, () => true) }),
  pointAndZeros({ digits, pamDigits }): Partial<Tokens> {
    const zeros = flatMap(oneByte((byte) => byte === 0x2e), (point) => skipWhile((byte) => point && byte === ZERO));
    return {
      digits: (field) => terminated(digits(field), zeros),
      pamDigits: (field) => terminated(pamDigits(field), zeros),
    };
  },
  commas({ whitespace }): Partial<Tokens> {
    const comma = oneByte((byte) => byte === 0x2c);
    const gap = map(tuple(whitespace, comma, whitespace), (parts) => parts.includes(true));
    return { whitespace: gap, endsNumber: (byte) => byte === 0x2c || MANUAL.endsNumber(byte) };
  },
  thousands: () => ({
    digits: () => map(textWhile((byte) => isDigit(byte) || byte === 0x2c), (text) => text.replaceAll(",", "")),
  }),
  afterMaxval: ({ digits }) => ({
    digits: (field) => terminated(digits(field), skipWhile((byte) => field === "maxval" && !isSpace(byte))),
  }),
  restOfP7Line: () => ({ afterP7: preceded(restOfLine, newline) }),
  pamRemarks({ commentLine }): Partial<Tokens> {
    const remark = flatMap(preceded(blanks, peek), (byte) => startsRemark(byte) ? restOfLine : NOTHING);
    return { endOfLine: preceded(remark, newline), commentLine: preceded(blanks, commentLine) };
  },
  emptyTupleType: ({ tupleType }) => ({ tupleType: map(tupleType, (text) => text ?? "") }),
};

export function widened(tokens: Tokens, tolerance: Tolerance | undefined): Tokens {
  return tolerance ? { ...tokens, ...WIDER[tolerance](tokens) } : tokens;
}

/** In place of an overridden value the header may have any number, even one that is out of range. */
export function overridden(tokens: Tokens, { override, written }: Context): Tokens {
  if (!override) return tokens;
  const anyNumber = textWhile((byte) => isDigit(byte) || "+-.".includes(String.fromCharCode(byte)));
  const replace = (digits: Tokens["digits"]): Tokens["digits"] => (field) => {
    const isOverridden = field === "width" || field === "height" || field === "maxval";
    if (!isOverridden || override[field] === undefined) return digits(field);
    return map(anyNumber, (text) => {
      written[field] = Number(text);
      return text && `${override[field]}`;
    });
  };
  return { ...tokens, digits: replace(tokens.digits), pamDigits: replace(tokens.pamDigits) };
}

const grammars = /* @__PURE__ */ new WeakMap<Tokens, HeaderGrammar>();

/** The bytes of the header must be held. */
export function parseTolerantly(
  context: Context,
  opening: Opening,
  format: keyof HeaderGrammar,
  tokens: Tokens,
  tolerated: ParsedHeader["tolerated"] = [],
): Effect.Effect<ParsedHeader, HeaderError | LimitExceeded> {
  const { input } = context;
  const grammar = grammars.get(tokens) ?? headerGrammar(tokens);
  grammars.set(tokens, grammar);
  const parsed = Effect.suspend(() => {
    input.seek(opening.from);
    const fields = fieldsAfter(opening.magic, grammar, format);
    return withinHeaderLimit(fields, context.limits, "the header", opening.from - opening.start)(input);
  });
  return Effect.matchEffect(parsed, {
    onSuccess: (header) => Effect.succeed({ header, end: input.offset, tolerated }),
    onFailure(error) {
      const cause = causeOf(error);
      const tolerance = cause?.tolerance;
      if (!tolerance || tolerated.some((earlier) => earlier.cause.tolerance === tolerance)) return Effect.fail(error);
      const wider = widened(tokens, tolerance);
      return parseTolerantly(context, opening, format, wider, [...tolerated, { cause, place: placeOf(error) }]);
    },
  });
}

export function causeOf(error: HeaderError | LimitExceeded): HeaderCause | undefined {
  const problem = problemOf(error);
  return problem && diagnoseHeader(problem);
}

/** The same error, with its causes. */
export function explained(error: HeaderError, causes: readonly Explanation[], repairable = false): HeaderError {
  const words = { ...withRepair(withCauses(error, causes), repairable), ...(repairable && { repairable }) };
  return error._tag === "BadHeader"
    ? new BadHeader({ ...error, ...words })
    : new MaxvalOutOfRange({ ...error, ...words });
}
