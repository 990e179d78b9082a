/** The numbers in a header, and how a grammar says that something is wrong. */

import { HASH, isSpace } from "../../bytes/bytes.ts";
import type { HeaderField } from "../../errors/errors.ts";
import { isMaxval } from "../../image/image.ts";
import { both, verify } from "../../parser/combinators.ts";
import { eager, now, type Parser } from "../../parser/parser.ts";
import { END, peek } from "../../parser/primitives.ts";
import type { Tokens } from "./tokens.ts";

export interface Shape {
  readonly width: number;
  readonly height: number;
  readonly channels: number;
  readonly maxval: number;
}

/** What the manual wants at the offset `at`, and is not there. The words for it are in mistakes/. */
export interface HeaderFault {
  readonly _tag: "HeaderFault";
  readonly field: HeaderField;
  readonly expected: keyof Tokens | "range" | "keyword" | "noSecondLine" | "aLine";
  readonly at: number;
}

export function fault(field: HeaderField, expected: HeaderFault["expected"], at: number): HeaderFault {
  return { _tag: "HeaderFault", field, expected, at };
}

/** The value of `parser`, which must pass `test`. */
export function required<A>(
  field: HeaderField,
  expected: HeaderFault["expected"],
  parser: Parser<A>,
  test: (value: A) => boolean = Boolean,
): Parser<A, HeaderFault> {
  return eager((input) => {
    const at = input.offset;
    return now(verify(parser, test, () => fault(field, expected, at)), input);
  });
}

/** "Formatted as ASCII characters in decimal". NaN unless the digits are a whole word. */
function inDecimal(digits: Parser<string>): Parser<number> {
  return both(
    digits,
    peek,
    (text, next) => text !== "" && (isSpace(next) || next === HASH || next === END) ? Number(text) : NaN,
  );
}

export function dimension(field: HeaderField, digits: Parser<string>): Parser<number, HeaderFault> {
  return required(field, "range", inDecimal(digits), (value) => value >= 1 && Number.isSafeInteger(value));
}

/** "Must be less than 65536 and more than zero." */
export function maxval(digits: Parser<string>): Parser<number, HeaderFault> {
  return required("maxval", "range", inDecimal(digits), isMaxval);
}
