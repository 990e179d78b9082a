/** Raw output in a layout, and the layouts that are suggested for input. */

import { compare, generate, toGray } from "../../../mod.ts";
import { LAYOUT_NAMES } from "../../../src/formats/raw/layouts.ts";
import { readImage, readImagesSync, readImageSync, writeImageSync } from "../../../src/convert/mod.ts";
import { assert, assertEquals, assertMatch } from "../../assert.ts";
import { cliTest } from "../../cli/harness.ts";
import { bytes, failure, fixture, image, thrown } from "../../helpers.ts";

const written = (picture: Parameters<typeof writeImageSync>[0], layout: typeof LAYOUT_NAMES[number]) =>
  writeImageSync(picture, { to: "raw", layout });

Deno.test("every layout reads what it writes, at an odd size, in several batches and frames", () => {
  const size = { width: 701, height: 523 };
  const colors = generate(size, (x, y) => [x / 3, y / 3, (x + y) / 5]);
  for (const layout of LAYOUT_NAMES) {
    const isBits = layout.startsWith("mono");
    const stripes = generate({ ...size, channels: 1, maxval: 1 }, (x, y) => (x + 2 * y) % 3 ? 1 : 0);
    const picture = isBits ? stripes : layout.startsWith("gray") ? toGray(colors) : colors;
    const frames = readImagesSync(written([picture, picture], layout), { raw: { ...size, layout } });
    const tolerance = /565|yu|nv|uy/.test(layout) ? 4 : 0;
    assertEquals(frames.map((frame) => compare(picture, frame, { tolerance }).differingPixels), [0, 0], layout);
  }
});

Deno.test("RGB565 takes the nearest value, from all the levels of the input", () => {
  // 5 / 255 * 31 = 0.61, 2 / 255 * 63 = 0.49 and 250 / 255 * 31 = 30.39.
  assertEquals([...written(image(1, 3, 255, [5, 2, 250]), "rgb565be")], [0b00001_000, 0b000_11110]);
  // 1060 / 65535 * 31 = 0.501, but by way of 8 bits it would be 0.486.
  assertEquals([...written(image(1, 3, 65535, [0, 0, 1060]), "rgb565le")], [1, 0]);
});

Deno.test("RGB565 has 5 bits of red, 6 of green and 5 of blue, and white sets them all", () => {
  const colors = image(4, 3, 255, [255, 255, 255, 255, 0, 0, 0, 255, 0, 0, 0, 255]);
  const stored = bytes([0xff, 0xff, 0xf8, 0x00, 0x07, 0xe0, 0x00, 0x1f]);
  assertEquals(written(colors, "rgb565be"), stored);
  assertEquals(readImageSync(stored, { raw: { width: 4, height: 1, layout: "rgb565be" } }).data, colors.data);
});

Deno.test("a layout gives an image the channels and the depth that it lacks", () => {
  assertEquals([...written(image(1, 1, 15, [5]), "bgra")], [85, 85, 85, 255]);
  assertEquals([...written(image(1, 1, 255, [1]), "gray16be")], [1, 1]);
  assertEquals([...written({ width: 1, height: 1, channels: 1, data: Float32Array.of(0.5) }, "gray16le")], [0, 128]);
  assertEquals([...written(image(9, 1, 255, [0, 255, 0, 0, 0, 0, 0, 0, 9]), "monow")], [0b10111111, 0b10000000]);
});

Deno.test("a layout is refused where it has no place, and so is an option that it has no place for", () => {
  const picture = image(1, 1, 255, [1]);
  assertMatch(thrown(() => writeImageSync(picture, { to: "png", layout: "gray" })).message, /write raw$/);
  assertMatch(
    thrown(() => writeImageSync(picture, { to: "raw", layout: "gray", maxval: 999 })).message,
    /^maxval cannot be used with gray output: .* gray16le/,
  );
});

const spheres = readImageSync(fixture("spheres.ppm"), { resize: { width: 320, height: 240 } });
const offered = (file: Uint8Array) =>
  failure(readImage(file)).remedies.map(({ options: { raw } }) => `${raw?.width}x${raw?.height}:${raw?.layout}`);

Deno.test("a file with no header gets its layout among at most three", () => {
  for (const layout of LAYOUT_NAMES.filter((name) => !/mono|0$|gray16|48/.test(name))) {
    const found = offered(written(spheres, layout));
    assert(found.length <= 3 && found.includes(`320x240:${layout}`), `${layout}: ${found}`);
  }
});

Deno.test("pixels get their size even if they look like text or start like a header, and real text does not", () => {
  const letters = written(spheres, "gray").map((level) => 48 + (level >> 2));
  for (const start of ["", "P", "P5x", "P62", "p3", "BM", "#", " "]) {
    assertEquals(offered(bytes(start, letters.subarray(start.length)))[0], "320x240:gray", start);
  }
  const log = Array.from({ length: 64 }, (_, i) => `frame ${100 + i} took 0.${100 + 7 * i} seconds; all is well\n`);
  assertEquals(offered(bytes(log.join(""))), []);
});

Deno.test("an alpha of 0 everywhere gets a warning, whose remedy makes the picture opaque", () => {
  const remedies = (last: number) =>
    readImageSync(bytes([1, 2, 3, 0, 4, 5, 6, last]), { raw: { width: 1, height: 2, layout: "bgra" } })
      .warnings.map(({ remedies }) => remedies[0].options.raw?.layout);
  assertEquals([remedies(0), remedies(1)], [["bgr0"], []]);
});

cliTest("--layout needs no --to, whatever the name of the output", async (box) => {
  box.write({ "a.ppm": "P3 1 1 255 1 2 3\n" });
  await box.script("ppm convert a.ppm a.bin --layout bgr24; ppm convert a.ppm --out-dir d --layout rgbtext");
  assertEquals([box.read("a.bin"), box.read("d/a.raw")], ["\x03\x02\x01", "1 2 3\n"]);
  assertEquals(await box.output("convert a.ppm - --layout rgb0"), "\x01\x02\x03\xff");
  assertEquals((await box.ppm("convert a.ppm a.png --layout gray")).code, 2);
});
