/** Long work gives way, so that a timeout can end it. */

import * as Effect from "effect/Effect";
import * as Stream from "effect/Stream";
import { decodeImages, decodeRows, encodeImages, encodeSync } from "../../mod.ts";
import { convert, convertChunks, ConvertStream, readImage, writeImage } from "../../src/convert/mod.ts";
import { bitmap, crop, flip, normalize, resize, transform, transformRows } from "../../src/transform/mod.ts";
import { assert, assertEquals } from "../assert.ts";
import { image, noise } from "../helpers.ts";

const tiny = image(2, 3, 255, [0, 50, 100, 150, 200, 250, 9, 8, 7, 6, 5, 4]);
const huge = { width: 12000, height: 12000, filter: "lanczos" } as const;
const small = { width: 9, height: 9, filter: "lanczos" } as const;

Deno.test("a timeout ends work that has a large input, a large output, or neither", async () => {
  const large = { width: 4000, height: 6000, channels: 3, maxval: 255, data: new Uint8Array(72e6).fill(200) };
  const raw = encodeSync(large);
  const plain = encodeSync(large, { plain: true });
  const jobs: Record<string, Effect.Effect<unknown, { _tag: string }>> = {
    "enlarging": transform(resize(huge))(tiny),
    "shrinking": transform(resize(small))(large),
    "shrinking after a step that holds the image": transform(flip, normalize, resize(small))(large),
    "steps whose rows are all dropped": transform(bitmap({ dither: true }), crop({ y: 5999, width: 1, height: 1 }))(
      large,
    ),
    "transformRows": Stream.make(encodeSync(tiny)).pipe(decodeRows, transformRows(resize(huge)), Stream.runDrain),
    "transformRows, shrinking": Stream.make(raw).pipe(decodeRows, transformRows(resize(small)), Stream.runDrain),
    "decodeImages": Stream.make(plain).pipe(decodeImages, Stream.runDrain),
    "encodeImages": Stream.make(large).pipe(encodeImages({ plain: true }), Stream.runDrain),
    "convert": convert(raw, { to: "png" }),
    "convert, shrinking": convert(raw, { to: "jpeg", resize: small }),
    "convertChunks": Stream.make(encodeSync(tiny)).pipe(convertChunks({ to: "ppm", resize: huge }), Stream.runDrain),
    "one frame of a GIF": writeImage(noise(400, 400, 3, 255), { to: "gif" }),
    "readImage": readImage(encodeSync(tiny), { resize: huge }),
    "writeImage": writeImage(large, { to: "ppm", plain: true }),
  };
  for (const [name, job] of Object.entries(jobs)) {
    const ending = await Effect.runPromise(Effect.match(Effect.timeout(job, 1), {
      onFailure: ({ _tag }) => _tag,
      onSuccess: () => "finished",
    }));
    assertEquals([name, ending], [name, "TimeoutError"]);
  }
});

Deno.test("a timer runs while ConvertStream works on input that is at hand", async () => {
  const signal = AbortSignal.timeout(1);
  const output = ReadableStream.from([encodeSync(tiny)]).pipeThrough(new ConvertStream({ to: "ppm", resize: huge }));
  const ending = await output.pipeTo(new WritableStream(), { signal }).catch((error) => error);
  assert(ending instanceof DOMException);
});
