import * as Effect from "effect/Effect";
import { deflateSync } from "node:zlib";
import { decodeRows, encodeSync, generate } from "../../../mod.ts";
import { decodePng, encodePng, encodePngRows } from "../../../src/formats/png/mod.ts";
import { assert, assertEquals, assertMatch } from "../../assert.ts";
import { bytes, chunked, collect, failure, fixture, image, noise, pixels, seeded, text } from "../../helpers.ts";
import { header, png } from "./files.ts";

function throughPng(picture: Parameters<typeof encodePng>[0]) {
  return Effect.runSync(Effect.flatMap(encodePng(picture), decodePng));
}

Deno.test("encodePng picks depth and colour type, and writes no gamma", () => {
  const kinds = [[1, 1, 1, 0], [1, 15, 8, 0], [2, 1, 8, 4], [3, 255, 8, 2], [3, 256, 16, 2], [4, 65535, 16, 6]];
  for (const [channels, maxval, depth, colorType] of kinds) {
    const file = Effect.runSync(encodePng(noise(3, 2, channels, maxval)));
    assertEquals([file[24], file[25]], [depth, colorType]);
    assert(!/gAMA|sRGB|tIME/.test(text(file)));
  }
});

Deno.test("encodePng scales other maxvals with rounding", () => {
  assertEquals([...throughPng(image(3, 1, 100, [1, 50, 100])).data], [3, 128, 255]);
  assertEquals([...throughPng(image(3, 1, 1000, [1, 500, 1000])).data], [66, 32768, 65535]);
});

Deno.test("encodePngRows gives the bytes of encodePng, across several blocks of both kinds", async () => {
  const random = seeded(1);
  const picture = generate(
    { width: 1001, height: 900 },
    (x, y) => y < 450 ? [x % 256, y % 256, (x ^ y) % 256] : random(256),
  );
  const file = Effect.runSync(encodePng(picture));
  assertEquals(bytes(...await collect(encodePngRows(decodeRows(chunked(encodeSync(picture), 70_001))))), file);
  assertEquals(Effect.runSync(decodePng(file)).data, picture.data);
});

Deno.test("comments pass through PNG, in any script", () => {
  for (const comments of [["one", "two"], ["грань ☃"]]) {
    assertEquals(throughPng(image(1, 1, 255, [0], { comments })).comments, comments);
  }
});

Deno.test("decodePng checks the size before it inflates", () => {
  assertEquals(failure(decodePng(png(header(60000, 60000), ["IDAT", [1]], ["IEND", []])))._tag, "LimitExceeded");
});

Deno.test("decodePng refuses image data that is too short, too long or undefined", () => {
  const faults = [
    png(header(2, 2), ["IDAT", deflateSync(bytes([0, 1, 2]))], ["IEND", []]),
    png(header(2, 2, 0, 1), ["IDAT", deflateSync(new Uint8Array(1e7))], ["IEND", []]),
    png(header(1, 1), ["IDAT", deflateSync(bytes([9, 1]))], ["IEND", []]),
    png(header(1, 1), ["IDAT", deflateSync(bytes([0, 1])).with(-1, 99)], ["IEND", []]),
    png(header(1, 1, 3), ["IDAT", deflateSync(bytes([0, 0]))], ["IEND", []]),
    png(header(1, 1), ["IEND", []]),
  ];
  for (const file of faults) assertMatch(failure(decodePng(file)).message, /^the PNG is damaged/);
});

Deno.test("every cut and every flipped byte of a PNG is a typed error, or in an ancillary chunk a warning", () => {
  const file = fixture("written/netpbm-4x255-palette.png");
  for (let at = 0; at < file.length; at++) {
    // The last 16 bytes are the CRC of the image data and the IEND chunk. Before them, the Adler sum has checked every pixel.
    const cut = decodePng(file.subarray(0, at));
    if (at < file.length - 16) assertEquals(failure(cut)._tag, "BadPng");
    else assertEquals(Effect.runSync(cut).warnings.map(({ _tag }) => _tag), ["PngEnd"]);
    const found = Effect.match(decodePng(file.with(at, file[at] ^ 0x40)), {
      onFailure: ({ _tag }) => _tag,
      onSuccess: ({ warnings }) => warnings[0]?._tag,
    });
    assertMatch(Effect.runSync(found), /BadPng|LimitExceeded|IgnoredChunk|TrailingData|PngEnd/);
  }
});

Deno.test("decodePng warns of what it leaves unread", () => {
  const file = png(header(1, 1), ["acTL", [0, 0, 0, 2, 0, 0, 0, 0]], ["IDAT", deflateSync(bytes([0, 7]))], [
    "IEND",
    [],
  ]);
  const decoded = Effect.runSync(decodePng(bytes(file, "more")));
  assertEquals(pixels(decoded).samples, [7]);
  assertEquals(decoded.warnings.map(({ _tag }) => _tag), ["AnimatedPng", "TrailingData"]);
});

Deno.test("a maxval of 2^n - 1 comes back through sBIT, and only when asked", () => {
  for (const [channels, maxval] of [[1, 3], [3, 1], [3, 31], [2, 511], [1, 1023], [4, 4095]]) {
    const picture = noise(50, 50, channels, maxval);
    const file = Effect.runSync(encodePng(picture));
    assertEquals(pixels(Effect.runSync(decodePng(file, { significantBits: true }))), pixels(picture));
    assertEquals(Effect.runSync(decodePng(file)).maxval, maxval > 255 ? 65535 : 255);
  }
  assert(!text(Effect.runSync(encodePng(noise(2, 2, 1, 1000)))).includes("sBIT"));
});

Deno.test("a comment over the header limit is LimitExceeded, compressed or not", () => {
  const long = "x".repeat(5000);
  const texts: [string, Uint8Array][] = [["tEXt", bytes("Comment\0", long)], [
    "zTXt",
    bytes("Comment\0\0", deflateSync(long)),
  ]];
  for (const comment of texts) {
    const file = png(header(1, 1), ["IDAT", deflateSync(bytes([0, 7]))], comment, ["IEND", []]);
    assertEquals(failure(decodePng(file, { limits: { header: 4000 } }))._tag, "LimitExceeded");
    assertEquals(Effect.runSync(decodePng(file)).comments, [long]);
  }
});
