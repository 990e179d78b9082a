/** The form of our functions on Effect's streams. */

import * as Predicate from "effect/Predicate";
import * as Stream from "effect/Stream";
import { throughStream } from "../bytes/effect_stream.ts";
import type { Source } from "../bytes/source.ts";
import { kindOf } from "../bytes/text.ts";
import { InvalidOption } from "../errors/errors.ts";

type AnyStream = Stream.Stream<unknown, unknown, unknown>;

type Applied<Given, In, Out, Failure> = [Given] extends [never]
  ? <E, R>(stream: Stream.Stream<In, E, R>) => Stream.Stream<Out, Failure | E, R>
  : Stream.Stream<Out, Failure | Stream.Error<Extract<Given, AnyStream>>, Stream.Services<Extract<Given, AnyStream>>>;

/**
 * A function that takes a stream and options. Given the options alone, it returns a function for `pipe`.
 *
 * It has one signature and no overloads, because with overloads `stream.pipe(decodeImages)` would lose its types.
 */
export type StreamFunction<In, Out, Failure, Options = undefined> = <
  E,
  R,
  Args extends [stream: Stream.Stream<In, E, R>, options?: Options] | [options?: Options] = [
    stream: Stream.Stream<In, E, R>,
    options?: Options,
  ],
>(...args: Args) => Applied<Extract<Args[0], AnyStream>, In, Out, Failure>;

export function streamFunction<In, Out, Failure, Options = undefined>(
  stage: <E>(source: Source<In, E>, options?: Options) => Source<Out, Failure | E>,
): StreamFunction<In, Out, Failure, Options>;
export function streamFunction(
  stage: (source: Source<unknown, unknown>, options: unknown) => Source<unknown, unknown>,
): unknown {
  const run = (stream: unknown, options: unknown): AnyStream =>
    throughStream(checkedStream(stream), (source) => stage(source, options));
  return (first: unknown, options: unknown) =>
    mayBeOptions(first) ? (stream: unknown) => run(stream, first) : run(first, options);
}

function mayBeOptions(value: unknown): boolean {
  if (value === undefined) return true;
  return kindOf(value) === "Object" && !Stream.isStream(value) && !Predicate.hasProperty(value, Symbol.asyncIterator);
}

export function checkedStream<Given extends AnyStream>(value: Given): Given;
export function checkedStream(value: unknown): AnyStream;
export function checkedStream(value: unknown): AnyStream {
  if (Stream.isStream(value)) return value;
  const expected = "a Stream of Effect; make one with Stream.fromReadableStream or Stream.fromAsyncIterable";
  throw new InvalidOption({ option: "the stream", value, expected });
}
