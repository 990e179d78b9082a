import {
  fromRgba,
  generate,
  InvalidImage,
  InvalidOption,
  toBitmap,
  toGray,
  toRgb,
  toRgba,
  UnsupportedFormat,
  withGamma,
  withMaxval,
  withTransfer,
} from "../../mod.ts";
import { assert, assertEquals, assertMatch } from "../assert.ts";
import { image, noise, pixels, thrown } from "../helpers.ts";

const samples = ({ data }: { data: ArrayLike<number> }) => Array.from(data);

Deno.test("withMaxval rounds to the nearest, halves up", () => {
  assertEquals(samples(withMaxval(image(4, 1, 65535, [128, 129, 32767, 65535]), 255)), [0, 1, 127, 255]);
  assertEquals(samples(withMaxval(image(3, 1, 2, [0, 1, 2]), 255)), [0, 128, 255]);
  assertEquals(withMaxval(image(2, 1, 255, [1, 255]), 65535).data, Uint16Array.of(257, 65535));
});

Deno.test("withMaxval is the same on an image large enough for its fast path, at any alignment", () => {
  for (const width of [1000, 1001, 1002, 1003]) {
    const picture = noise(width, 601, 1, 200);
    assertEquals(withMaxval(picture, 50).data, Uint8Array.from(picture.data, (sample) => Math.round(sample / 4)));
  }
});

Deno.test("withTransfer follows the standards", () => {
  // Half the light is 0.7354 in sRGB and 0.7055 in BT.709. Near black they are lines of slope 12.92 and 4.5.
  const light = image(4, 1, 10000, [0, 25, 5000, 10000]);
  assertEquals(samples(withTransfer(light, "linear", "srgb")), [0, 323, 7354, 10000]);
  assertEquals(samples(withTransfer(image(2, 1, 10000, [100, 5000]), "linear", "bt709")), [450, 7055]);
  assertEquals(samples(withTransfer(image(1, 1, 10000, [7055]), "bt709", "srgb")), [7353]);
  assertEquals(samples(withTransfer(image(1, 1, 10000, [5000]), "srgb", "linear")), [2140]);
});

Deno.test("withTransfer and a new maxval round once, which keeps the shadows", () => {
  const shadows = image(3, 1, 65535, [20, 60, 100]);
  assertEquals(samples(withTransfer(shadows, "linear", "srgb", { maxval: 255 })), [1, 3, 5]);
});

Deno.test("withGamma lightens above 1, and leaves alpha alone", () => {
  assertEquals(samples(withGamma(image(1, 2, 100, [25, 25]), 2)), [50, 25]);
  assertEquals(samples(withGamma(image(1, 2, 100, [25, 25]), 2, { maxval: 1000 })), [500, 250]);
  assertEquals(samples(withGamma(image(1, 2, 100, [25, 25], { tupleType: "UV" }), 2)), [50, 50]);
});

Deno.test("toGray weighs as BT.601 does, and leaves every gray as it is", () => {
  assertEquals(samples(toGray(image(3, 3, 1000, [1000, 0, 0, 0, 1000, 0, 0, 0, 999]))), [299, 587, 114]);
  for (const maxval of [255, 65535]) {
    const ramp = generate({ width: maxval + 1, height: 1, channels: 1, maxval }, (x) => x);
    assertEquals(toGray(toRgb(ramp)).data, ramp.data);
  }
});

Deno.test("toBitmap makes white of what reaches the threshold", () => {
  assertEquals(samples(toBitmap(image(2, 1, 255, [127, 128]))), [0, 1]);
  assertEquals(samples(toBitmap(image(2, 1, 100, [6, 7]), { threshold: 0.07 })), [0, 1]);
});

Deno.test("toRgb composites alpha over white, or over the background", () => {
  const glass = image(2, 4, 100, [100, 0, 0, 25, 7, 7, 7, 0]);
  assertEquals(samples(toRgb(glass)), [100, 75, 75, 100, 100, 100]);
  assertEquals(samples(toRgb(glass, { background: [0, 0, 255] })), [25, 0, 75, 0, 0, 100]);
  assertEquals(samples(toRgb(image(1, 2, 100, [40, 50]), { background: [255, 0, 0] })), [70, 20, 20]);
});

Deno.test("a transform with nothing to do still gives samples of its own", () => {
  const picture = image(1, 3, 255, [1, 2, 3]);
  withMaxval(picture, 255).data.fill(0);
  toRgb(picture).data.fill(0);
  assertEquals(samples(picture), [1, 2, 3]);
});

Deno.test("transforms throw typed errors", () => {
  const picture = image(1, 1, 9, [1]);
  assert(thrown(() => withMaxval(picture, 0)) instanceof InvalidOption);
  assert(thrown(() => withGamma(picture, NaN)) instanceof InvalidOption);
  assert(thrown(() => toBitmap(picture, { threshold: 128 })) instanceof InvalidOption);
  assert(thrown(() => toGray({ ...picture, width: 2 })) instanceof InvalidImage);
  assert(thrown(() => toRgba(image(1, 4, 9, [1, 2, 3, 4], { tupleType: "YUVK" }))) instanceof UnsupportedFormat);
});

Deno.test("toRgba takes every layout", () => {
  assertEquals(samples(toRgba(image(2, 1, 1, [0, 1]))), [0, 0, 0, 255, 255, 255, 255, 255]);
  assertEquals(samples(toRgba(image(1, 2, 65535, [257, 514]))), [1, 1, 1, 2]);
  assertEquals(samples(toRgba(image(2, 3, 255, [1, 2, 3, 4, 5, 6]))), [1, 2, 3, 255, 4, 5, 6, 255]);
});

Deno.test("fromRgba undoes toRgba, and keeps alpha only if there is some", () => {
  for (const picture of [noise(700, 300, 3, 255), noise(5, 3, 4, 255)]) {
    assertEquals(pixels(fromRgba(toRgba(picture))), pixels(picture));
  }
});

Deno.test("generate rounds and clamps, and names the pixel that is NaN", () => {
  assertEquals(samples(generate({ width: 1, height: 2 }, (_, y) => y ? 7 : [-5, 1.5, Infinity])), [0, 2, 255, 7, 7, 7]);
  assertMatch(
    thrown(() => generate({ width: 3, height: 1 }, (x) => [0, x / x, 0])).message,
    /NaN \(pixel 0,0, green\)/,
  );
});

Deno.test("converting ignores planes beyond the tuple type, and takes CMYK by the plain formula", () => {
  assertEquals(samples(toRgb(image(1, 4, 255, [1, 2, 3, 0], { tupleType: "RGB" }))), [1, 2, 3]);
  assertEquals(samples(toRgba(image(1, 3, 255, [7, 8, 9], { tupleType: "GRAYSCALE_ALPHA" }))), [7, 7, 7, 8]);
  assertEquals(samples(toRgb(image(1, 4, 100, [0, 50, 100, 20], { tupleType: "CMYK" }))), [80, 40, 0]);
  assertEquals(samples(toRgba(image(1, 5, 255, [255, 0, 0, 0, 9], { tupleType: "CMYK_ALPHA" }))), [0, 255, 255, 9]);
});

Deno.test("dithering passes on 7, 3, 5 and 1 sixteenths of each error", () => {
  const gray = noise(23, 17, 1, 255);
  const levels = Array.from({ length: 18 }, (_, y) => [...gray.data.subarray(23 * y, 23 * y + 23)]);
  const expected = [];
  for (let y = 0; y < 17; y++) {
    for (let x = 0; x < 23; x++) {
      expected.push(Number(levels[y][x] >= 127.5));
      const error = levels[y][x] - 255 * expected.at(-1)!;
      for (const [dx, dy, weight] of [[1, 0, 7], [-1, 1, 3], [0, 1, 5], [1, 1, 1]]) {
        levels[y + dy][x + dx] += error * weight / 16;
      }
    }
  }
  assertEquals([...toBitmap(gray, { dither: true }).data], expected);
});
