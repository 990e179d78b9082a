/** Trimming, choosing channels, and samples with no data. */

import { decodeRows, encodeRows, encodeSync, generate } from "../../mod.ts";
import { readImageSync, writeImageSync } from "../../src/convert/mod.ts";
import {
  channels,
  crop,
  ignore,
  invert,
  normalize,
  resize,
  transformRows,
  transformSync,
  trim,
} from "../../src/transform/mod.ts";
import { assertEquals, assertMatch } from "../assert.ts";
import { cliTest } from "../cli/harness.ts";
import { bytes, chunked, collect, image, noise, pixels, thrown } from "../helpers.ts";
import { scene } from "../scenes.ts";

const floats = (width: number, ...data: number[]) => (
  { width, height: data.length / width, channels: 1, data: Float32Array.from(data) }
);

Deno.test("trim keeps the rectangle around all that differs from the corner, whole and in any batches", async () => {
  const marks = ["20,3", "5,9", "31,17", "12,18"];
  for (const maxval of [255, 999]) {
    const map = generate({ width: 37, height: 23, maxval }, (x, y) => [7, 8, marks.includes(`${x},${y}`) ? y : 200]);
    const kept = { x: 5, y: 3, width: 27, height: 16 };
    const wanted = transformSync(map, crop(kept));
    assertEquals([pixels(transformSync(map, trim)), transformSync(map, trim).trimmed], [pixels(wanted), kept]);
    for (const size of [1, 500]) {
      const rows = chunked(bytes(encodeSync(map), encodeSync(map)), size).pipe(decodeRows(), transformRows(trim));
      assertEquals(bytes(...await collect(rows.pipe(encodeRows()))), bytes(encodeSync(wanted), encodeSync(wanted)));
    }
  }
});

Deno.test("trim leaves a picture of one colour, takes NaN for a colour, and keeps to its limit", () => {
  const flat = image(2, 1, 9, [4, 4, 4, 4]);
  assertEquals(pixels(transformSync(flat, trim)), pixels(flat));
  assertEquals([...transformSync(floats(3, NaN, NaN, NaN, NaN, 2, NaN), trim).data], [2]);
  assertMatch(thrown(() => transformSync(flat, trim({ limits: { image: 3 } }))).message, /over the image limit/);
});

cliTest("--trim says which --crop of the input it was, for each image, and later steps see its size", async (box) => {
  box.write({ "a.pgm": "P5 4 2 9\n\x09\x01\x01\x01\x09\x01\x01\x05P5 4 2 9\n\x09\x01\x02\x03\x09\x01\x01\x01" });
  const { stdout, stderr } = await box.ppm("convert a.pgm - --to pgm --crop 3x2+1+0 --trim --rotate 90");
  assertEquals(stdout, "P5\n1 1\n9\n\x05P5\n1 2\n9\n\x02\x03");
  assertEquals(stderr.match(/--crop \S+/g), ["--crop 1x1+3+1", "--crop 2x1+2+0"]);
  // One block for each of the three columns that are left. 5 of 9 is 142 of 255.
  assertMatch(await box.output("view a.pgm --trim -q"), /^([^\xe2]*\xe2){2}[^\xe2]*;142m\xe2[^\xe2]*$/);
});

Deno.test("channels picks by letter, for every length of a batch", () => {
  for (let width = 1; width < 11; width++) {
    for (const [count, letters] of [[3, "bgr"], [3, "r"], [3, "g"], [3, "b"], [4, "abgr"], [4, "a"]] as const) {
      const picture = noise(width, 1, count, 255);
      const wanted = Array.from(
        { length: width },
        (_, x) => [...letters].map((l) => picture.data[count * x + "rgba".indexOf(l)]),
      );
      assertEquals([...transformSync(picture, channels(letters)).data], wanted.flat());
    }
  }
  assertEquals([...transformSync(image(1, 1, 9, [4]), channels("bgra")).data], [4, 4, 4, 9]);
  assertMatch(thrown(() => channels("red")).message, /expected one to four of the letters/);
});

cliTest("diff undoes red and blue with --channels, and keeps alpha", async (box) => {
  const picture = scene(1);
  box.write({ "a.ppm": encodeSync(picture) });
  await box.script("ppm convert a.ppm b.ppm --channels bgr; ppm convert a.ppm c.png --channels bgra");
  for (const [file, letters] of [["b.ppm", "bgr"], ["c.png", "bgra"]]) {
    const [, command] = /to undo it: (.*)/.exec((await box.ppm(`diff a.ppm ${file}`)).stdout)!;
    assertMatch(command, new RegExp(`--channels ${letters}$`));
    await box.script(`${command}; ppm diff a.ppm ${file.replace(".", "-fixed.")}`);
  }
});

Deno.test("resize with enlarge: false leaves a smaller picture as it is", () => {
  const bits = image(4, 1, 1, [0, 1, 0, 1, 1, 1, 0, 0]);
  assertEquals(pixels(transformSync(bits, resize({ width: 9, height: 9, fit: true, enlarge: false }))), pixels(bits));
  const { width, height } = transformSync(bits, resize({ width: 2, height: 9, fit: true, enlarge: false }));
  assertEquals([width, height], [2, 1]);
});

Deno.test("an ignored value is left out of normalize, and comes out black, in integers and floats", () => {
  const depth = image(4, 1, 1000, [1000, 100, 200, 500]);
  assertEquals(
    pixels(transformSync(depth, ignore(1000), normalize, invert)),
    pixels(image(4, 1, 1000, [0, 1000, 750, 0])),
  );
  const table = (picture: Parameters<typeof writeImageSync>[0], options = {}) => [
    ...writeImageSync(picture, { to: "raw", ...options }),
  ];
  assertEquals(table(depth, { ignore: 100, range: [0, 500], invert: true, maxval: 10 }), [0, 0, 6, 0]);
  assertEquals(table(depth, { ignore: 1000, threshold: 0.3 }), [0, 0, 0, 1]);
  // Viridis starts at #440154 and ends at #fde725.
  const colors = { normalize: true, colormap: "viridis" };
  const wanted = [0, 0, 0, 0x44, 0x01, 0x54, 0xfd, 0xe7, 0x25];
  assertEquals(table(floats(3, Infinity, 2, 5), { ignore: Infinity, ...colors }), wanted);
  assertEquals(table(floats(3, -9999.9, 2, 5), { ignore: -9999.9, ...colors }), wanted);
  assertEquals(table(image(3, 1, 9, [0, 2, 5]), { ignore: 0, ...colors }), wanted);
  assertEquals([...readImageSync(writeImageSync(depth, { to: "pfm", ignore: 100 })).data].map(Number.isNaN), [
    false,
    true,
    false,
    false,
  ]);
});

Deno.test("resizing makes no false measurement of an ignored value, and alpha is never ignored", () => {
  const depth = image(4, 1, 255, [255, 100, 100, 200]);
  assertEquals([...transformSync(depth, ignore(255), resize({ width: 2, height: 1 })).data], [0, 150]);
  assertEquals([...transformSync(image(1, 2, 255, [255, 255]), ignore(255)).data], [0, 255]);
});
