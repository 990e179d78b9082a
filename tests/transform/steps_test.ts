import * as Effect from "effect/Effect";
import * as Stream from "effect/Stream";
import { decode, decodeRows, encodeRows, encodeSync, InvalidOption } from "../../mod.ts";
import {
  bitmap,
  compareTo,
  gamma,
  gray,
  maxval,
  range,
  rgb,
  transfer,
  transform,
  transformRows,
} from "../../src/transform/mod.ts";
import { assert, assertEquals } from "../assert.ts";
import { bytes, chunked, collect, failure, image, noise, thrown } from "../helpers.ts";

const samples = (effect: ReturnType<ReturnType<typeof transform>>) => [...Effect.runSync(effect).data];

Deno.test("changes of scale in a row round once, up to a maxval", () => {
  // 1 of 1000 is 3.29 of 255 in sRGB, and would be 0 if the range were rounded to 8 bits first.
  const depth = image(2, 1, 65535, [1, 4000]);
  assertEquals(samples(transform(range(0, 1000), transfer("linear", "srgb"), maxval(255))(depth)), [3, 255]);
  assertEquals(samples(transform(gamma(0.1), gamma(10))(image(1, 1, 255, [7]))), [7]);
  assertEquals(samples(transform(maxval(1), maxval(255))(image(2, 1, 255, [100, 200]))), [0, 255]);
});

Deno.test("a colour step works bare, and with options", () => {
  const clear = image(1, 4, 255, [9, 9, 9, 0]);
  assertEquals(samples(transform(gray)(clear)), [255]);
  assertEquals(samples(transform(rgb({ background: [1, 2, 3] }))(clear)), [1, 2, 3]);
  assertEquals(samples(transform(bitmap({ threshold: 0.1 }))(image(2, 1, 100, [9, 10]))), [0, 1]);
});

Deno.test("what a step cannot do is a typed failure, and a wrong argument is thrown at once", () => {
  const fiveChannels = decode(encodeSync(noise(1, 1, 5, 255)));
  const caught = Effect.catchTag(
    Effect.flatMap(fiveChannels, transform(gray)),
    "UnsupportedFormat",
    () => Effect.succeed("caught"),
  );
  assertEquals(Effect.runSync(caught), "caught");
  assertEquals(failure(compareTo(noise(1, 1, 1, 9))(noise(2, 1, 1, 9)))._tag, "SizeMismatch");
  // @ts-expect-error: a change of scale takes any channels.
  Effect.catchTag(transform(maxval(9))(noise(1, 1, 1, 9)), "UnsupportedFormat", () => Effect.void);
  assertEquals(failure(transform()({ ...noise(1, 1, 1, 9), width: 2 }))._tag, "InvalidImage");
  for (const wrong of [() => maxval(0), () => range(1, 1), () => gamma(-1), () => transform(maxval as never)]) {
    assert(thrown(wrong) instanceof InvalidOption);
  }
});

Deno.test("transformRows gives the pixels of transform, in batches that stay the caller's", async () => {
  const pictures = [noise(700, 500, 3, 65535), noise(3, 2, 4, 255)];
  const steps = [gamma(2), maxval(255), gray];
  const events = await collect(
    transformRows(...steps)(decodeRows(chunked(bytes(...pictures.map((p) => encodeSync(p))), 50_000))),
  );
  const expected = pictures.map((picture) => encodeSync(Effect.runSync(transform(...steps)(picture))));
  assertEquals(bytes(...await collect(encodeRows(Stream.fromIterable(events)))), bytes(...expected));
});
