import { deflateSync } from "node:zlib";
import { compare, InvalidOption, toGray, withMaxval } from "../../../mod.ts";
import { decodeSync } from "../../../mod.ts";
import { readImageSync } from "../../../src/convert/mod.ts";
import { decodeJpegSync, encodeJpeg, encodeJpegSync } from "../../../src/formats/jpeg/mod.ts";
import { assert, assertEquals, assertMatch } from "../../assert.ts";
import { bytes, failure, noise, text, thrown } from "../../helpers.ts";
import { header, png } from "../png/files.ts";
import { DISPLAY_P3, gammaCurve, P3_PRIMARIES, profile, SRGB_CURVE, SRGB_PRIMARIES } from "../../profiles.ts";
import { changed, scene } from "../../scenes.ts";
import { offsetsOf, overwritten, segment, withOrientation, withSegments } from "./files.ts";

const PICTURE = scene(1, 48, 32);
const FILE = encodeJpegSync(PICTURE);

Deno.test("a JPEG keeps the picture, gray stays gray, and a lower quality is smaller", () => {
  for (const each of [PICTURE, toGray(PICTURE), withMaxval(PICTURE, 4095)]) {
    const decoded = decodeJpegSync(encodeJpegSync(each));
    assertEquals(decoded.channels, each.channels);
    assert(Math.min(...Object.values(compare(each, decoded).psnr)) > 28);
  }
  assert(encodeJpegSync(PICTURE, { quality: 30 }).length < FILE.length);
  assert(thrown(() => encodeJpegSync(PICTURE, { quality: 0 })) instanceof InvalidOption);
});

Deno.test("each EXIF orientation is applied", () => {
  const stored = decodeJpegSync(FILE);
  // Where the standard says that the stored row 0 and column 0 belong.
  const sources = (
    x: number,
    y: number,
  ) => [[x, y], [47 - x, y], [47 - x, 31 - y], [x, 31 - y], [y, x], [y, 31 - x], [47 - y, 31 - x], [47 - y, x]];
  for (let orientation = 1; orientation <= 8; orientation++) {
    const size = orientation < 5 ? { width: 48, height: 32 } : { width: 32, height: 48 };
    const upright = changed(
      stored,
      (at, x, y) => at(sources(x, y)[orientation - 1][0], sources(x, y)[orientation - 1][1]),
      size,
    );
    assert(compare(decodeJpegSync(withOrientation(FILE, orientation)), upright).equal, `${orientation}`);
  }
});

Deno.test("what JPEG cannot hold is refused", () => {
  assertMatch(failure(encodeJpeg(noise(1, 1, 4, 255))).message, /alpha/);
  assertMatch(failure(encodeJpeg(noise(65501, 1, 1, 255))).message, /at most 65500/);
});

Deno.test("decode sends a JPEG to its entry point", () => {
  assertMatch(`${Reflect.get(thrown(() => decodeSync(FILE)), "help")}`, /ppm\/jpeg/);
});

Deno.test("tiny, thin, noisy and very long pictures are written, as baseline files", () => {
  for (const [width, height] of [[1, 1], [9, 2], [1, 3000], [17, 15], [300, 230], [65497, 1], [1, 65500]]) {
    for (const channels of [1, 3]) {
      const picture = noise(width, height, channels, 1);
      const file = encodeJpegSync(picture, { quality: 100 });
      assert(compare(picture, decodeJpegSync(file), { tolerance: 5 }).equal);
      assertEquals([offsetsOf(file, 0xc0).length, offsetsOf(file, 0xda).length], [1, 1]);
    }
  }
});

Deno.test("the density is written and read as JFIF has it, and turns with the picture", () => {
  const fields = (resolution: object) => [...encodeJpegSync({ ...PICTURE, ...resolution }).subarray(13, 18)];
  assertEquals(fields({}), [0, 0, 1, 0, 1]);
  assertEquals(fields({ dpi: 300 }), [1, 1, 44, 1, 44]);
  assertEquals(fields({ dpi: 254 }), [1, 0, 254, 0, 254]);
  assertEquals(fields({ dpi: 299.72 }), [2, 0, 118, 0, 118]);
  assertEquals(fields({ dpiXY: [204, 98] }), [1, 0, 204, 0, 98]);
  assertEquals(fields({ dpi: 1e6 }), fields({}));

  const read = (file: Uint8Array) => [decodeJpegSync(file).dpi, decodeJpegSync(file).dpiXY];
  const fax = overwritten(FILE, 13, [1, 0, 204, 0, 98]);
  assertEquals(read(FILE), [undefined, undefined]);
  assertEquals(read(overwritten(FILE, 13, [2, 0, 118, 0, 118])), [299.72, undefined]);
  assertEquals(read(fax), [undefined, [204, 98]]);
  assertEquals(read(withOrientation(fax, 6)), [undefined, [98, 204]]);
});

Deno.test("a profile that is neither sRGB nor converted gets a warning in a JPEG and in a PNG, whatever its name is", () => {
  const cases = [
    [DISPLAY_P3, /^$/],
    [bytes(text(DISPLAY_P3).replace("rTRC", "A2B0")), /"Display P3".*colour management/],
    [profile("sRGB", P3_PRIMARIES.with(0, [9, 0, 0]), SRGB_CURVE), /not sRGB/],
    [profile("Old Mac", SRGB_PRIMARIES, gammaCurve(1.8)), /colour management/],
    [profile("sRGB linear", SRGB_PRIMARIES, gammaCurve(1)), /transfer: \["linear", "srgb"\]/],
    [profile("c2", SRGB_PRIMARIES, SRGB_CURVE), /^$/],
    [profile("Screen", SRGB_PRIMARIES, gammaCurve(2.2)), /^$/],
    [bytes("no profile"), /^$/],
  ] as const;
  for (const [icc, words] of cases) {
    // The parts of a profile may come in any order.
    const parts = [[2, icc.subarray(150)], [1, icc.subarray(0, 150)]] as const;
    const jpeg = withSegments(
      FILE,
      ...parts.map(([number, part]) => segment(0xe2, "ICC_PROFILE\0", [number, 2], part)),
    );
    const iCCP = bytes("a name\0\0", deflateSync(icc));
    const file = png(header(1, 1, 2), ["iCCP", iCCP], ["IDAT", deflateSync(bytes([0, 1, 2, 3]))], ["IEND", []]);
    for (const { warnings } of [decodeJpegSync(jpeg), readImageSync(file)]) {
      assert(warnings.every(({ _tag }) => _tag === "ColorSpace"));
      assertMatch(warnings.map(({ message, help }) => `${message} ${help}`).join(), words);
    }
  }
});
