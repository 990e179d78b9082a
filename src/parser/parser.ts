/** What a parser is, and how ours run without a trip through Effect's run loop for each step. */

import * as Effect from "effect/Effect";
import { type EagerEffect, isDone } from "./eager.ts";
import type { Input } from "./input.ts";

/** Under this key a parser may have a second form that reads at once. */
const NOW: unique symbol = /* @__PURE__ */ Symbol("now");

/** Deep enough for any header, and shallow enough that a grammar which loops by recursion cannot overflow the stack. */
const DEEPEST = 100;

/**
 * Reads an `A` from bytes, or fails with an `E`. A combined parser can fail with the errors of all its parts.
 *
 * The input is private. Only pass it on to other parsers.
 */
export type Parser<A, E = never> = (input: Input) => Effect.Effect<A, E>;

/**
 * Reads as soon as it is called, and gives a finished Effect unless it must wait for bytes.
 *
 * `ignoresError` says that the caller will throw away any error, as `opt` does. To make an `Unexpected`, with its stack
 * trace and line number, takes a hundred times as long as to compare a few bytes.
 */
type ReadNow<A, E> = (input: Input, ignoresError?: boolean) => EagerEffect<A, E>;

interface WithNow<A, E> extends Parser<A, E> {
  readonly [NOW]?: ReadNow<A, E>;
}

export function eager<A, E = never>(read: ReadNow<A, E>): Parser<A, E> {
  return Object.assign((input: Input) => Effect.suspend(() => read(input)), { [NOW]: read });
}

/** Starts to run a parser. */
export function now<A, E>(parser: WithNow<A, E>, input: Input, ignoresError = false): EagerEffect<A, E> {
  const read = parser[NOW];
  if (!read || input.depth > DEEPEST) return parser(input);
  input.depth++;
  const started = read(input, ignoresError);
  input.depth--;
  return started;
}

/**
 * Runs a parser inside a generator, as in `yield* run(parser, input)`. If the bytes are at hand, that costs no trip through
 * Effect's run loop. A generator starts only when it is used, and can be used only once, so this is safe outside parser/.
 */
export function* run<A, E>(parser: Parser<A, E>, input: Input): Effect.fn.Return<A, E> {
  const started = now(parser, input);
  return isDone(started) ? started.value : yield* started;
}
