/** The numbers in a header. */

import type { HeaderField } from "../../errors/errors.ts";
import { isMaxval } from "../../image/image.ts";
import { both, verifyAt } from "../../parser/combinators.ts";
import type { Parser } from "../../parser/parser.ts";
import { peek } from "../../parser/primitives.ts";
import { type Expectation, type HeaderError, unmet } from "./header_errors.ts";
import type { Tokens } from "./tokens.ts";

export interface Shape {
  readonly width: number;
  readonly height: number;
  readonly channels: number;
  readonly maxval: number;
}

/** The value of `parser`, which must pass `test`. */
export function required<A>(
  field: HeaderField,
  expected: Expectation["expected"],
  parser: Parser<A>,
  test: (value: A) => boolean = Boolean,
): Parser<A, HeaderError> {
  return verifyAt(parser, test, (at) => unmet({ field, expected, at }));
}

/** "Formatted as ASCII characters in decimal". NaN unless the digits are a whole word. */
function inDecimal(field: HeaderField, { digits, endsNumber }: NumberTokens): Parser<number> {
  return both(digits(field), peek, (text, next) => text !== "" && endsNumber(next) ? Number(text) : NaN);
}

type NumberTokens = Pick<Tokens, "digits" | "endsNumber">;

export function dimension(field: HeaderField, tokens: NumberTokens): Parser<number, HeaderError> {
  return required(field, "range", inDecimal(field, tokens), (value) => value >= 1 && Number.isSafeInteger(value));
}

/** "Must be less than 65536 and more than zero." */
export function maxval(tokens: NumberTokens): Parser<number, HeaderError> {
  return required("maxval", "range", inDecimal("maxval", tokens), isMaxval);
}
