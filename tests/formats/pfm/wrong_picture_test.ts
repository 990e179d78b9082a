/** Floats that would give a wrong picture. */

import { encode, type FloatImage } from "../../../mod.ts";
import { convert, readImageSync, writeImage, writeImageSync } from "../../../src/convert/mod.ts";
import { encodeGif } from "../../../src/formats/gif/mod.ts";
import { encodeJpeg } from "../../../src/formats/jpeg/mod.ts";
import { decodePfm, decodePfmSync } from "../../../src/formats/pfm/mod.ts";
import { encodePng } from "../../../src/formats/png/mod.ts";
import { assertEquals, assertMatch } from "../../assert.ts";
import { bytes, failure } from "../../helpers.ts";

const row = (...samples: number[]): FloatImage => ({
  width: samples.length,
  height: 1,
  channels: 1,
  data: Float32Array.from(samples),
});
const pfm = (header: string, samples: ArrayLike<number>) =>
  bytes(`${header}\n`, new Uint8Array(Float32Array.from(samples).buffer));

Deno.test("floats are refused if most are above 2 or below -1, and else clamped", () => {
  const written = (image: FloatImage) => [...writeImageSync(image, { to: "raw" })];
  assertEquals(written(row(2, 2, -1, -1, 9)), [255, 255, 0, 0, 255]);
  assertEquals(written(row(0.2, 9)), [51, 255]);
  assertEquals(written(row(0.2, Infinity, Infinity)), [51, 255, 255]);
  assertEquals(written({ ...row(0.2, 255, 0.2, 255, 9, 255), width: 3, channels: 2 }), [51, 255, 51, 255, 255, 255]);
  for (const image of [row(0, 2.1, 2.1), row(0, -1.1, 3), row(NaN, NaN, 3), { ...row(3, 1), width: 1, channels: 2 }]) {
    for (
      const write of [
        writeImage(image, { to: "png" }),
        ...[encode, encodePng, encodeJpeg, encodeGif].map((f) => f(image)),
      ]
    ) {
      assertEquals(failure(write)._tag, "UnsupportedFormat");
    }
  }
});

Deno.test("the remedies for floats on another scale are a range, normalize and clamping", () => {
  const results = (image: FloatImage) =>
    failure(writeImage(image, { to: "raw" })).remedies.map(({ options }) =>
      writeImageSync(image, { to: "raw", ...options }).join()
    );
  assertEquals(results(row(51, 102)), ["51,102", "0,255", "255,255"]);
  assertEquals(results(row(1000, 5000)), ["51,255", "0,255", "255,255"]);
  assertEquals(results(row(-10, -2)), ["0,204", "0,255", "0,0"]);
});

Deno.test("only the floats that are written count, in every batch, and only if the output needs integers", () => {
  const holes = row(-9999, -9999, 0.2);
  assertEquals([...writeImageSync(holes, { to: "raw", ignore: -9999 })], [0, 0, 51]);
  assertEquals([...writeImageSync(holes, { to: "raw", crop: { x: 2, width: 1, height: 1 } })], [51]);
  assertEquals(readImageSync(writeImageSync(holes, { to: "pfm" })).data, holes.data);
  const tall = (far: number) => ({
    width: 1000,
    height: 1000,
    channels: 1,
    data: new Float32Array(1e6).fill(7, 0, far),
  });
  assertEquals(writeImageSync(tall(500_000), { to: "raw" }).length, 1e6);
  assertEquals(failure(writeImage(tall(500_001), { to: "raw" }))._tag, "UnsupportedFormat");
});

Deno.test("floats that make sense only in the other byte order are an error, which repair mode corrects", () => {
  for (const samples of [[0.2, 0.6, 0.7], [1, 1, 0]]) {
    const file = pfm("Pf 3 1 1", samples);
    const error = failure(decodePfm(file));
    assertEquals(error._tag, "BadHeader");
    assertEquals(decodePfmSync(file, error.remedies[0].options).data, Float32Array.from(samples));
    const { data, warnings } = decodePfmSync(file, { mode: "repair" });
    assertEquals([data, warnings.map(({ _tag }) => _tag)], [Float32Array.from(samples), ["SwappedBytes"]]);
  }
});

Deno.test("a depth map that is nearly all 1e30 is not taken for swapped", () => {
  for (const near of [0, 3]) {
    const samples = new Float32Array(100).fill(1e30).fill(2.5, 0, near);
    assertEquals(decodePfmSync(pfm("Pf 10 10 -1", samples)).data.toSorted(), samples);
  }
});

Deno.test("a PFM is refused if the data after it shows that its header is wrong", () => {
  const file = (floats: number, tail = "") => bytes(pfm("Pf 5 3 -1", new Float32Array(floats).fill(0.5)), tail);
  const causes = { 45: /12 bytes for each pixel, and not 4/, 60: /16 bytes/, 25: /5x5/, 18: /6x3/, 24: /8x3/ };
  for (const [floats, cause] of Object.entries(causes)) {
    const error = failure(convert(file(Number(floats)), { to: "pfm" }));
    assertEquals(error._tag, "Nonconforming");
    assertMatch(error.message, cause);
    assertMatch(readImageSync(file(Number(floats)), error.remedies[0].options).warnings[0].message, cause);
  }
  assertMatch(failure(decodePfm(pfm("Pf 4 6 -1", new Float32Array(35)))).message, /5x7/);
  for (const harmless of [file(20), file(16), file(15, "All is done\n"), file(75)]) {
    assertEquals(decodePfmSync(harmless).warnings.map(({ _tag }) => _tag), ["TrailingData"]);
  }
});
