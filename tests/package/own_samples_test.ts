/** No public function gives an image whose samples are a view of what it was given. */

import * as Effect from "effect/Effect";
import { Buffer } from "node:buffer";
import * as ppm from "../../mod.ts";
import { readImagesSync, readImageSync } from "../../src/convert/mod.ts";
import { image as imageParser } from "../../src/netpbm/grammar/mod.ts";
import { parseSync } from "../../src/parser/mod.ts";
import { decodePfmSync, encodePfmSync } from "../../src/formats/pfm/mod.ts";
import { crop, transform, transformSync } from "../../src/transform/mod.ts";
import { assert, assertEquals } from "../assert.ts";
import { bytes, noise } from "../helpers.ts";

Deno.test("a decoded image keeps its samples when the input is used again, and can be transferred alone", () => {
  const readers = [
    ppm.decodeSync,
    ppm.decodeAllSync,
    readImageSync,
    readImagesSync,
    (file: Uint8Array) => parseSync(imageParser, file),
  ];
  for (const read of readers) {
    const file = Buffer.from(bytes("P6 1 1 255\nabc"));
    const [{ data }] = [read(file)].flat();
    file.fill(0);
    assertEquals([[...data], data.buffer.byteLength], [[97, 98, 99], 3]);
  }
  const file = encodePfmSync(ppm.generateFloats({ width: 1, height: 1, channels: 1 }, () => 0.5));
  assert(decodePfmSync(file).data.buffer !== file.buffer);
});

Deno.test("a step that has nothing to change still gives a copy", () => {
  const [rgb, gray, rgba] = [3, 1, 4].map((channels) => noise(2, 2, channels, 255));
  const floats = ppm.toFloats(rgb);
  const pairs = [
    [rgb, ppm.toRgb(rgb)],
    [gray, ppm.toGray(gray)],
    [rgba, ppm.toRgba(rgba)],
    [rgba, ppm.fromRgba({ ...rgba, data: new Uint8Array(rgba.data.buffer) })],
    [rgb, ppm.withMaxval(rgb, 255)],
    [floats, ppm.toFloats(floats)],
    [rgb, transformSync(rgb)],
    [rgb, Effect.runSync(transform(crop({ width: 2, height: 2 }))(rgb))],
  ];
  assertEquals(pairs.map(([given, result]) => given.data.buffer === result.data.buffer), pairs.map(() => false));
});
