import * as Effect from "effect/Effect";
import { compare, decodeRows, encodeSync, generate, type Image, InvalidOption, stats } from "../../mod.ts";
import { decodePngSync, encodePngSync } from "../../src/formats/png/mod.ts";
import {
  colormap,
  crop,
  invert,
  maxval,
  mirror,
  range,
  resize,
  rotate,
  type Step,
  transform,
  transformRows,
  transformSync,
} from "../../src/transform/mod.ts";
import { assert, assertEquals } from "../assert.ts";
import { chunked, collect, failure, image, noise, pixels, thrown } from "../helpers.ts";

const run = (input: Image, ...steps: Step<unknown>[]) => Effect.runSync(transform(...steps)(input));
const floats = (...data: number[]) => ({ width: data.length, height: 1, channels: 1, data: Float32Array.from(data) });

Deno.test("crop, mirror and rotate move each pixel to its place", () => {
  // The first is larger than a batch.
  for (
    const [width, height, channels, maxval] of [[701, 303, 3, 255], [5, 4, 1, 255], [5, 7, 4, 65535], [4, 3, 2, 9]]
  ) {
    const input = noise(width, height, channels, maxval);
    const moved = (size: number[], from: (x: number, y: number) => number[]) =>
      generate({ width: size[0], height: size[1], channels, maxval }, (x, y) => {
        const [left, top] = from(x, y);
        return input.data.subarray((top * width + left) * channels, (top * width + left + 1) * channels);
      });
    const cases: [Step<unknown>, Image][] = [
      [crop({ x: 1, y: 2, width: 3, height: height - 2 }), moved([3, height - 2], (x, y) => [x + 1, y + 2])],
      [mirror, moved([width, height], (x, y) => [width - 1 - x, y])],
      [rotate(90), moved([height, width], (x, y) => [y, height - 1 - x])],
      [rotate(180), moved([width, height], (x, y) => [width - 1 - x, height - 1 - y])],
      [rotate(-90), moved([height, width], (x, y) => [width - 1 - y, x])],
    ];
    for (const [step, expected] of cases) assert(compare(run(input, step), expected).equal);
  }
});

Deno.test("resize gives the samples of pamscale -linear and of Pillow", () => {
  const input = image(8, 1, 255, [0, 0, 255, 255, 40, 90, 200, 10, 255, 0, 0, 255, 130, 7, 66, 250]);
  const cases = [
    ["area", 3, 1, [64, 154, 101, 80, 150, 111, 96, 145, 120]],
    ["nearest", 3, 0, [0, 130, 66]],
    ["lanczos", 3, 1, [92, 139, 101]],
    ["lanczos", 11, 1, [
      0,
      0,
      81,
      255,
      255,
      126,
      13,
      91,
      227,
      122,
      0,
      131,
      60,
      36,
      133,
      237,
      187,
      53,
      46,
      108,
      142,
      128,
      255,
      135,
      0,
      0,
      213,
      248,
      93,
      0,
      0,
      161,
      255,
    ]],
  ] as const;
  for (const [filter, width, tolerance, samples] of cases) {
    const expected = image(width, 1, 255, [...samples]);
    assert(
      compare(run(input, resize({ width, height: expected.height, filter })), expected, { tolerance }).equal,
      filter,
    );
  }
});

Deno.test("sizes keep the proportions, are rounded, and are at least 1", () => {
  const sizes = [{ scale: 0.5 }, { width: 20 }, { height: 10 }, { width: 9, height: 9, fit: true }, {
    width: 9,
    height: 9,
  }, { scale: 0.001 }]
    .map((options) => run(noise(15, 5, 1, 255), resize(options))).map(({ width, height }) => `${width}x${height}`);
  assertEquals(sizes, ["8x3", "20x7", "30x10", "9x3", "9x9", "1x1"]);
});

Deno.test("resize weights colours by alpha, and makes a bitmap gray", () => {
  assertEquals([...run(image(2, 4, 255, [255, 0, 0, 0, 0, 0, 200, 100]), resize({ width: 1 })).data], [0, 0, 200, 50]);
  const bitmap = image(4, 1, 1, [0, 1, 1, 1]);
  assertEquals(pixels(run(bitmap, resize({ width: 1 }))), pixels(image(1, 1, 255, [191])));
  assertEquals(run(bitmap, resize({ width: 2, filter: "nearest" })).maxval, 1);
});

Deno.test("the steps give the same in a stream, however its rows are batched", async () => {
  const input = noise(31, 43, 3, 1000);
  for (const filter of ["area", "nearest", "lanczos"] as const) {
    for (const scale of [0.13, 0.7, 2.5]) {
      const steps = [crop({ x: 2, y: 9, width: 20, height: 30 }), rotate(90), resize({ scale, filter }), mirror];
      const events = await collect(decodeRows(chunked(encodeSync(input), 300)).pipe(transformRows(...steps)));
      assertEquals(events.flatMap((event) => event._tag === "Rows" ? [...event.data] : []), [
        ...run(input, ...steps).data,
      ]);
    }
  }
});

Deno.test("floats stay floats, and NaN spreads no further than it must", () => {
  const result = Effect.runSync(transform(mirror, resize({ width: 2 }))(floats(-4, 9, NaN, 1)));
  assertEquals(result, floats(NaN, 2.5));
});

Deno.test("a colour map has its published ends, keeps alpha, and makes NaN black", () => {
  assertEquals([...run(image(2, 2, 1000, [0, 1000, 1000, 200]), colormap("viridis")).data], [
    68,
    1,
    84,
    255,
    253,
    231,
    37,
    51,
  ]);
  assertEquals([...Effect.runSync(transform(invert, colormap("turbo"))(floats(NaN, 1, -5))).data], [
    0,
    0,
    0,
    48,
    18,
    59,
    122,
    4,
    3,
  ]);
  assertEquals(failure(transform(colormap("turbo"))(noise(1, 1, 3, 255)))._tag, "UnsupportedFormat");
});

Deno.test("rotating exchanges a dpi that is not square", () => {
  const fax = decodePngSync(encodePngSync({ ...noise(2, 3, 1, 255), dpiXY: [204, 98] }));
  assertEquals(decodePngSync(encodePngSync(run(fax, rotate(270)))).dpiXY, [98, 204]);
});

Deno.test("bad values are refused before any work", () => {
  const steps = [
    () => rotate(45),
    () => resize({}),
    () => resize({ width: 0 }),
    () => resize({ scale: NaN }),
    () => crop({ width: 0, height: 1 }),
  ];
  for (const make of steps) assert(thrown(make) instanceof InvalidOption);
  const outside = failure(transform(crop({ x: 2, width: 3, height: 1 }))(noise(4, 2, 1, 255)));
  assert(outside._tag === "BadCrop" && outside.message.endsWith("4x2"));
  assertEquals(failure(transform(resize({ scale: 1e4 }))(noise(40, 20, 1, 255)))._tag, "LimitExceeded");
});

Deno.test("stats gives the median and the standard deviation, without the ignored value", () => {
  // The textbook example, whose deviation is 2.
  const samples = [0, 2, 4, 4, 4, 0, 5, 5, 7, 9];
  for (const input of [image(10, 1, 4095, samples), floats(...samples)]) {
    const { min, mean, median, standardDeviation, ignored } = stats(input, { ignore: 0 }).channels[0];
    assertEquals([min, mean, median, standardDeviation, ignored], [2, 5, 4.5, 2, 2]);
    assertEquals(stats(input).channels[0].median, 4);
  }
});

Deno.test("a picture of bytes that shrinks a lot has the means that its 16-bit twin has", () => {
  for (const [width, height, newHeight] of [[5, 1000, 1], [7, 333, 20], [4, 640, 40], [1, 100, 3]]) {
    for (const picture of [noise(width, height, 3, 255), image(width, 3, 255, Array(3 * width * height).fill(255))]) {
      const shrunk = (input: Image) => [...transformSync(input, resize({ width, height: newHeight })).data];
      assertEquals(shrunk(picture), shrunk({ ...picture, maxval: 256, data: Uint16Array.from(picture.data) }));
    }
  }
});

Deno.test("a resize whose rows and weights would pass the image limit is refused", () => {
  const row = noise(50, 20, 1, 255);
  const limits = { image: 1e8 };
  const wide = (filter: "lanczos" | "nearest") => resize({ width: 2e6, height: 1, filter, limits });
  assertEquals(thrown(() => transformSync(row, wide("lanczos"))).name, "LimitExceeded");
  assertEquals(transformSync(row, wide("nearest")).width, 2e6);
  assertEquals(transformSync(noise(400, 9, 3, 255), resize({ width: 4, limits: { image: 100 } })).width, 4);
});

Deno.test("lanczos shrinks the columns first if the rows would become far too long", () => {
  // In the other order this takes minutes.
  const column = image(1, 1, 255, Array(200000).fill(77));
  const { data } = transformSync(column, resize({ width: 1e6, height: 1, filter: "lanczos" }));
  assertEquals(new Set(data), new Set([77]));
});

Deno.test("NaN stays black when the picture is inverted", () => {
  const floats = { width: 2, height: 1, channels: 1, data: Float32Array.of(NaN, 0.2) };
  assertEquals([...transformSync(floats, invert, maxval(255)).data], [0, 204]);
  assertEquals([...transformSync(floats, range(0, 2), invert, maxval(10)).data], [0, 9]);
});
