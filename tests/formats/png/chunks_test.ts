/** The chunks that say what the samples of a PNG mean. */

import { deflateSync } from "node:zlib";
import { decodePngSync, encodePngSync } from "../../../src/formats/png/mod.ts";
import { assert, assertEquals, assertMatch } from "../../assert.ts";
import { bytes, text, thrown } from "../../helpers.ts";
import { type Chunk, header, png } from "./files.ts";

const gray = (...chunks: Chunk[]) =>
  png(header(1, 1), ...chunks, ["IDAT", deflateSync(Uint8Array.of(0, 9))], ["IEND", []]);
const gAMA = (value: number): Chunk => ["gAMA", [0, value >> 16, value >> 8 & 255, value & 255]];
const helpFor = (...chunks: Chunk[]) => decodePngSync(gray(...chunks)).warnings.map(({ help }) => help).join();

Deno.test("gAMA and cICP give a warning only if the samples are not sRGB", () => {
  assertMatch(helpFor(gAMA(100000)), /transfer: \["linear", "srgb"\]/);
  assertMatch(helpFor(gAMA(55556)), /{ gamma: 1.22 }$/);
  assertMatch(helpFor(["cICP", [1, 1, 0, 1]]), /transfer: \["bt709", "srgb"\]/);
  assertMatch(helpFor(["cICP", [9, 16, 0, 1]], ["sRGB", [0]]), /colour management/);
  assertEquals([
    helpFor(gAMA(45455)),
    helpFor(gAMA(100000), ["sRGB", [0]]),
    helpFor(gAMA(100000), ["cICP", [1, 13, 0, 1]]),
  ], ["", "", ""]);
});

Deno.test("sBIT takes no bits from the alpha of a palette", () => {
  const read = (alpha: number) => {
    const chunks: Chunk[] = [["sBIT", [2, 2, 2]], ["PLTE", [255, 85, 0]], ["tRNS", [alpha]], [
      "IDAT",
      deflateSync(Uint8Array.of(0, 0)),
    ]];
    const { maxval, data } = decodePngSync(png(header(1, 1, 3), ...chunks, ["IEND", []]), { significantBits: true });
    return [maxval, ...data];
  };
  assertEquals([read(40), read(255)], [[255, 255, 85, 0, 40], [3, 3, 1, 0, 3]]);
});

Deno.test("an iPhone PNG is named", () => {
  assertMatch(thrown(() => decodePngSync(png(["CgBI", [0x50, 0, 0x20, 6]], header(1, 1)))).message, /Apple's CgBI/);
});

Deno.test("pHYs has the pixels in a metre across, and then down", () => {
  // 254 and 127 pixels in an inch are 10000 and 5000 in a metre.
  const body = [0, 0, 0x27, 0x10, 0, 0, 0x13, 0x88, 1];
  const image = decodePngSync(gray(["pHYs", body]));
  assertEquals(image.dpiXY, [254, 127]);
  assert(text(encodePngSync({ ...image, dpiXY: [254, 127] })).includes(text(bytes("pHYs", body))));
});
