/** The functions for single formats have the same checks as `convert`. */

import * as Stream from "effect/Stream";
import * as ppm from "../../mod.ts";
import { readImage, readImageSync, writeImageSync } from "../../src/convert/mod.ts";
import { decodeGifSync, encodeGifSync } from "../../src/formats/gif/mod.ts";
import { decodeJpegSync, encodeJpegSync } from "../../src/formats/jpeg/mod.ts";
import { decodePfm, decodePfmSync, encodePfmSync } from "../../src/formats/pfm/mod.ts";
import { decodePngSync, encodePngSync } from "../../src/formats/png/mod.ts";
import { assert, assertEquals, assertMatch } from "../assert.ts";
import { bytes, collect, failure, image, text, thrown } from "../helpers.ts";
import { array } from "./npy/files.ts";

const PICTURE = image(2, 3, 255, [1, 2, 3, 4, 5, 6]);
const floats = (...samples: number[]) => ({
  width: samples.length,
  height: 1,
  channels: 1,
  data: Float32Array.from(samples),
});

const ENCODERS = [ppm.encodeSync, encodePngSync, encodeJpegSync, encodeGifSync];
const DECODERS = {
  ppm: ppm.decodeSync,
  png: decodePngSync,
  jpeg: decodeJpegSync,
  gif: decodeGifSync,
  pfm: decodePfmSync,
};
const FILES = Object.entries(DECODERS).map(([to, decode]) => ({
  decode,
  file: writeImageSync(PICTURE, { to: to as "ppm" }),
}));

function assertRefused(call: () => unknown, words: RegExp) {
  const error = thrown(call);
  assert(error instanceof ppm.InvalidOption, String(error));
  assertMatch(error.message, words);
}

Deno.test("a decoder refuses an unknown option and a wrong value, and can be passed to map", () => {
  for (const { decode, file } of FILES) {
    assertRefused(() => decode(file, { mdoe: "repair" } as never), /did you mean "mode"\?/);
    assertRefused(() => decode(file, { repair: true } as never), /did you mean \{ mode: "repair" \}\?/);
    assertRefused(() => decode(file, { mode: "fix" } as never), /expected strict, lenient or repair/);
    assertRefused(() => decode(file, { limits: { pixels: 1 } } as never), /limits\.pixels/);
    assertRefused(() => decode(file, { gray: true } as never), /the options are mode, /);
    assertEquals([file].map(decode as never), [decode(file)]);
  }
});

Deno.test("an encoder refuses an unknown option, and names the one for the format", () => {
  for (const encode of ENCODERS) assertRefused(() => encode(PICTURE, { maxval: 9 } as never), /no option "maxval"/);
  assertRefused(
    () => ppm.encodeSync(PICTURE, { to: "pgm" } as never),
    /did you mean "format", or the function writeImage/,
  );
  assertRefused(() => ppm.encodeSync(PICTURE, { ascii: true } as never), /did you mean "plain"/);
  assertRefused(() => ppm.encodeSync(PICTURE, { plain: "yes" } as never), /true or false/);
});

Deno.test("every decoder calls onWarning", () => {
  for (const { decode, file } of FILES) {
    const tags: string[] = [];
    decode(bytes(file, "and some words at the end\n"), { onWarning: ({ _tag }) => tags.push(_tag) });
    assertEquals(tags, ["TrailingData"], decode.name);
  }
});

Deno.test("a second PNG or JPEG is not decoded, and gets a warning at its place", () => {
  for (
    const [decode, file] of [[decodePngSync, encodePngSync(PICTURE)], [
      decodeJpegSync,
      encodeJpegSync(PICTURE),
    ]] as const
  ) {
    const { warnings } = decode(bytes(file, file.subarray(0, -3)));
    assertEquals(warnings.map(({ _tag, offset, unread }) => [_tag, offset, unread]), [[
      "TrailingData",
      file.length,
      true,
    ]]);
    assertMatch(warnings[0].help, /readImages/);
  }
});

Deno.test("an encoder says when it clamps floats, and its advice keeps them", async () => {
  const bright = floats(0, 0.5, 2);
  for (const encode of ENCODERS) {
    const warnings: ppm.Warning[] = [];
    encode(floats(0, 1), { onWarning: (warning) => warnings.push(warning) });
    encode(bright, { onWarning: (warning) => warnings.push(warning) });
    assertEquals(warnings.map(({ _tag, remedies }) => [_tag, remedies]), [["ClampedSamples", []]]);
    assertMatch(warnings[0].help, /fromFloats\(image, \{ range: \[0, 2\] \}\)/);
  }
  assertEquals([...ppm.fromFloats(bright, { range: [0, 2] }).data], [0, 64, 255]);

  const frames: number[] = [];
  await collect(
    ppm.encodeImages(Stream.make(floats(1), bright), { onWarning: ({ imageIndex }) => frames.push(imageIndex) }),
  );
  assertEquals(frames, [1]);
});

Deno.test("a PFM keeps its scale factor, until a step changes the samples", () => {
  const scaled = readImageSync(encodePfmSync({ ...floats(1, 2), scale: 4 }));
  const scaleAfter = (options: object) => text(writeImageSync(scaled, { to: "pfm", ...options })).split("\n")[2];
  assertEquals([{}, { mirror: true }, { range: [0, 4] }, { normalize: true }].map(scaleAfter), [
    "-4.0",
    "-4.0",
    "-1.0",
    "-1.0",
  ]);
});

Deno.test("every format has a media type and an extension, also by the name that readImage gives", () => {
  const expected = {
    pnm: ["image/x-portable-anymap", ".pnm"],
    png: ["image/png", ".png"],
    jpeg: ["image/jpeg", ".jpg"],
    gif: ["image/gif", ".gif"],
    pfm: ["image/x-portable-floatmap", ".pfm"],
    npy: ["application/x-npy", ".npy"],
  };
  for (const [to, names] of Object.entries(expected)) {
    const { format } = readImageSync(writeImageSync(PICTURE, { to: to as "pnm" }));
    assertEquals([ppm.mediaType(format), ppm.extension(format)], names);
  }
  assertEquals(["csv", "raw", "jpg"].map(ppm.mediaType), ["text/csv", "application/octet-stream", "image/jpeg"]);
});

Deno.test("a BadHeader names the field as its format does", () => {
  const errors = [
    failure(readImage(array("<c8", "1, 1", new Uint8Array(8)))),
    failure(readImage(array("|u1", "8,", new Uint8Array(8)))),
    failure(decodePfm(bytes("Pf\n1 1\n0\n...."))),
  ];
  assertEquals(errors.map((error) => error._tag === "BadHeader" && error.field), ["type", "shape", "scale"]);
});
