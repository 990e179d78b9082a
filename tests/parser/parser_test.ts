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

Deno.test("integers are unsigned, in either byte order, and bytes matches any byte", () => {
  const all = P.struct({ mark: P.bytes([0x89, 0xff]), a: P.u8, b: P.u16be, c: P.u16le, d: P.u32be, e: P.u32le });
  const { mark, ...numbers } = run(all, "\x89\xff\x80\x01\x02\x01\x02\xff\0\0\x01\xff\0\0\x80");
  assertEquals([[...mark], numbers], [[0x89, 0xff], { a: 128, b: 0x102, c: 0x201, d: 0xff000001, e: 0x800000ff }]);
  assertEquals(failure(P.parse(all, bytes("\x89\xfe"))).offset, 1);
});

Deno.test("float reads what parseFloat does, and no further", () => {
  const withRest = P.struct({ value: P.float, rest: P.map(P.takeWhile(() => true), text) });
  const rests = { "7": "", "-1.0\n": "\n", "+.5": "", "2.5e-3x": "x", "1.": "", "3em": "em", "4E+": "E+", "1e999": "" };
  for (const [input, rest] of Object.entries(rests)) {
    assertEquals(run(withRest, input), { value: parseFloat(input), rest });
  }
  assertEquals(failure(P.parse(P.float, bytes("-.")))._tag, "Unexpected");
});

Deno.test("alt, opt and sepBy go back on failure, in chunks of any size", async () => {
  const long = "x".repeat(200);
  const item = P.alt(P.literal(`${long}a`), P.literal(`${long}b`), P.decimal);
  const list = P.struct({ sign: P.opt(P.literal("1!")), items: P.sepBy(item, P.literal(",")), end: P.literal(",;") });
  for (const chunkSize of [1, 7, 1000]) {
    const lists = await collect(P.parseStream(list, chunked(bytes(`12,${long}b,;1!,;`), chunkSize)));
    assertEquals(lists.map(({ sign, items }) => [sign, items]), [[undefined, [12, `${long}b`]], ["1!", []]]);
  }
  assertEquals(failure(P.parsePartial(P.opt(P.literal("abc")), bytes("ab")))._tag, "Incomplete");
});

Deno.test("gen, count and verify compose, with a union of their errors", () => {
  const counted = P.gen(function* ($) {
    const length = yield* $(P.verify(P.u8, (length) => length < 9, () => "too many" as const));
    return yield* $(P.count(P.u16be, length));
  });
  const typed: P.Parser<number[], P.Unexpected | "too many"> = counted;
  assertEquals([run(typed, "\x02\0\x01\0\x02\0\x03"), run(typed, "\0")], [[1, 2], []]);
  assertEquals(failure(P.parse(counted, bytes("\x09"))), "too many");
});

Deno.test("flatMap chooses among parsers of different types, and may loop by recursion", () => {
  const either = P.flatMap(P.peek, (byte) => byte === 0x61 ? P.literal("a") : byte === 0 ? P.fail(0) : P.decimal);
  const typed: P.Parser<"a" | number, P.Unexpected | number> = either;
  assertEquals([run(typed, "a"), run(typed, "7")], ["a", 7]);
  const length = (before: number): P.Parser<number> =>
    P.flatMap(P.optionalByte(() => true), (byte) => byte === undefined ? P.succeed(before) : length(before + 1));
  assertEquals(run(length(0), "x".repeat(100_000)), 100_000);
});

Deno.test("a parser reads nothing until its Effect is run", async () => {
  const both: P.Parser<number, P.Unexpected> = (input) => Effect.andThen(P.take(3)(input), P.u8(input));
  assertEquals(await collect(P.parseStream(both, chunked(bytes([1, 2, 3, 4]), 1))), [4]);
});

Deno.test("tuple, many1 and lazy read a nested list", () => {
  type Tree = number | Tree[];
  const tree: P.Parser<Tree, P.Unexpected> = P.lazy(() => P.oneOf(P.decimal, list));
  const list = P.map(P.tuple(P.literal("("), P.many1(P.terminated(tree, blanks)), P.literal(")")), ([, all]) => all);
  assertEquals(P.parseSync(tree, bytes("(1 (2 3) 4)")), [1, [2, 3], 4]);
  assertEquals(failure(P.parse(tree, bytes("()"))).message, 'expected a decimal number or "(" at byte 1, found ")"');
});

Deno.test("alt fails with its last error, and oneOf with the one that got furthest", () => {
  const choices = [P.literal("abc"), P.literal("abd"), P.literal("x")] as const;
  for (const size of [1, 9]) {
    const errors = [P.alt(...choices), P.oneOf(...choices), P.label(P.oneOf(...choices), "a name")]
      .map((parser) => failure(Stream.runDrain(P.parseStream(parser, chunked(bytes("abe"), size)))));
    assertEquals(errors.map((error) => [error instanceof P.Unexpected, error.offset, error.expected]), [
      [true, 0, '"x"'],
      [true, 2, '"abc" or "abd"'],
      [true, 2, "a name"],
    ]);
  }
});

Deno.test("inside opt, mapError still sees the real error", () => {
  const seen: string[] = [];
  run(P.preceded(P.take(1), P.opt(P.mapError(P.literal("b"), ({ message }) => seen.push(message)))), "ac");
  assertEquals(seen, ['expected "b" at byte 1, found "c"']);
});

Deno.test("verify narrows a type with a guard", () => {
  const bit: P.Parser<0 | 1, unknown> = P.verify(P.u8, (byte): byte is 0 | 1 => byte < 2, String);
  assertEquals([run(bit, "\x01"), failure(P.parse(bit, bytes("\x02")))], [1, "2"]);
});

Deno.test("limited lifts its limit when its parser is interrupted", async () => {
  const stuck = P.limited(() => Effect.never, 1, P.fail("too long"));
  const afterTimeout: P.Parser<Uint8Array, unknown> = (input) =>
    Effect.andThen(Effect.ignore(Effect.timeout(stuck(input), 1)), P.take(3)(input));
  assertEquals(text(await Effect.runPromise(P.parse(afterTimeout, bytes("abc")))), "abc");
});

Deno.test("within ends the input for its parser, and goes on behind the part", () => {
  assertEquals(run(P.tuple(P.within(2, P.terminated(P.decimal, P.end)), P.decimal), "12345"), [12, 345]);
  assertEquals(run(P.tuple(P.within(3, P.u8), P.u8), "abcd"), [0x61, 0x64]);
  assertEquals(run(P.tuple(P.within(4, P.tuple(P.within(1, P.decimal), P.decimal)), P.decimal), "12345"), [
    [1, 234],
    5,
  ]);
  assertEquals(run(P.alt(P.within(1, P.literal("ab")), P.literal("abc")), "abc"), "abc");
  assertEquals(run(P.tuple(P.within(0, P.peek), P.peek), "a"), [P.END, 0x61]);
  assertEquals(Effect.runSync(P.parsePartial(P.within(2, P.decimal), bytes("12"))), 12);
});

Deno.test("within fails if the part is not all there", () => {
  const expected = <A, E>(parser: P.Parser<A, E>) => (failure(P.parse(parser, bytes("123"))) as P.Unexpected).expected;
  assertEquals(expected(P.within(5, P.u8)), "2 more of 5 bytes");
  assertEquals(expected(P.within(2, P.within(3, P.u8))), "1 more of 3 bytes");
  assertEquals(expected(P.within(-1, P.u8)), "a part of -1 bytes, which cannot exist");
  assertEquals(failure(P.parse(P.limited(P.within(3, P.u8), 2, P.fail("long")), bytes("123"))), "long");
  assertEquals(failure(P.parsePartial(P.within(4, P.u8), bytes("123")))._tag, "Incomplete");
});

Deno.test("f32be and f32le read the floats of IEEE 754", () => {
  assertEquals(run(P.tuple(P.f32be, P.f32le, P.f32be), "\x3e\x20\0\0\0\0\x20\xc0\x7f\x80\0\0"), [
    0.15625,
    -2.5,
    Infinity,
  ]);
  assertEquals(failure(P.parse(P.f32le, bytes("abc"))).expected, "1 more of 4 bytes");
});
