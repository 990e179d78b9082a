/** Where a conversion draws its lines, and what it then says. */

import * as Stream from "effect/Stream";
import { generateFloats, type Warning } from "../../mod.ts";
import { convert, convertChunks, readImageSync, writeImage, writeImageSync } from "../../src/convert/mod.ts";
import { assertEquals, assertMatch } from "../assert.ts";
import { bytes, collect, failure, image, thrown } from "../helpers.ts";

const GRAY = image(10, 1, 255, Array(100).fill(7));
const FRAMES = bytes("P5 1 1 255\naP5 1 1 255\nbP5 1 1 255\nc");
const fields = (error: object, ...names: string[]) => names.map((name) => Reflect.get(error, name));

Deno.test("a format takes values up to its own limit, and the error names a format for more", () => {
  writeImageSync(GRAY, { to: "jpeg", dpi: 65535, maxval: 255 });
  writeImageSync(GRAY, { to: "png", dpi: 65536, maxval: 256 });
  assertMatch(
    thrown(() => writeImageSync(GRAY, { to: "jpeg", dpi: 65536 })).message,
    /over 65535 pixels per inch, write png$/,
  );
  assertMatch(thrown(() => writeImageSync(GRAY, { to: "gif", maxval: 256 })).message, /more than 8 bits, write ppm, /);
  assertMatch(
    thrown(() => writeImageSync(GRAY, { to: "raw", layout: "monob", maxval: 9 })).message,
    /a layout such as rgb24, bgr24 or rgba$/,
  );
});

Deno.test("an option of another call is sent there", () => {
  assertMatch(thrown(() => readImageSync(FRAMES, { plain: true } as never)).message, /of writeImage and convert$/);
  assertMatch(
    thrown(() => writeImageSync(GRAY, { to: "png", mode: "repair" } as never)).message,
    /of readImage and convert$/,
  );
});

Deno.test("the remedies about frames choose the first image and the last", () => {
  assertEquals(failure(convert(FRAMES, { to: "png" })).remedies[0].options, { frame: 0 });
  assertEquals(failure(convert(FRAMES, { to: "png", frame: 3 })).remedies[0].options, { frame: 2 });
});

Deno.test("a writer that holds the image obeys the limit in a stream too, and the error has the right frame", async () => {
  const input = bytes(FRAMES, "P5 100 10 255\n", "x".repeat(1000));
  const outcome = (options: object) =>
    collect(Stream.make(input).pipe(convertChunks({ to: "jpeg", frame: 3, ...options }))).then(
      () => "written",
      (error) => fields(error, "_tag", "imageIndex", "offset"),
    );
  assertEquals(await outcome({ limits: { image: 1000 } }), "written");
  assertEquals(await outcome({ limits: { image: 999 } }), ["LimitExceeded", 3, 0]);
  assertEquals(await outcome({ limits: { image: 999 }, to: "gif", frame: undefined }), ["LimitExceeded", 3, 0]);
});

Deno.test("a later frame of a GIF needs more memory than the first", () => {
  // 6 bytes for each of its 2 million pixels are under the limit, and 11 are over it.
  const frame = { ...GRAY, width: 2000, height: 1000, data: new Uint8Array(2e6) };
  const error = failure(writeImage([frame, frame], { to: "gif", limits: { image: 2e7 } }));
  assertEquals(fields(error, "_tag", "imageIndex", "required"), ["LimitExceeded", 1, 22e6]);
});

Deno.test("a result may be exactly as large as the limit", () => {
  assertEquals(writeImageSync(GRAY, { to: "raw", limits: { image: 100 } }).length, 100);
  const error = failure(writeImage(GRAY, { to: "raw", limits: { image: 99 } }));
  assertEquals(fields(error, "_tag", "imageIndex", "offset"), ["LimitExceeded", 0, 0]);
});

Deno.test("the warning of a step has the fields of every warning", () => {
  const warnings: Warning[] = [];
  writeImageSync(generateFloats({ width: 1, height: 1 }, () => [0, 0, 1.5]), {
    to: "png",
    onWarning: (each) => warnings.push(each),
  });
  assertEquals(warnings.map((each) => fields(each, "_tag", "offset", "imageIndex", "count")), [[
    "ClampedSamples",
    0,
    0,
    1,
  ]]);
});
