import * as Effect from "effect/Effect";
import * as Stream from "effect/Stream";
import * as fc from "fast-check";
import { decodeAll, decodeImages, decodeSync, encodeAll, encodeSync } from "../../mod.ts";
import { decodePng, encodePng } from "../../src/formats/png/mod.ts";
import { assert, assertEquals } from "../assert.ts";
import { chunked, noise, pixels, text } from "../helpers.ts";

const RUNS = { seed: 20240229, numRuns: 200 };

const anyMaxval = fc.oneof(fc.constantFrom(1, 255, 256, 65535), fc.integer({ min: 1, max: 65535 }));
const side = fc.integer({ min: 1, max: 19 });
const chunkSizes = fc.array(fc.integer({ min: 1, max: 40 }), { minLength: 1, maxLength: 5 });

function images(channels: number[], maxval = anyMaxval) {
  return fc.tuple(side, side, fc.constantFrom(...channels), maxval, fc.nat()).map((shape) => noise(...shape));
}

Deno.test("encode then decode gives the images back, in strict mode and in any chunks", () => {
  fc.assert(
    fc.property(fc.array(images([1, 2, 3, 4, 7]), { minLength: 1, maxLength: 3 }), chunkSizes, (pictures, sizes) => {
      const file = Effect.runSync(encodeAll(pictures));
      const streamed = Stream.runCollect(decodeImages(chunked(file, ...sizes), { mode: "strict" }));
      assertEquals(Effect.runSync(streamed).map(pixels), pictures.map(pixels));
    }),
    RUNS,
  );
});

Deno.test("plain files come back too, and have no line over 70 characters", () => {
  fc.assert(
    fc.property(images([1, 3]), fc.string({ maxLength: 200, size: "max" }), (picture, comment) => {
      const file = encodeSync({ ...picture, comments: [comment] }, { plain: true });
      assert(text(file).split("\n").every((line) => line.length <= 70));
      assertEquals(pixels(decodeSync(file, { mode: "strict" })), pixels(picture));
    }),
    RUNS,
  );
});

Deno.test("a file cut anywhere gives the same result or error in any chunks", () => {
  fc.assert(
    fc.property(images([1, 3]), fc.boolean(), fc.nat(), chunkSizes, (picture, plain, cut, sizes) => {
      const whole = encodeSync(picture, { plain });
      const file = whole.subarray(0, cut % (whole.length + 1));
      const [inOne, inMany] = [decodeAll(file), Stream.runCollect(decodeImages(chunked(file, ...sizes)))].map((
        decoded,
      ) =>
        Effect.runSync(
          Effect.match(decoded, {
            onSuccess: (all) => all.map(pixels),
            onFailure: (error) => ({ ...error, message: error.message }),
          }),
        )
      );
      assertEquals(inMany, inOne);
    }),
    RUNS,
  );
});

Deno.test("no comment or tuple type can alter a header", () => {
  const hostile = fc.array(
    fc.oneof(fc.constantFrom("\n", "\r", "#", "ENDHDR", "WIDTH 9", " 7 "), fc.string({ unit: "binary" })),
  )
    .map((parts) => parts.join(""));
  fc.assert(
    fc.property(images([3]), hostile, fc.constantFrom("ppm", "pam"), (picture, words, format) => {
      const tupleType = format === "pam" ? words : undefined;
      const file = encodeSync({ ...picture, comments: [words], tupleType }, { format });
      assertEquals(pixels(decodeSync(file, { mode: "strict" })), pixels(picture));
    }),
    RUNS,
  );
});

Deno.test("encodePng then decodePng gives the image back at 8 and 16 bits", () => {
  fc.assert(
    fc.property(images([1, 2, 3, 4], fc.constantFrom(255, 65535)), (picture) => {
      assertEquals(pixels(Effect.runSync(Effect.flatMap(encodePng(picture), decodePng))), pixels(picture));
    }),
    RUNS,
  );
});
