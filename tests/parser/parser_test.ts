import * as Effect from "effect/Effect";
import * as Stream from "effect/Stream";
import * as P from "../../src/parser/mod.ts";
import { assertEquals } from "../assert.ts";
import { bytes, chunked, collect, failure, text } from "../helpers.ts";

const size = P.struct({ width: P.terminated(P.decimal, P.literal("x")), height: P.decimal });
const blanks = P.skipWhile((byte) => byte <= 0x20);

function run<A, E>(parser: P.Parser<A, E>, input: string) {
  return Effect.runSync(P.parse(parser, bytes(input)));
}

Deno.test("struct runs its fields in order, and end forbids leftovers", () => {
  assertEquals(run(size, "640x480!"), { width: 640, height: 480 });
  assertEquals(failure(P.parse(P.terminated(size, P.end), bytes("640x480!"))).offset, 7);
});

Deno.test("Unexpected says what was expected, what was found, and where", () => {
  const { _tag, expected, found, offset, line, column } = failure(P.parse(P.preceded(blanks, size), bytes("\n\n 64y")));
  assertEquals([_tag, expected, found, offset, line, column], ["Unexpected", '"x"', "y", 5, 3, 4]);
});

Deno.test("parsePartial tells needing more from being wrong", () => {
  assertEquals(failure(P.parsePartial(size, bytes("640x48")))._tag, "Incomplete");
  assertEquals(failure(P.parsePartial(size, bytes("640y")))._tag, "Unexpected");
  assertEquals(Effect.runSync(P.parsePartial(size, bytes("640x48 "))), { width: 640, height: 48 });
});

Deno.test("parseStream gives the same values for every chunk size", async () => {
  for (const chunkSize of [1, 2, 3, 100]) {
    const sizes = await collect(
      P.parseStream(P.terminated(size, blanks), chunked(bytes("1x22 333x4444\n5x6"), chunkSize)),
    );
    assertEquals(sizes.map(Object.values), [[1, 22], [333, 4444], [5, 6]]);
  }
});

Deno.test("parseStream passes on a failure of its source, and refuses a parser that reads nothing", () => {
  const broken = Stream.concat(chunked(bytes("12x"), 1), Stream.fail("unplugged"));
  assertEquals(failure(Stream.runDrain(P.parseStream(size, broken))), "unplugged");
  assertEquals(failure(Stream.runDrain(P.parseStream(blanks, chunked(bytes("x"), 1))))._tag, "Unexpected");
});

Deno.test("lookAhead puts the cursor back, however many chunks it crossed", async () => {
  const twice = P.struct({ seen: P.lookAhead(P.take(300)), read: P.take(300) });
  const input = "0123456789".repeat(30);
  const [{ seen, read }] = await collect(P.parseStream(twice, chunked(bytes(input), 1)));
  assertEquals([text(seen), text(read)], [input, input]);
});

Deno.test("limited fails only when its parser asks for more", () => {
  const word = P.limited(P.terminated(P.decimal, P.literal(";")), 4, P.fail("too long"));
  assertEquals(run(word, "123;456"), 123);
  assertEquals(failure(P.parse(word, bytes("1234;"))), "too long");
});

Deno.test("many stops at undefined, and at a parser that reads nothing", () => {
  assertEquals(run(P.many(P.optionalByte((byte) => byte === 0x61)), "aab"), [0x61, 0x61]);
  assertEquals(run(P.many(P.succeed(1)), "abc"), []);
});

Deno.test("decimal never wraps, take needs all its bytes, and peek sees the end", () => {
  assertEquals(run(P.decimal, "4294967297"), 2 ** 32 + 1);
  assertEquals(failure(P.parse(P.mapError(P.take(3), ({ found }) => ({ found })), bytes("ab"))), { found: "" });
  assertEquals(run(P.preceded(P.take(2), P.struct({ next: P.peek, at: P.position })), "ab"), {
    next: P.END,
    at: { offset: 2, line: 1, column: 3 },
  });
});
