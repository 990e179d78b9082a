/** Data between the frames of a stream. */

import * as Effect from "effect/Effect";
import * as Stream from "effect/Stream";
import { decodeAll, decodeAllSync, decodeImages, decodeSync, encodeSync } from "../../mod.ts";
import { convert, convertSync } from "../../src/convert/mod.ts";
import { assertEquals } from "../assert.ts";
import { bytes, chunked, collect, failure, pixels } from "../helpers.ts";
import { scene } from "../scenes.ts";

const FRAMES = [1, 2, 3].map((seed) => scene(seed, 24, 16));
const tagsOf = (images: readonly { warnings: readonly { _tag: string }[] }[]) =>
  images.map(({ warnings }) => warnings.map(({ _tag }) => _tag));

Deno.test("the frames behind stray bytes are read, each with a warning, in chunks of any size", async () => {
  const gaps = ["\x80\x01", "\x01P", "\x01P6 P6\nP3 x P7\nP6 0 1 255\n\x02", "\x01P5 1 1 255\na", "\x9c".repeat(3000)];
  for (const options of [{}, { plain: true }, { format: "pam" }] as const) {
    for (const gap of gaps) {
      const [a, b, c] = FRAMES.map((frame) => encodeSync(frame, options));
      const file = bytes(a, gap, b, gap, c);
      for (const mode of ["lenient", "repair"] as const) {
        for (const size of [1, 50, file.length]) {
          const images = await collect(decodeImages(chunked(file, size), { mode }));
          assertEquals(images.map(pixels), FRAMES.map(pixels));
          assertEquals(tagsOf(images), [[], ["StrayBytes"], ["StrayBytes"]]);
          const { offset, unread, message, remedies } = images[1].warnings[0];
          assertEquals([offset, unread, parseInt(message), remedies], [a.length, true, gap.length, []]);
        }
      }
      const error = failure(decodeAll(file, { mode: "strict" }));
      assertEquals("rule" in error && error.rule, "TrailingData");
    }
  }
});

Deno.test("a frame whose own header is wrong does not hide the later ones", () => {
  const [a, b, c] = FRAMES.map((frame) => encodeSync(frame));
  const withoutMagic = decodeAllSync(bytes(a, "\x80\x80", b.subarray(2), c));
  assertEquals(withoutMagic.map(pixels), [FRAMES[0], FRAMES[2]].map(pixels));
  const tooLong = bytes("P6 24 15 255\n", FRAMES[1].data);
  assertEquals(tagsOf(decodeAllSync(bytes(a, tooLong, c))), [[], ["TrailingData"], ["StrayBytes"]]);
});

Deno.test("a message that quotes a header is no image", () => {
  const raw = bytes(encodeSync(FRAMES[0]), "Wrote P6 24 16 255\nDone");
  const plain = bytes(encodeSync(FRAMES[0], { plain: true }), "Wrote P3 24 16 255\nDone");
  assertEquals([raw, plain].map((file) => tagsOf(decodeAllSync(file))), [[["TrailingData"]], [["TrailingData"]]]);
});

Deno.test("an image behind stray bytes is a second image, like any other", () => {
  const [a, b] = FRAMES.map((frame) => encodeSync(frame));
  const file = bytes(a, "\x80\x01", b);
  assertEquals(tagsOf([decodeSync(file)]), [["TrailingData"]]);
  assertEquals(failure(convert(file, { to: "png" }))._tag, "SeveralImages");
  assertEquals(convertSync(file, { to: "ppm", frame: 0 }), a);
  assertEquals(convertSync(file, { to: "ppm", frame: 1 }), b);
});

Deno.test("the search gives up on data that never ends", () => {
  const endless = Stream.concat(
    Stream.make(encodeSync(FRAMES[0])),
    Stream.forever(Stream.make(bytes("\x80\x80\x80\x80P6 #".repeat(999)))),
  );
  const limits = { image: 2 ** 20, header: 2 ** 16 };
  assertEquals(Effect.runSync(Stream.runCollect(decodeImages(endless, { limits }))).length, 1);
});
