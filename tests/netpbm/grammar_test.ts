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
