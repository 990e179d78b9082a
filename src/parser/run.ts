import * as Effect from "effect/Effect";
import * as Stream from "effect/Stream";
import { throughStream } from "../bytes/effect_stream.ts";
import { inputBytes, inputChunks } from "../errors/arguments.ts";
import { InvalidOption } from "../errors/errors.ts";
import { Incomplete, type Unexpected } from "./errors.ts";
import { feed, Input } from "./input.ts";
import type { Parser } from "./parser.ts";
import { END, end, peek } from "./primitives.ts";

/** Runs a parser on whole input. Bytes may be left over: finish the grammar with `end` to forbid that. */
export function parse<A, E>(parser: Parser<A, E>, bytes: Uint8Array): Effect.Effect<A, E> {
  return Effect.suspend(() => checkedParser(parser)(new Input(inputBytes(bytes))));
}

/** `parse` without Effect. It returns the value, or throws the parser's error. */
export function parseSync<A, E>(parser: Parser<A, E>, bytes: Uint8Array): A {
  return Effect.runSync(parse(parser, bytes));
}

/**
 * Runs a parser on the start of some longer input. Fails with `Incomplete` if the outcome depends on bytes that are not
 * there yet: digits that touch the end are not yet a number.
 */
export function parsePartial<A, E>(parser: Parser<A, E>, bytes: Uint8Array): Effect.Effect<A, E | Incomplete> {
  return Effect.suspend(() => {
    const chunk = inputBytes(bytes);
    let pulls = 0;
    const { input, run } = feed(
      Effect.suspend(() =>
        pulls++ === 0 ? Effect.succeed(chunk) : Effect.fail(new Incomplete({ offset: chunk.length }))
      ),
    );
    return run(checkedParser(parser)(input));
  });
}

/** `parseStream` for a `pipe`, which gives it the chunks. */
export function parseStream<A, E>(
  parser: Parser<A, E>,
): <E2, R>(chunks: Stream.Stream<Uint8Array, E2, R>) => Stream.Stream<A, E | E2 | Unexpected, R>;
/**
 * Runs a parser again and again until the chunks end. How the bytes are split into chunks makes no difference. A parser
 * that succeeds without reading would repeat for ever, so that fails with `Unexpected`.
 */
export function parseStream<A, E, E2, R>(
  parser: Parser<A, E>,
  chunks: Stream.Stream<Uint8Array, E2, R>,
): Stream.Stream<A, E | E2 | Unexpected, R>;
export function parseStream<A, E, E2, R>(parser: Parser<A, E>, chunks?: Stream.Stream<Uint8Array, E2, R>): unknown {
  if (!chunks) return (later: Stream.Stream<Uint8Array, E2, R>) => parseStream(parser, later);
  // Boxed, because a source ends at `undefined` and a parser may well give that.
  const boxed = throughStream(chunks, (source) => {
    const { input, run } = feed(inputChunks(source));
    return run(Effect.gen(function* () {
      if ((yield* peek(input)) === END) return undefined;
      const start = input.offset;
      const value = yield* checkedParser(parser)(input);
      if (input.offset === start) yield* end(input);
      return { value };
    }));
  });
  return Stream.map(boxed, ({ value }) => value);
}

function checkedParser<A, E>(value: Parser<A, E>): Parser<A, E> {
  if (typeof value === "function") return value;
  throw new InvalidOption({ option: "parser", value, expected: 'a parser such as literal("P6"), before the bytes' });
}
