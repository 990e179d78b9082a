import * as Effect from "effect/Effect";
import { compare, InvalidOption, toGray, withMaxval } from "../../mod.ts";
import { decodeAnySync } from "../../src/any_format/mod.ts";
import { decodeJpeg, decodeJpegSync, encodeJpeg, encodeJpegSync } from "../../src/jpeg/mod.ts";
import { assert, assertEquals, assertMatch } from "../assert.ts";
import { bytes, failure, noise, seeded, text, thrown } from "../helpers.ts";
import { changed, scene } from "../scenes.ts";
import { withOrientation } from "./files.ts";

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

Deno.test("a damaged JPEG is a typed error, and repair keeps what is there", () => {
  const cut = FILE.subarray(0, -100);
  assertMatch(failure(decodeJpeg(cut)).message, /cut short/);
  const repaired = decodeJpegSync(cut, { mode: "repair" });
  assert(repaired.warnings.length === 1 && compare(repaired, PICTURE).psnr.green > 25);
  assertEquals(decodeJpegSync(bytes(FILE, "more")).warnings[0]._tag, "TrailingData");
  assertMatch(`${Reflect.get(thrown(() => decodeAnySync(FILE)), "help")}`, /ppm\/jpeg/);

  const frame = text(FILE).indexOf("\xff\xc2");
  const claiming = (...fields: number[]) =>
    bytes(FILE.subarray(0, frame + 5), fields, FILE.subarray(frame + 5 + fields.length));
  assertEquals(failure(decodeJpeg(claiming(250, 0, 250, 0)))._tag, "LimitExceeded");
  assertMatch(failure(decodeJpeg(claiming(50, 0, 50, 0), { mode: "repair" })).message, /too little data/);
  assertMatch(failure(decodeJpeg(claiming(0, 32, 0, 48, 4))).message, /CMYK/);

  const random = seeded(1);
  for (let i = 0; i < 300; i++) {
    const mutant = withOrientation(FILE, 6).slice(0, i % 4 === 0 ? random(FILE.length) : undefined);
    mutant[random(mutant.length + 1)] = random(256);
    Effect.runSync(Effect.result(decodeJpeg(mutant, { mode: i % 2 ? "repair" : "lenient", limits: { image: 1e6 } })));
  }
  assertEquals(decodeJpegSync(FILE).width, 48);
});

Deno.test("tiny, thin and noisy pictures are written, though their files are larger than their samples", () => {
  for (const [width, height] of [[1, 1], [9, 2], [1, 3000], [3000, 1], [17, 15], [300, 230]]) {
    for (const channels of [1, 3]) {
      for (const quality of [50, 90, 100]) {
        const picture = noise(width, height, channels, 1);
        const decoded = decodeJpegSync(encodeJpegSync(picture, { quality }));
        assert(compare(picture, decoded, { tolerance: quality === 100 ? 5 : 255 }).equal);
      }
    }
  }
});
