/** The window on the input, and the parsers that only the decoders use. */

import * as Effect from "effect/Effect";
import { fromIterable } from "../../src/bytes/source.ts";
import { mapWithBytes, repeatWhile, verifyAt } from "../../src/parser/combinators.ts";
import { HISTORY, Input } from "../../src/parser/input.ts";
import * as P from "../../src/parser/mod.ts";
import { direct, offset, upcoming } from "../../src/parser/primitives.ts";
import { assert, assertEquals } from "../assert.ts";
import { bytes, failure, split, text } from "../helpers.ts";

const DATA = Uint8Array.from({ length: 5000 }, (_, i) => i % 251);

/** Like a file, it reads every chunk into the same buffer. */
function inputOf(data: Uint8Array, ...sizes: number[]) {
  const buffer = new Uint8Array(Math.max(...sizes));
  const chunks = Effect.map(fromIterable(split(data, sizes)), (chunk) => {
    buffer.set(chunk ?? []);
    return chunk && buffer.subarray(0, chunk.length);
  });
  return new Input(chunks);
}

Deno.test("the window has the bytes around the cursor, and does not grow with the input", () => {
  const input = inputOf(DATA, 1, 7, 30);
  for (let at = 0; Effect.runSync(input.fill(5)); at += 3) {
    assertEquals(input.between(at - HISTORY, at + 5), DATA.subarray(Math.max(at - HISTORY, 0), at + 5));
    assertEquals([input.offset, input.byteAt(at), input.peek(1)], [at, DATA[at], DATA[at + 1]]);
    assertEquals(input.read(3), DATA.subarray(at, at + 3));
    assert(input.bytes.length < 400);
  }
  assertEquals(input.ahead(), DATA.subarray(4998));
});

Deno.test("a keeper and a hold keep earlier bytes, and a ceiling stops the fetching", () => {
  const kept = inputOf(DATA, 10);
  kept.keeper = { keptFrom: () => 100 };
  Effect.runSync(P.take(3000)(kept));
  assertEquals(kept.between(100, 3000), DATA.subarray(100, 3000));

  const held = inputOf(DATA, 10);
  held.ceiling = 1000;
  assertEquals(Effect.runSync(held.holding(() => P.skipWhile(() => true)(held))), 1000);
  assertEquals(held.between(0, 1000), DATA.subarray(0, 1000));
});

Deno.test("fill and holding do nothing until their Effects are run", () => {
  const input = inputOf(bytes("abc"), 1);
  const filled = input.fill(1);
  input.holding(() => Effect.succeed(input.advance(1)));
  assertEquals([input.offset, input.available], [0, 0]);
  assertEquals([Effect.runSync(filled), Effect.runSync(filled), input.available], [true, true, 1]);
});

Deno.test("advanceWhile goes to the end of the window, and checkFence notes only a step past the fence", () => {
  const input = new Input(bytes("aaa"));
  input.advanceWhile(() => true);
  assertEquals(input.offset, 3);
  const reached = [3, 2].map((at) => {
    input.fence = { at, reached: false };
    input.checkFence();
    return input.fence.reached;
  });
  assertEquals(reached, [false, true]);
});

Deno.test("a number or a text that crosses a limit exceeds it, and one that ends there does not", () => {
  for (const parser of [P.u16be, P.literal("bc"), P.take(2)] as P.Parser<unknown, unknown>[]) {
    const within = (length: number) =>
      P.parse(P.preceded(P.u8, P.limited(parser, length, P.fail("long"))), bytes("abcd"));
    assertEquals(failure(within(1)), "long");
    Effect.runSync(within(2));
  }
});

Deno.test("mapWithBytes, verifyAt, repeatWhile and direct work across chunks", () => {
  const input = inputOf(bytes("x".repeat(300), "007;aaab!"), 1);
  const run = <A, E>(parser: P.Parser<A, E>) => Effect.runSync(Effect.flip(Effect.flip(parser(input))));
  assertEquals(run(mapWithBytes(P.skipWhile((byte) => byte === 120), (count, read) => [count, text(read)])), [
    300,
    "x".repeat(300),
  ]);
  assertEquals(failure(verifyAt(P.decimal, (value) => value > 7, P.fail)(input)), 300);
  assertEquals(run(verifyAt(P.u8, (byte) => byte === 59, P.fail)), 59);
  run(repeatWhile(P.map(P.u8, (byte) => byte === 97)));
  assertEquals([run(offset), text(run(upcoming(5))), run(direct(9, ({ available }) => available))], [308, "!", 1]);
});

Deno.test("a parser can go back after the window has moved on", () => {
  const input = inputOf(DATA, 10);
  Effect.runSync(P.take(3000)(input));
  assertEquals(Effect.runSync(P.tuple(P.lookAhead(P.take(500)), P.u8)(input))[1], DATA[3000]);
});

Deno.test("of two limits at the same byte, the outer one gives the error", () => {
  const inner = P.limited(P.take(3), 2, P.fail("inner"));
  assertEquals(failure(P.parse(P.limited(inner, 2, P.fail("outer")), bytes("abcd"))), "outer");
});
