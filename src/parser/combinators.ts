import * as Effect from "effect/Effect";
import type { Input } from "./input.ts";

/**
 * Reads an `A` from bytes, or fails with an `E`. Composing parsers unions their error types.
 *
 * There is no backtracking: choose a branch with `peek` and `flatMap`. The input is opaque. Pass it on to other parsers,
 * for example inside `Effect.fnUntraced`, and do not reach into it.
 */
export type Parser<A, E = never> = (input: Input) => Effect.Effect<A, E>;

/** Reads nothing and gives `value`. */
export function succeed<A>(value: A): Parser<A> {
  return () => Effect.succeed(value);
}

/** Reads nothing and fails with `error`. */
export function fail<E>(error: E): Parser<never, E> {
  return () => Effect.fail(error);
}

/** Changes the value of a parser. */
export function map<A, E, B>(parser: Parser<A, E>, change: (value: A) => B): Parser<B, E> {
  return (input) => Effect.map(parser(input), change);
}

/** Changes the error of a parser. */
export function mapError<A, E, E2>(parser: Parser<A, E>, change: (error: E) => E2): Parser<A, E2> {
  return (input) => Effect.mapError(parser(input), change);
}

/** Lets the value of one parser choose the next. */
export function flatMap<A, E, B, E2>(parser: Parser<A, E>, next: (value: A) => Parser<B, E2>): Parser<B, E | E2> {
  return (input) => Effect.flatMap(parser(input), (value) => next(value)(input));
}

/** Runs both and keeps the second value. */
export function preceded<A, E, E2>(prefix: Parser<unknown, E>, parser: Parser<A, E2>): Parser<A, E | E2> {
  return flatMap(prefix, () => parser);
}

/** Runs both and keeps the first value. */
export function terminated<A, E, E2>(parser: Parser<A, E>, suffix: Parser<unknown, E2>): Parser<A, E | E2> {
  return flatMap(parser, (value) => map(suffix, () => value));
}

/** Runs the parsers in the order written and gathers their values under the same names. */
export function struct<Fields extends Record<string, Parser<unknown, unknown>>>(
  fields: Fields,
): Parser<
  { [Name in keyof Fields]: Effect.Success<ReturnType<Fields[Name]>> },
  Effect.Error<ReturnType<Fields[keyof Fields]>>
>;
export function struct(fields: Record<string, Parser<unknown, unknown>>): Parser<Record<string, unknown>, unknown> {
  return Object.entries(fields).reduce<Parser<Record<string, unknown>, unknown>>(
    (earlier, [name, field]) => flatMap(earlier, (values) => map(field, (value) => ({ ...values, [name]: value }))),
    succeed({}),
  );
}

/** Runs `parser` until it gives `undefined` or reads nothing, and gathers the values before that. */
export function many<A, E>(parser: Parser<A | undefined, E>): Parser<A[], E> {
  return Effect.fnUntraced(function* (input: Input) {
    const values: A[] = [];
    while (true) {
      const start = input.offset;
      const value = yield* parser(input);
      if (value === undefined || input.offset === start) return values;
      values.push(value);
    }
  });
}

/** Lets `parser` see at most `length` bytes. If it asks for more, `exceeded` supplies the error. */
export function limited<A, E, E2>(
  parser: Parser<A, E>,
  length: number,
  exceeded: Parser<never, E2>,
): Parser<A, E | E2> {
  return (input) =>
    Effect.suspend(() => {
      const outer = input.fence;
      if (outer.at <= input.offset + length) return parser(input);
      const fence = input.fence = { at: input.offset + length, reached: false };
      return Effect.flatMap(Effect.exit(parser(input)), (exit): Effect.Effect<A, E | E2> => {
        input.fence = outer;
        return fence.reached ? exceeded(input) : exit;
      });
    });
}

/** Runs `parser`, then puts the cursor back. What it reads stays in memory meanwhile. */
export function lookAhead<A, E>(parser: Parser<A, E>): Parser<A, E> {
  return (input) =>
    Effect.suspend(() => {
      const start = input.offset;
      return Effect.ensuring(input.holding(parser(input)), Effect.sync(() => input.offset = start));
    });
}
