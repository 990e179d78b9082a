/** What lets a program do all that the command does, with no cast. */

import * as Effect from "effect/Effect";
import * as Stream from "effect/Stream";
import { gzipSync } from "node:zlib";
import * as ppm from "../../mod.ts";
import { readImage, readImageSync } from "../../src/convert/mod.ts";
import { parse } from "../../src/parser/mod.ts";
import { magic } from "../../src/netpbm/grammar/mod.ts";
import { encodePfmSync } from "../../src/formats/pfm/mod.ts";
import { decodePng, encodePng, encodePngSync } from "../../src/formats/png/mod.ts";
import { bitmap, flip, invert, normalize, transform, transformRows } from "../../src/transform/mod.ts";
import { assert, assertEquals, assertMatch } from "../assert.ts";
import { bytes, chunked, failure, image, noise, pixels, text, thrown } from "../helpers.ts";

const GRAY = image(2, 1, 100, [20, 30, 40, 70]);
const floats = (...samples: number[]) => ({
  width: samples.length,
  height: 1,
  channels: 1,
  data: Float32Array.from(samples),
});

Deno.test("readImage reads each format, gzipped or not", () => {
  const picture = noise(5, 4, 3, 255);
  const files = {
    netpbm: ppm.encodeSync(picture),
    png: encodePngSync(picture),
    pfm: encodePfmSync(ppm.toFloats(picture)),
  };
  for (const [format, file] of Object.entries(files)) {
    for (const decoded of [readImageSync(file), readImageSync(gzipSync(file))]) {
      assertEquals(decoded.format, format);
      assertEquals(pixels(decoded.maxval === undefined ? ppm.fromFloats(decoded) : decoded), pixels(picture));
    }
  }
  assertEquals(failure(readImage(gzipSync(files.netpbm).subarray(0, 30)))._tag, "BadGzip");
  assertEquals(failure(readImage(bytes()))._tag, "BadMagic");
});

Deno.test("invert, flip and normalize give the same for an image and for its rows", async () => {
  const cases = [[invert, [80, 70, 60, 30]], [flip, [40, 70, 20, 30]], [normalize, [0, 20, 40, 100]]] as const;
  for (const [step, samples] of cases) {
    assertEquals([...Effect.runSync(transform(step)(GRAY)).data], [...samples]);
    const rows = transformRows(step)(ppm.decodeRows(chunked(ppm.encodeSync(GRAY), 1)));
    const events = await Effect.runPromise(Stream.runCollect(rows));
    assertEquals(events.flatMap((event) => event._tag === "Rows" ? [...event.data] : []), [...samples]);
  }
});

Deno.test("flip holds no more than the image limit", async () => {
  const rows = transformRows(flip({ limits: { image: 3 } }))(ppm.decodeRows(chunked(ppm.encodeSync(GRAY), 1)));
  assertEquals((await Effect.runPromise(Effect.flip(Stream.runDrain(rows))))._tag, "LimitExceeded");
});

Deno.test("dithering passes 7/16 of the error to the right", () => {
  // 0.4 is black, 0.4 + 0.175 is white, 0.4 - 0.186 is black.
  assertEquals([...Effect.runSync(transform(bitmap({ dither: true }))(image(3, 1, 10, [4, 4, 4]))).data], [0, 1, 0]);
});

Deno.test("diffImage marks what differs, and allow lets it pass", () => {
  const other = image(2, 1, 100, [20, 31, 40, 70]);
  const red = [...ppm.diffImage(GRAY, other).data].filter((_, i) => i % 3 === 1).map((green) => green === 0);
  assertEquals(red, [false, true, false, false]);
  assertEquals([0, 1].map((allow) => ppm.compare(GRAY, other, { allow }).equal), [false, true]);
});

Deno.test("toRgba, compare and stats take floats", () => {
  assertEquals([...ppm.toRgba(floats(0.2, 7)).data], [51, 51, 51, 255, 255, 255, 255, 255]);
  assertEquals(ppm.compare(floats(2, NaN), floats(5, NaN)).maxDifference, 3);
  const [{ min, max, mean }] = ppm.stats(floats(-1, 4)).channels;
  assertEquals([min, max, mean], [-1, 4, 1.5]);
});

Deno.test("canvas pixels go in, and the chunks of EncodeStream go into a Blob", async () => {
  const frame = { width: 1, height: 1, channels: 3, maxval: 255, data: Uint8ClampedArray.of(65, 66, 67) };
  const chunks = await Array.fromAsync(ReadableStream.from([frame]).pipeThrough(new ppm.EncodeStream()));
  assertEquals(await new Blob(chunks).text(), "P6\n1 1\n255\nABC");
  assertEquals(text(ppm.encodeSync(frame)), "P6\n1 1\n255\nABC");
});

Deno.test("a wrong argument is named", () => {
  const calls = [
    [() => ppm.mediaType("tiff"), /format/],
    [() => ppm.extension("tiff"), /format/],
    [() => Effect.runSync(parse(magic, "P6" as never)), /input|bytes/],
  ] as const;
  for (const [call, name] of calls) {
    const error = thrown(call);
    assert(error instanceof ppm.InvalidOption, String(error));
    assertMatch(error.message, name);
  }
});

Deno.test("a timeout interrupts the reading and writing of a large image, and runSync still finishes it", async () => {
  const large = { width: 4000, height: 6000, channels: 3, maxval: 255, data: new Uint8Array(72e6).fill(200) };
  const [plain, png] = [ppm.encodeSync(large, { plain: true }), encodePngSync(large)];
  const jobs: Effect.Effect<unknown, { _tag: string }>[] = [
    ppm.decode(plain),
    ppm.encode(large, { plain: true }),
    decodePng(png),
    encodePng(large),
    readImage(plain),
  ];
  for (const job of jobs) {
    assertEquals((await Effect.runPromise(Effect.flip(Effect.timeout(job, 1))))._tag, "TimeoutError");
  }
  assertEquals(Effect.runSync(ppm.decode(plain)).data.length, 72e6);
});

Deno.test("gzip with a wrong length is refused", () => {
  const packed = gzipSync("P5 1 1 255 A");
  packed[packed.length - 4]++;
  assertMatch(thrown(() => readImageSync(packed)).message, /incorrect length check/);
});
