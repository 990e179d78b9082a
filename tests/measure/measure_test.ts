import { compare, SizeMismatch, stats, toRgb, withMaxval } from "../../mod.ts";
import { assert, assertEquals, assertMatch } from "../assert.ts";
import { image, noise, thrown } from "../helpers.ts";

Deno.test("stats measures each channel", () => {
  assertEquals(stats(image(3, 2, 3, [0, 3, 0, 3, 3, 3])), {
    colors: 2,
    channels: [
      { name: "gray", min: 0, max: 3, mean: 1, median: 0, standardDeviation: Math.SQRT2, histogram: [2, 0, 0, 1] },
      { name: "alpha", min: 3, max: 3, mean: 3, median: 3, standardDeviation: 0, histogram: [0, 0, 0, 3] },
    ],
  });
});

Deno.test("stats counts colours as a Set does", () => {
  for (const [channels, maxval] of [[1, 65535], [3, 15], [3, 65535], [4, 255], [30, 1]]) {
    const once = noise(90, 40, channels, maxval);
    const colors = Array.from(
      { length: 90 * 40 },
      (_, at) => once.data.subarray(at * channels, (at + 1) * channels).join(),
    );
    assertEquals(stats(image(90, channels, maxval, [...once.data, ...once.data])).colors, new Set(colors).size);
  }
});

Deno.test("compare counts pixels, not samples, and gives PSNR by its definition", () => {
  const [a, b] = [image(2, 3, 100, [0, 0, 0, 50, 50, 50]), image(2, 3, 100, [0, 0, 0, 60, 49, 50])];
  assertEquals(compare(a, b), {
    equal: false,
    differingPixels: 1,
    firstDifference: { x: 1, y: 0 },
    maxDifference: 10,
    maxval: 100,
    psnr: { red: 10 * Math.log10(200), green: 10 * Math.log10(20000), blue: Infinity },
  });
  assertEquals([9, 10].map((tolerance) => compare(a, b, { tolerance }).equal), [false, true]);
});

Deno.test("compare sees through depth and layout, but not through alpha", () => {
  const gray = noise(7, 5, 1, 255);
  assert(compare(gray, withMaxval(toRgb(gray), 65535)).equal);
  assert(compare(image(1, 1, 1, [1]), image(1, 4, 255, [255, 255, 255, 255])).equal);
  assertEquals(compare(image(1, 1, 255, [9]), image(1, 2, 255, [9, 250])).maxDifference, 5);
  assertEquals(compare(image(1, 1, 255, [1]), image(1, 1, 65535, [258])).maxDifference, 1);
});

Deno.test("compare names both sizes when they differ", () => {
  const error = thrown(() => compare(noise(2, 3, 1, 9), noise(3, 2, 1, 9)));
  assert(error instanceof SizeMismatch);
  assertMatch(error.message, /2x3 and 3x2/);
});
