/** The numbers in a header. */

import * as Effect from "effect/Effect";
import { HASH, isSpace } from "../../bytes/bytes.ts";
import type { HeaderField } from "../../errors/errors.ts";
import { isMaxval } from "../../image/image.ts";
import { both } from "../../parser/combinators.ts";
import { eager, now, type Parser } from "../../parser/parser.ts";
import { END, peek } from "../../parser/primitives.ts";
import { type Expectation, type HeaderError, unmet } from "./header_errors.ts";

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
  return eager((input) => {
    const at = input.offset;
    return Effect.flatMapEager(
      now(parser, input),
      (value): Effect.Effect<A, HeaderError> =>
        test(value) ? Effect.succeed(value) : unmet({ field, expected, at })(input),
    );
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

export function dimension(field: HeaderField, digits: Parser<string>): Parser<number, HeaderError> {
  return required(field, "range", inDecimal(digits), (value) => value >= 1 && Number.isSafeInteger(value));
}

/** "Must be less than 65536 and more than zero." */
export function maxval(digits: Parser<string>): Parser<number, HeaderError> {
  return required("maxval", "range", inDecimal(digits), isMaxval);
}
