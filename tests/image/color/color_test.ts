/** The expected colours come from the published matrices. tests/interop/colors.ts compares with Little CMS. */

import { deflateSync } from "node:zlib";
import { generate } from "../../../mod.ts";
import { readImageSync } from "../../../src/convert/mod.ts";
import { decodeJpegSync, encodeJpegSync } from "../../../src/formats/jpeg/mod.ts";
import { decodePngSync } from "../../../src/formats/png/mod.ts";
import { assert, assertEquals, assertMatch } from "../../assert.ts";
import { bytes, image, noise } from "../../helpers.ts";
import { segment, withSegments } from "../../formats/jpeg/files.ts";
import { type Chunk, pngOf } from "../../formats/png/files.ts";
import { DISPLAY_P3, gammaCurve, P3_PRIMARIES, profile, SRGB_CURVE } from "../../profiles.ts";

const srgbToLight = (level: number) => level <= 0.04045 ? level / 12.92 : ((level + 0.055) / 1.055) ** 2.4;
const lightToSrgb = (light: number) => light <= 0.0031308 ? 12.92 * light : 1.055 * light ** (1 / 2.4) - 0.055;
const bt709ToLight = (level: number) => level < 0.081 ? level / 4.5 : ((level + 0.099) / 1.099) ** (1 / 0.45);

const FROM_P3 = [[1.2249402, -0.2249402, 0], [-0.042057, 1.042057, 0], [-0.0196376, -0.078636, 1.0982736]];
/** ITU-R BT.2407. */
const FROM_2020 = [[1.6605, -0.5876, -0.0728], [-0.1246, 1.1329, -0.0083], [-0.0182, -0.1006, 1.1187]];
const FROM_170M = [[0.9395, 0.0502, 0.0103], [0.0178, 0.9658, 0.0164], [-0.0016, -0.0044, 1.006]];
const FROM_PAL = [[1.044, -0.044, 0], [0, 1, 0], [0, 0.0118, 0.9882]];

const parts = (...values: number[]) =>
  values.map((value) => Math.round(value * 1e5)).flatMap((n) => [n >>> 24, n >>> 16, n >>> 8, n]);
const P3_POINTS: Chunk = ["cHRM", parts(0.3127, 0.329, 0.68, 0.32, 0.265, 0.69, 0.15, 0.06)];
const SRGB_POINTS: Chunk = ["cHRM", parts(0.3127, 0.329, 0.64, 0.33, 0.3, 0.6, 0.15, 0.06)];
const iCCP = (icc: Uint8Array): Chunk => ["iCCP", bytes("a\0\0", deflateSync(icc))];

function assertConverts(
  chunks: Chunk[],
  matrix: number[][],
  toLight: (level: number) => number,
  maxval: number,
  within: number,
) {
  for (const channels of [3, 4]) {
    const stored = noise(40, 30, channels, maxval);
    stored.data.fill(maxval, 0, channels).fill(0, channels, 2 * channels);
    const { data, warnings } = decodePngSync(pngOf(stored, chunks));
    assertEquals(warnings, []);
    data.forEach((sample, i) => {
      const c = i % channels;
      if (c === 3) return assertEquals(sample, stored.data[i]);
      const light = matrix[c].reduce((sum, factor, k) => sum + factor * toLight(stored.data[i - c + k] / maxval), 0);
      const wanted = maxval * lightToSrgb(Math.min(Math.max(light, 0), 1));
      assert(Math.abs(sample - wanted) <= within, `${chunks[0][0]} ${chunks[0][1]}: ${sample} for ${wanted}`);
    });
    assertEquals(decodePngSync(pngOf(stored, chunks), { profile: false }).data, stored.data);
  }
}

Deno.test("a PNG with other primaries becomes sRGB, and keeps its alpha and its depth", () => {
  assertConverts([["cICP", [12, 13, 0, 1]]], FROM_P3, srgbToLight, 255, 0.8);
  assertConverts([["cICP", [12, 13, 0, 1]]], FROM_P3, srgbToLight, 65535, 1.5);
  assertConverts([["cICP", [12, 8, 0, 1]]], FROM_P3, (level) => level, 65535, 1.5);
  assertConverts([["cICP", [12, 4, 0, 1]]], FROM_P3, (level) => level ** 2.2, 255, 0.8);
  assertConverts([["cICP", [5, 5, 0, 1]]], FROM_PAL, (level) => level ** 2.8, 255, 1);
  for (const code of [1, 6, 14, 15]) assertConverts([["cICP", [9, code, 0, 1]]], FROM_2020, bt709ToLight, 255, 1);
  for (const code of [6, 7]) assertConverts([["cICP", [code, 1, 0, 1]]], FROM_170M, bt709ToLight, 255, 1);
  assertConverts([iCCP(DISPLAY_P3)], FROM_P3, srgbToLight, 255, 1.5);
  assertConverts([P3_POINTS], FROM_P3, srgbToLight, 255, 0.8);
  assertConverts([P3_POINTS, ["gAMA", parts(0.45455)]], FROM_P3, (level) => level ** 2.2, 255, 0.8);
  assertConverts([P3_POINTS, ["gAMA", parts(1 / 1.8)]], FROM_P3, (level) => level ** 1.8, 255, 0.8);
});

const STORED = noise(8, 8, 3, 255);

function warningOfKept(chunks: Chunk[], stored = STORED) {
  const { data, warnings } = readImageSync(pngOf(stored, chunks));
  assertEquals(data, stored.data);
  assertEquals(readImageSync(pngOf(stored, chunks), { profile: false }).warnings, []);
  return warnings.map(({ _tag, message, help }) => `${_tag} ${message} ${help}`).join();
}

Deno.test("sRGB is untouched and has no warning, however a PNG says it", () => {
  const notAdapted = [[0.4124, 0.2126, 0.0193], [0.3576, 0.7152, 0.1192], [0.1805, 0.0722, 0.9505]];
  const ways: Chunk[][] = [
    [SRGB_POINTS, ["gAMA", parts(0.45455)]],
    [["gAMA", parts(0.45)]],
    [["cHRM", new Uint8Array(32)]],
    [["sRGB", [0]], P3_POINTS],
    [["cICP", [1, 13, 0, 1]], iCCP(DISPLAY_P3)],
    [iCCP(profile("old", notAdapted, SRGB_CURVE)), P3_POINTS],
  ];
  for (const chunks of ways) assertEquals(warningOfKept(chunks), "");
});

Deno.test("what differs only in its curve, and what we cannot convert, keeps its samples and gets a warning", () => {
  assertMatch(warningOfKept([SRGB_POINTS, ["gAMA", parts(1)]]), /^ColorSpace.*\["linear", "srgb"\]/);
  assertMatch(warningOfKept([["gAMA", parts(1 / 1.8)]]), /^ColorSpace.*gAMA.*gamma: 1.22/);
  assertMatch(warningOfKept([["cICP", [1, 1, 0, 1]]]), /^ColorSpace.*\["bt709", "srgb"\]/);
  for (const code of [[9, 16, 0, 1], [12, 13, 0, 0], [2, 13, 0, 1]]) {
    assertMatch(warningOfKept([["cICP", code]]), /^ColorSpace.*colour management/);
  }
  assertMatch(warningOfKept([["cHRM", parts(0.3, 0.3, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5)]]), /^ColorSpace.*cHRM/);
});

Deno.test("a gray picture has no use for primaries", () => {
  const gray = noise(8, 8, 2, 255);
  assertEquals(warningOfKept([iCCP(DISPLAY_P3)], gray), "");
  const proPhoto = profile(
    "ProPhoto",
    [[0.7977, 0.288, 0], [0.1352, 0.7119, 0], [0.0313, 0.0001, 0.8249]],
    gammaCurve(1.8),
  );
  assertMatch(warningOfKept([iCCP(proPhoto)], gray), /^ColorSpace/);
});

Deno.test("a JPEG is converted as a PNG is", () => {
  const plain = encodeJpegSync(generate({ width: 16, height: 16 }, (x, y) => [15 * x, 15 * y, 90]));
  const tagged = withSegments(plain, segment(0xe2, "ICC_PROFILE\0", [1, 1], DISPLAY_P3));
  const stored = decodeJpegSync(plain);
  assertEquals(decodeJpegSync(tagged).data, decodePngSync(pngOf(stored, [iCCP(DISPLAY_P3)])).data);
  assertEquals(decodeJpegSync(tagged, { profile: false }).data, stored.data);
});

Deno.test("a curve that is a table goes from its first entry to its last", () => {
  const samples = [0, 128, 255, 255, 64, 0];
  const read = (curve: Uint8Array) =>
    decodePngSync(pngOf(image(2, 3, 255, samples), [iCCP(profile("linear P3", P3_PRIMARIES, curve))])).data;
  const straight = bytes("curv", [0, 0, 0, 0, 0, 0, 0, 3], [0, 0, 0x80, 0, 0xff, 0xff], [0, 0]);
  assertEquals(read(straight), read(gammaCurve(1)));
});
