/** Parsers made of other parsers, which only ever go forwards. */

import * as Effect from "effect/Effect";
import { finallyNow, isDone, repeatUntil } from "./eager.ts";
import { expecting, Unexpected } from "./errors.ts";
import type { Input } from "./input.ts";
import { eager, now, type Parser } from "./parser.ts";

/** Reads nothing and gives `value`. */
export function succeed<A>(value: A): Parser<A> {
  const done = Effect.succeed(value);
  return () => done;
}

/** Reads nothing and fails with `error`. */
export function fail<E>(error: E): Parser<never, E> {
  const failed = Effect.fail(error);
  return () => failed;
}

/** Changes the value of a parser. */
export function map<A, E, B>(parser: Parser<A, E>, change: (value: A) => B): Parser<B, E> {
  return eager((input, ignoresError) => Effect.mapEager(now(parser, input, ignoresError), change));
}

/** Changes the error of a parser. */
export function mapError<A, E, E2>(parser: Parser<A, E>, change: (error: E) => E2): Parser<A, E2> {
  return eager((input) => Effect.mapErrorEager(now(parser, input), change));
}

/** Names what a parser expects: its `Unexpected` says `expected` in place of its own words. Other errors stay. */
export function label<A, E>(parser: Parser<A, E>, expected: string): Parser<A, E>;
export function label(parser: Parser<unknown, unknown>, expected: string): Parser<unknown, unknown> {
  const rename = (error: unknown): unknown => error instanceof Unexpected ? expecting(error, expected) : error;
  return eager((input, ignoresError) =>
    ignoresError ? now(parser, input, true) : Effect.mapErrorEager(now(parser, input), rename)
  );
}

/** Makes the parser only when it runs, so that a grammar can refer to itself. */
export function lazy<A, E = never>(make: () => Parser<A, E>): Parser<A, E> {
  let parser: Parser<A, E> | undefined;
  return eager((input, ignoresError) => now(parser ??= make(), input, ignoresError));
}

/**
 * Lets the value of one parser choose the next. Where it chooses among several, the types of the value and the error
 * are unions.
 */
export function flatMap<A, E, B, E2>(parser: Parser<A, E>, next: (value: A) => Parser<B, E2>): Parser<B, E | E2>;
/** The same, for a choice among parsers of different types. */
export function flatMap<A, E, Next extends Parser<unknown, unknown>>(
  parser: Parser<A, E>,
  next: (value: A) => Next,
): Parser<Effect.Success<ReturnType<Next>>, E | Effect.Error<ReturnType<Next>>>;
export function flatMap<A, E, B, E2>(parser: Parser<A, E>, next: (value: A) => Parser<B, E2>): Parser<B, E | E2> {
  return eager((input, ignoresError) =>
    Effect.flatMapEager(now(parser, input, ignoresError), (value) => now(next(value), input, ignoresError))
  );
}

/** Runs both and keeps the second value. */
export function preceded<A, E, E2>(prefix: Parser<unknown, E>, parser: Parser<A, E2>): Parser<A, E | E2> {
  return flatMap(prefix, () => parser);
}

/** Runs both and keeps the first value. */
export function terminated<A, E, E2>(parser: Parser<A, E>, suffix: Parser<unknown, E2>): Parser<A, E | E2> {
  return both(parser, suffix, (value) => value);
}

/** Runs both and combines their values. Unlike `flatMap` with `map`, it makes no parser while it reads. */
export function both<A, E, B, E2, C>(
  first: Parser<A, E>,
  second: Parser<B, E2>,
  combine: (first: A, second: B) => C,
): Parser<C, E | E2> {
  return eager((input, ignoresError) =>
    Effect.flatMapEager(
      now(first, input, ignoresError),
      (a) => Effect.mapEager(now(second, input, ignoresError), (b) => combine(a, b)),
    )
  );
}

/** Fails with `error(value)` unless the value passes a type guard, which narrows its type. */
export function verify<A, B extends A, E, E2>(
  parser: Parser<A, E>,
  test: (value: A) => value is B,
  error: (value: A) => E2,
): Parser<B, E | E2>;
/** Fails with `error(value)` unless the value passes `test`. */
export function verify<A, E, E2>(
  parser: Parser<A, E>,
  test: (value: A) => boolean,
  error: (value: A) => E2,
): Parser<A, E | E2>;
export function verify<A, E, E2>(
  parser: Parser<A, E>,
  test: (value: A) => boolean,
  error: (value: A) => E2,
): Parser<A, E | E2> {
  const check = (value: A): Effect.Effect<A, E2> => test(value) ? Effect.succeed(value) : Effect.fail(error(value));
  return eager((input, ignoresError) => Effect.flatMapEager(now(parser, input, ignoresError), check));
}

/** Like `verify`, but the error comes from a parser, which is told the offset at which the value began. */
export function verifyAt<A, E, E2>(
  parser: Parser<A, E>,
  test: (value: A) => boolean,
  otherwise: (start: number) => Parser<never, E2>,
): Parser<A, E | E2> {
  return eager((input, ignoresError) => {
    const start = input.offset;
    return Effect.flatMapEager(
      now(parser, input, ignoresError),
      (value): Effect.Effect<A, E2> => test(value) ? Effect.succeed(value) : otherwise(start)(input),
    );
  });
}

/** Like `map`, but `change` also sees the bytes that `parser` has read, which stay in memory until then, and the input. */
export function mapWithBytes<A, E, B>(
  parser: Parser<A, E>,
  change: (value: A, bytes: Uint8Array, input: Input) => B,
): Parser<B, E> {
  return eager((input, ignoresError) => {
    const start = input.offset;
    return Effect.mapEager(
      input.holdingNow(() => now(parser, input, ignoresError)),
      (value) => change(value, input.between(start, input.offset), input),
    );
  });
}

/** Runs the parsers in order and gives their values as an array. */
export function tuple<Parts extends Parser<unknown, unknown>[]>(
  ...parts: Parts
): Parser<
  { [Index in keyof Parts]: Effect.Success<ReturnType<Parts[Index]>> },
  Effect.Error<ReturnType<Parts[number]>>
>;
export function tuple(...parts: Parser<unknown, unknown>[]): Parser<unknown[], unknown> {
  return map(struct(Object.fromEntries(parts.entries())), Object.values);
}

/** Runs the parsers in the order written and gathers their values under the same names. */
export function struct<Fields extends Record<string, Parser<unknown, unknown>>>(
  fields: Fields,
): Parser<
  { [Name in keyof Fields]: Effect.Success<ReturnType<Fields[Name]>> },
  Effect.Error<ReturnType<Fields[keyof Fields]>>
>;
export function struct(fields: Record<string, Parser<unknown, unknown>>): Parser<Record<string, unknown>, unknown> {
  const names = Object.keys(fields);
  const parsers = Object.values(fields);
  if (names.length === 0) return map(succeed(undefined), () => ({}));
  return eager((input, ignoresError) => {
    const values: Record<string, unknown> = {};
    let index = 0;
    const read = repeatUntil(() => now(parsers[index], input, ignoresError), (value) => {
      values[names[index]] = value;
      return ++index === names.length;
    });
    return Effect.mapEager(read, () => values);
  });
}

/** Runs `parser` until it gives `undefined` or reads nothing, and gathers the values before that. */
export function many<A, E>(parser: Parser<A | undefined, E>): Parser<A[], E> {
  return eager((input, ignoresError) => {
    const values: A[] = [];
    let start = input.offset;
    const read = repeatUntil(() => now(parser, input, ignoresError), (value) => {
      if (value === undefined || input.offset === start) return true;
      values.push(value);
      start = input.offset;
      return false;
    });
    return Effect.mapEager(read, () => values);
  });
}

/** Runs `parser` until it gives false, in constant memory. */
export function repeatWhile<E>(parser: Parser<boolean, E>): Parser<void, E> {
  return eager((input, ignoresError) => repeatUntil(() => now(parser, input, ignoresError), (goesOn) => !goesOn));
}

/** Runs `parser` exactly `times` times. Memory follows the values that are read, not `times`. */
export function count<A, E>(parser: Parser<A, E>, times: number): Parser<A[], E> {
  return eager((input, ignoresError) => {
    const values: A[] = [];
    if (!(times >= 1)) return Effect.succeed(values);
    return Effect.mapEager(
      repeatUntil(() => now(parser, input, ignoresError), (value) => values.push(value) + 1 > times),
      () => values,
    );
  });
}

/**
 * Writes a parser as a generator, in which `yield* $(parser)` runs a parser and gives its value.
 *
 * @example
 * ```ts
 * import { gen, parse, take, u8 } from "@pixmap/ppm/parser";
 * import * as Effect from "effect/Effect";
 * import assert from "node:assert/strict";
 *
 * const counted = gen(function* ($) {
 *   const length = yield* $(u8);
 *   return yield* $(take(length));
 * });
 * assert.deepEqual([...Effect.runSync(parse(counted, Uint8Array.of(2, 7, 8, 9)))], [7, 8]);
 * ```
 */
export function gen<Yielded extends Effect.Effect<unknown, unknown>, A>(
  body: ($: <B, E>(parser: Parser<B, E>) => Effect.Effect<B, E>) => Generator<Yielded, A, never>,
): Parser<A, Effect.Error<Yielded>>;
export function gen<A, E>(
  body: ($: <B, E2>(parser: Parser<B, E2>) => Effect.Effect<B, E2>) => Effect.fn.Return<A, E>,
): Parser<A, E> {
  return (input) => Effect.gen(() => body((parser) => parser(input)));
}

/** Lets `parser` see at most `length` bytes. If it asks for more, `exceeded` supplies the error. */
export function limited<A, E, E2>(
  parser: Parser<A, E>,
  length: number,
  exceeded: Parser<never, E2>,
): Parser<A, E | E2> {
  return eager((input, ignoresError) => {
    const outer = input.fence;
    if (outer.at <= input.offset + length) return now(parser, input, ignoresError);
    const fence = input.fence = { at: input.offset + length, reached: false };
    const outcome = finallyNow(now(parser, input, ignoresError), () => input.fence = outer);
    if (isDone(outcome) && !fence.reached) return outcome;
    return Effect.flatMapEager(
      Effect.exit(outcome),
      (exit): Effect.Effect<A, E | E2> => fence.reached ? exceeded(input) : exit,
    );
  });
}
