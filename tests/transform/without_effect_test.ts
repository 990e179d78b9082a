/** Steps and functions on whole images, as a program without Effect uses them. These are type-checked too. */

import * as Effect from "effect/Effect";
import * as ppm from "../../mod.ts";
import { readImageSync } from "../../src/convert/mod.ts";
import { decodeGifSync, encodeGifSync } from "../../src/formats/gif/mod.ts";
import { decodePfmSync, encodePfmSync } from "../../src/formats/pfm/mod.ts";
import * as steps from "../../src/transform/mod.ts";
import { assert, assertEquals, assertMatch } from "../assert.ts";
import { image, thrown } from "../helpers.ts";

const { crop, flip, gray, resize, rotate, transform, transformSync } = steps;
const square = image(2, 1, 255, [1, 2, 3, 4]);

Deno.test("transformSync runs the steps in their order, and throws their errors", () => {
  assertEquals([...transformSync(square, rotate(90), crop({ width: 2, height: 1 })).data], [3, 1]);
  assert(thrown(() => transformSync(square, crop({ width: 3, height: 1 }))) instanceof steps.BadCrop);
  assert(thrown(() => transformSync({ ...square, width: 3 }, flip)) instanceof ppm.InvalidImage);
});

Deno.test("a step that is given an image names transformSync", () => {
  const size = { width: 1, height: 1 };
  const more: Record<string, unknown[]> = { crop: [size], resize: [size], rotate: [90], transform: [flip] };
  const others = ["BadCrop", "compareTo", "transformSync"];
  for (const [name, step] of Object.entries(steps).filter(([name]) => !others.includes(name))) {
    const error = thrown(() => (step as (...args: unknown[]) => unknown)(square, ...more[name] ?? []));
    assert(error instanceof ppm.InvalidOption, name);
    assertMatch(error.message, /transformSync\(image, /);
  }
});

Deno.test("an image may still give its size to resize and crop", () => {
  const wide = image(4, 1, 255, [9, 9, 9, 9, 9, 9, 9, 9]);
  const made = [resize(square), crop(square), ...[square].map(resize)];
  assertEquals(made.map((step) => transformSync(wide, step).width), [2, 2, 2]);
});

Deno.test("the frames of a GIF keep their delays through steps", () => {
  const frames = decodeGifSync(encodeGifSync([{ ...square, delay: 500 }, { ...square, delay: 900 }]));
  const larger = frames.map((frame) => Effect.runSync(transform(resize({ scale: 2 }))(frame)));
  assertEquals(decodeGifSync(encodeGifSync(larger)).map(({ delay, width }) => [delay, width]), [[500, 4], [900, 4]]);
});

Deno.test("every function keeps the delay, the resolution and the comments, of integers and of floats", () => {
  const labels = { delay: 500, dpi: 300, comments: ["mine"] };
  const changes: ((image: ppm.ImageInput | ppm.FloatImage) => object)[] = [
    (image) => transformSync(image, flip, rotate(90), resize({ scale: 2 }), gray, steps.normalize),
    (image) => transformSync(image, steps.colormap("turbo")),
    (image) => ppm.toGray(image),
    (image) => ppm.toRgb(image),
    (image) => ppm.toBitmap(image),
    (image) => ppm.withMaxval(image, 15),
    (image) => ppm.withGamma(image, 2),
    (image) => ppm.withTransfer(image, "linear", "srgb"),
    (image) => ppm.fromFloats(ppm.toFloats(image)),
  ];
  for (const input of [square, ppm.toFloats(square)]) {
    for (const change of changes) {
      const { delay, dpi, comments } = change({ ...input, ...labels }) as typeof labels;
      assertEquals({ delay, dpi, comments }, labels);
    }
  }
  const scaled = decodePfmSync(encodePfmSync({ ...ppm.toFloats(square), scale: 4 }));
  assertEquals(decodePfmSync(encodePfmSync(transformSync(scaled, flip))).scale, 4);
});

Deno.test("the functions take what readImageSync gives, and floats stay floats unless they must be rounded", () => {
  const any = readImageSync(encodePfmSync(ppm.generateFloats({ width: 1, height: 1 }, () => [2, 2, 2])));
  assertEquals([...ppm.toGray(any).data, ...ppm.toFloats(any).data], [2, 2, 2, 2]);
  assertEquals([ppm.withMaxval(any, 9).maxval, ppm.toBitmap(any).maxval], [9, 1]);
  // These have to type-check as they always did.
  const passedOn: ReturnType<typeof ppm.toGray> = Effect.runSync(Effect.map(Effect.succeed(square), ppm.toGray));
  assertEquals([passedOn.maxval, ppm.toRgb(square).maxval], [255, 255]);
});

Deno.test("generateFloats keeps fractions, which generate rounds to black", () => {
  const size = { width: 2, height: 1 };
  const light = ppm.generateFloats(size, (x) => [0.2, x, 7]);
  assertEquals([...ppm.decodeSync(ppm.encodeSync(light)).data], [51, 0, 255, 51, 255, 255]);
  assertEquals([...ppm.generateFloats({ ...size, channels: 1 }, (x) => x ? NaN : 7.5).data], [7.5, NaN]);
  assertMatch(thrown(() => ppm.generateFloats(size, () => [1, 2])).message, /pixel 0,0 has 2 samples; expected 3/);
  assertMatch(thrown(() => ppm.generateFloats({ width: 0, height: 1 }, () => 0)).message, /width is 0/);
});
