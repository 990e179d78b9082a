/** Parsers that can go back. What they have read stays in memory until they end, and may be read again. */

import * as Effect from "effect/Effect";
import { finallyNow } from "../bytes/eager.ts";
import { flatMap, many, map, preceded, succeed } from "./combinators.ts";
import { eager, now, type Parser } from "./parser.ts";

/** Runs `parser`, then puts the cursor back. What it reads stays in memory meanwhile. */
export function lookAhead<A, E>(parser: Parser<A, E>): Parser<A, E> {
  return eager((input) => {
    const start = input.offset;
    return finallyNow(input.holding(() => now(parser, input)), () => input.offset = start);
  });
}

/** The value of the first parser that succeeds, each tried from the same place. If none does, the last one's error. */
export function alt<Choices extends [Parser<unknown, unknown>, ...Parser<unknown, unknown>[]]>(
  ...choices: Choices
): Parser<Effect.Success<ReturnType<Choices[number]>>, Effect.Error<ReturnType<Choices[number]>>>;
export function alt(...choices: Parser<unknown, unknown>[]): Parser<unknown, unknown> {
  return choices.reduceRight((rest, first) => orElse(first, rest));
}

/** The value of `parser`, or, if it fails, `undefined` with nothing read. */
export function opt<A, E>(parser: Parser<A, E>): Parser<A | undefined> {
  return orElse(parser, succeed(undefined));
}

/** Any number of values, perhaps none, with a separator between each two. A separator after the last is not read. */
export function sepBy<A, E>(parser: Parser<A, E>, separator: Parser<unknown, unknown>): Parser<A[]> {
  // Boxed, because `many` ends at `undefined` and a parser may well give that.
  const boxed = map(parser, (value) => [value]);
  const later = many(opt(preceded(separator, boxed)));
  return flatMap(opt(boxed), (first) => map(first ? later : succeed([]), (rest) => [first ?? [], ...rest].flat()));
}

function orElse<A, E, B, E2>(first: Parser<A, E>, second: Parser<B, E2>): Parser<A | B, E2> {
  return eager((input) => {
    const start = input.offset;
    return Effect.catchEager(input.holding(() => now(first, input)), () => {
      input.offset = start;
      return now(second, input);
    });
  });
}
