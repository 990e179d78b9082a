/** Parsers that can go back. What they have read stays in memory until they end, and may be read again. */

import * as Effect from "effect/Effect";
import { listOf } from "../bytes/text.ts";
import { both, flatMap, many, map, preceded, succeed } from "./combinators.ts";
import { finallyNow } from "./eager.ts";
import { expecting, ignoredError, Unexpected } from "./errors.ts";
import type { Input } from "./input.ts";
import { eager, now, type Parser } from "./parser.ts";

/** Runs `parser`, then puts the cursor back. What it reads stays in memory meanwhile. */
export function lookAhead<A, E>(parser: Parser<A, E>): Parser<A, E> {
  return eager((input, ignoresError) => {
    const start = input.offset;
    return finallyNow(input.holdingNow(() => now(parser, input, ignoresError)), () => input.seek(start));
  });
}

/**
 * Tries each parser from the same place, and gives the value of the first that succeeds. If none does, it fails with
 * the last error.
 */
export function alt<Choices extends [Parser<unknown, unknown>, ...Parser<unknown, unknown>[]]>(
  ...choices: Choices
): Parser<Effect.Success<ReturnType<Choices[number]>>, Effect.Error<ReturnType<Choices[number]>>>;
export function alt(...choices: Parser<unknown, unknown>[]): Parser<unknown, unknown> {
  return choices.reduceRight((rest, first) => orElse(first, rest));
}

/**
 * Like `alt`, but if no parser succeeds, fails with the error of the one that got furthest. Where several fail there
 * with `Unexpected`, the error lists all that they expected.
 */
export function oneOf<Choices extends [Parser<unknown, unknown>, ...Parser<unknown, unknown>[]]>(
  ...choices: Choices
): Parser<Effect.Success<ReturnType<Choices[number]>>, Effect.Error<ReturnType<Choices[number]>>>;
export function oneOf(...choices: Parser<unknown, unknown>[]): Parser<unknown, unknown> {
  return eager((input, ignoresError) => {
    const start = input.offset;
    const attempts: Attempt[] = [];
    const tryFrom = (index: number): Effect.Effect<unknown, unknown> => {
      if (index === choices.length) return failWithFurthest(input, start, attempts, ignoresError);
      input.seek(start);
      return Effect.catchEager(now(choices[index], input, true), (error) => {
        attempts.push({ parser: choices[index], error, end: input.offset });
        return tryFrom(index + 1);
      });
    };
    return input.holdingNow(() => tryFrom(0));
  });
}

interface Attempt {
  readonly parser: Parser<unknown, unknown>;
  readonly error: unknown;
  /** The offset at which it failed. */
  readonly end: number;
}

/** The attempts were made without building errors, so those whose error is now needed are made again. */
function failWithFurthest(
  input: Input,
  start: number,
  attempts: readonly Attempt[],
  ignoresError?: boolean,
): Effect.Effect<never, unknown> {
  const furthest = Math.max(...attempts.map(({ end }) => end));
  const realError = ({ parser, error }: Attempt): Effect.Effect<unknown> => {
    if (ignoresError || error !== ignoredError()) return Effect.succeed(error);
    input.seek(start);
    return Effect.match(parser(input), { onFailure: (real) => real, onSuccess: () => error });
  };
  return Effect.flatMap(Effect.forEach(attempts.filter(({ end }) => end === furthest), realError), (errors) => {
    input.seek(furthest);
    const last = errors.at(-1);
    if (ignoresError || !(last instanceof Unexpected)) return Effect.fail(last);
    const expected = new Set(errors.flatMap((error) => error instanceof Unexpected ? [error.expected] : []));
    return Effect.fail(expecting(last, listOf([...expected], "or")));
  });
}

/** One or more values: runs `parser` until it fails or reads nothing. A failure of the first run is the error. */
export function many1<A, E>(parser: Parser<A, E>): Parser<[A, ...A[]], E> {
  return both(parser, many(opt(boxed(parser))), (first, rest) => [first, ...rest.map(({ value }) => value)]);
}

/**
 * Runs `parser` until `last` comes, which it reads too, and gives the values of `parser`. A failure of `parser` is the
 * error. If `parser` reads nothing, it cannot get to `last`, so the error is that of `last`.
 */
export function manyTill<A, E, E2>(parser: Parser<A, E>, last: Parser<unknown, E2>): Parser<A[], E | E2> {
  const next = flatMap(
    opt(lookAhead(boxed(last))),
    (found): Parser<{ value: A } | undefined, E> => found ? succeed(undefined) : boxed(parser),
  );
  return both(many(next), last, (values) => values.map(({ value }) => value));
}

/** `many` ends at `undefined`, and a parser may well give that. */
function boxed<A, E>(parser: Parser<A, E>): Parser<{ value: A }, E> {
  return map(parser, (value) => ({ value }));
}

/** Gives the value of `parser`. If that fails, it reads nothing and gives `undefined`. */
export function opt<A, E>(parser: Parser<A, E>): Parser<A | undefined> {
  return orElse(parser, succeed(undefined));
}

/** Reads zero or more values, with a separator between each two. A separator after the last is not read. */
export function sepBy<A, E>(parser: Parser<A, E>, separator: Parser<unknown, unknown>): Parser<A[]> {
  const later = many(opt(preceded(separator, boxed(parser))));
  return flatMap(
    opt(boxed(parser)),
    (first): Parser<A[]> => first ? map(later, (rest) => [first, ...rest].map(({ value }) => value)) : succeed([]),
  );
}

function orElse<A, E, B, E2>(first: Parser<A, E>, second: Parser<B, E2>): Parser<A | B, E2> {
  return eager((input, ignoresError) => {
    const start = input.offset;
    return Effect.catchEager(input.holdingNow(() => now(first, input, true)), () => {
      input.seek(start);
      return now(second, input, ignoresError);
    });
  });
}
