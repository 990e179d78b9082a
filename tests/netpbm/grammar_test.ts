import * as Effect from "effect/Effect";
import * as Result from "effect/Result";
import { decodeAll, encodeSync } from "../../mod.ts";
import { type header, image, type magic, type raster } from "../../src/netpbm/grammar/mod.ts";
import * as P from "../../src/parser/mod.ts";
import { assertEquals } from "../assert.ts";
import { casesIn } from "../cases.ts";
import { bytes, chunked, collect, failure, fixture, noise, pixels } from "../helpers.ts";

type Same<A, B> = [A] extends [B] ? [B] extends [A] ? true : false : false;
type TagsOf<T extends P.Parser<unknown, { _tag: string }>> = Effect.Error<ReturnType<T>>["_tag"];

true satisfies Same<TagsOf<typeof magic>, "BadMagic">;
true satisfies Same<TagsOf<typeof header>, "BadMagic" | "BadHeader" | "MaxvalOutOfRange" | "LimitExceeded">;
true satisfies Same<
  TagsOf<ReturnType<typeof raster>>,
  "TruncatedRaster" | "SampleOutOfRange" | "InvalidSample" | "LimitExceeded"
>;

Deno.test("image reads each conforming case as its expected.json says", () => {
  for (const [name, expected] of casesIn("cases").filter(([, { conforms }]) => conforms)) {
    assertEquals(P.parseSync(P.many1(image), fixture(name)).map(pixels), expected.default.images, name);
  }
});

Deno.test("image works inside another grammar, in chunks of any size", async () => {
  const entry = P.preceded(P.literal("BEGIN\n"), P.terminated(image, P.literal("END\n")));
  for (const picture of [noise(9, 5, 1, 1), noise(9, 5, 3, 255), noise(9, 5, 1, 1000)]) {
    const file = bytes(...[false, true].flatMap((plain) => ["BEGIN\n", encodeSync(picture, { plain }), "END\n"]));
    for (const size of [1, 7, 9999]) {
      assertEquals(
        (await collect(P.parseStream(entry, chunked(file, size)))).map(pixels),
        [picture, picture].map(pixels),
      );
    }
  }
});

Deno.test("image fails with the decoder's errors, at the same places", () => {
  const files = [
    "GIF89a",
    "P6 x",
    "P6 1 1 70000\n",
    "P6 1 1 255\nab",
    "P3 1 1 9\n1 2",
    "P2 2 1 9\n1 10\n",
    "P5 2 1 9\n\x01A",
  ];
  for (const file of [...files, "P2 1 1 9 x\n", "P2 1 1 9 -1\n", "P6 60000 60000 255\n"]) {
    const [ours, decoders] = [failure(P.parse(image, bytes(file))), failure(decodeAll(bytes(file)))];
    assertEquals([ours._tag, ours.pixel], [decoders._tag, decoders.pixel], file);
    if (ours._tag !== "LimitExceeded") assertEquals(ours.offset, decoders.offset, file);
  }
});

Deno.test("image guesses nothing", () => {
  for (const file of ["p2 1 1 9 1\n", " P2 1 1 9 1\n", "P2 1.0 1 9 1\n", "P2 1 1 9 +1\n", "P2 2 1 9 1 # c\n2\n"]) {
    assertEquals(Result.isFailure(Effect.runSync(Effect.result(P.parse(image, bytes(file))))), true, file);
  }
});

Deno.test("limited bounds a raster, and parsePartial asks for the rest of one", () => {
  const file = bytes("P5 2 1 255\nAB");
  assertEquals(P.parseSync(P.limited(image, 13, P.fail("long")), file).width, 2);
  assertEquals(failure(P.parse(P.limited(image, 12, P.fail("long")), file)), "long");
  assertEquals(failure(P.parsePartial(image, file.subarray(0, 12)))._tag, "Incomplete");
});

Deno.test("limited accepts a plain image of exactly its length, whatever follows", () => {
  const file = "P3 1 1 255 1 2 3\n";
  for (const next of ["", "x", "\n", " ", "7"]) {
    const parser = P.tuple(P.limited(image, file.length, P.fail("long")), P.take(next.length));
    const [picture, rest] = P.parseSync(parser, bytes(file, next));
    assertEquals([[...picture.data], rest], [[1, 2, 3], bytes(next)]);
  }
  assertEquals(failure(P.parse(P.limited(image, file.length - 2, P.fail("long")), bytes(file))), "long");
});

Deno.test("within keeps an image from the bytes after it, in chunks of any size", async () => {
  const files = ["P3 1 1 255 1 2 3\n", "P3 1 1 255 1 2 3", "P6 1 1 255\n\x01\x02\x03", "P6 1 1 255\n\x01\x02\x03spare"];
  const scores = [10, 32, 0x37, 0];
  const records = bytes(...files.flatMap((file) => scores.map((score) => bytes([file.length], file, [score]))));
  const record = P.tuple(P.flatMap(P.u8, (length) => P.within(length, image)), P.u8);
  for (const size of [1, 2, 7, 19, 1000]) {
    const read = await collect(P.parseStream(record, chunked(records, size)));
    assertEquals(
      read.map(([picture, score]) => [...picture.data, score]),
      files.flatMap(() => scores.map((score) => [1, 2, 3, score])),
    );
  }
  const cut = failure(P.parse(P.within(13, image), bytes(files[2])));
  assertEquals([cut._tag, cut.offset], ["TruncatedRaster", 13]);
});

Deno.test("whitespace in place of a magic number is named", () => {
  const after = (rest: string) => failure(P.parse(P.manyTill(image, P.end), bytes("P5 1 1 255\nA", rest)));
  assertEquals(["\n", "\r\nP5"].map((rest) => after(rest).message.split(";")[0]), [
    "found a newline",
    'found the whitespace "\\x0d\\x0a"',
  ]);
  assertEquals([after("\n")].map((error) => "found" in error && [error.found, error.offset]), [["\n", 12]]);
});
