/** JPEG as cameras and other programs write it, correct and damaged. */

import { encodeJpeg } from "@jimp/jpeg-js";
import * as Effect from "effect/Effect";
import { compare, decodeSync, type Image } from "../../../mod.ts";
import { fromIterable } from "../../../src/bytes/source.ts";
import { assembleAll } from "../../../src/image/assemble.ts";
import { decodeJpegEvents } from "../../../src/formats/jpeg/decoder.ts";
import { decodeJpeg, decodeJpegSync, encodeJpegSync } from "../../../src/formats/jpeg/mod.ts";
import { listenTo } from "../../../src/image/notes.ts";
import { assert, assertEquals, assertMatch } from "../../assert.ts";
import { bytes, failure, fixture, noise, pixels, split } from "../../helpers.ts";
import {
  CAMERA,
  dataOffset,
  MOTION_PHOTO,
  offsetsOf,
  overwritten,
  PICTURE_LIST,
  segment,
  VIDEO,
  withoutSegments,
  withSegments,
} from "./files.ts";

const HUFFMAN = ["progressive", "restarts", "one-scan-for-each-channel", "cmyk", "twelve-bits"];
const END = [0xff, 0xd9];

const jpeg = (name: string) => fixture(`jpeg/${name}.jpg`);
const byDjpeg = (name: string) => decodeSync(fixture(`jpeg/${name}.ppm`));
const tags = ({ warnings }: { warnings: readonly { _tag: string }[] }) => warnings.map(({ _tag }) => _tag);

const PHOTO = fixture("everyday/photos/odd-scan-header.jpg");
const [FRAME] = offsetsOf(PHOTO, 0xc0);

function assertReads(file: Uint8Array, expected: Image, warnings: string[] = []) {
  const image = decodeJpegSync(file);
  assertEquals([pixels(image), tags(image)], [pixels(expected), warnings]);
}

/** It is an error, and the repair that the error offers works. */
function repaired(file: Uint8Array, words = /damaged/) {
  const { message, help } = failure(decodeJpeg(file));
  assertMatch(message, words);
  assertMatch(help, /repair/);
  const image = decodeJpegSync(file, { mode: "repair" });
  assert(tags(image).includes("PaddedRaster"));
  return image;
}

Deno.test("each kind of JPEG gives the samples of djpeg", () => {
  for (const name of [...HUFFMAN, "arithmetic-with-a-white-end"]) {
    assertReads(jpeg(name), byDjpeg(name), name === "twelve-bits" ? ["ReducedDepth"] : []);
  }
});

Deno.test("JPEG-LS and lossless JPEG are named, and not called damaged", () => {
  assertMatch(failure(decodeJpeg(fixture("jpeg/jpeg-ls.jls"))).message, /^this is JPEG-LS/);
  assertMatch(failure(decodeJpeg(fixture("jpeg/lossless.ljpg"), { mode: "repair" })).message, /^this is lossless JPEG/);
});

Deno.test("padding and harmless oddities change nothing", () => {
  for (const name of ["progressive", "restarts"]) {
    const file = jpeg(name);
    const places = [0xdb, 0xc4, 0xda, 0xd1, 0xd9].flatMap((marker) => offsetsOf(file, marker));
    for (const at of places) {
      for (const padding of ["\0", "\xff\xff", "\0".repeat(40), " ".repeat(40), name === "restarts" ? "junk" : ""]) {
        assertReads(bytes(file.subarray(0, at), padding, file.subarray(at)), byDjpeg(name));
      }
    }
    assertReads(withSegments(file, segment(0xf3, "a reserved marker")), byDjpeg(name));
    assertReads(bytes(file.subarray(0, -2), [0xff, 0xd7], END, "\0\xff\r\n"), byDjpeg(name));
    assertReads(file.subarray(0, -2), byDjpeg(name), ["MissingEnd"]);
  }
});

Deno.test("a webcam may leave out the Huffman tables, and a writer may give every component one id", () => {
  assertReads(withoutSegments(PHOTO, 0xc4), decodeJpegSync(PHOTO));
  const sameIds = PHOTO.slice();
  for (let i = 0; i < 3; i++) sameIds[FRAME + 10 + 3 * i] = sameIds[offsetsOf(PHOTO, 0xda)[0] + 5 + 2 * i] = 0;
  assertReads(sameIds, decodeJpegSync(PHOTO));
});

Deno.test("a height that comes at the end is used, also for the limit", () => {
  for (const height of [0, 255]) {
    const file = bytes(overwritten(PHOTO, FRAME + 5, [height, height]).subarray(0, -2), segment(0xdc, [0, 32]), END);
    assertEquals(pixels(decodeJpegSync(file, { limits: { image: 56 * 32 * 3 } })), pixels(decodeJpegSync(PHOTO)));
    assertEquals(failure(decodeJpeg(file, { limits: { image: 56 * 32 * 3 - 1 } }))._tag, "LimitExceeded");
  }
});

Deno.test("a file that is cut anywhere in its pixels is an error, and repair reads it", () => {
  for (const name of HUFFMAN) {
    const file = jpeg(name);
    for (let length = dataOffset(file) + 1; length < file.length - 2; length += 3) {
      repaired(file.subarray(0, length), /cut short/);
    }
  }
  repaired(jpeg("arithmetic-with-a-white-end").subarray(0, -40), /cut short/);
});

Deno.test("repair keeps what is there, and a channel that is missing gives no false colour", () => {
  const top = ({ data }: Image) => data.subarray(0, 14 * 56 * 3);
  assertEquals(top(repaired(PHOTO.subarray(0, -60))), top(decodeJpegSync(PHOTO)));
  assert(compare(repaired(jpeg("progressive").subarray(0, -60)), byDjpeg("progressive")).psnr.green > 30);

  const file = jpeg("one-scan-for-each-channel");
  const { data } = repaired(bytes(file.subarray(0, offsetsOf(file, 0xda)[1]), END), /channel is missing/);
  const [red, green, blue] = data.subarray(-3);
  assertEquals([red, blue], [green, green]);
});

Deno.test("codes that are missing, left over or replaced by zeros are damage, whatever the header has", () => {
  const picture = { width: 64, height: 64, data: bytes(noise(64, 64, 3, 255).data) };
  for (const progressive of [false, true]) {
    const sound = encodeJpeg(picture, { progressive, quality: 95 });
    const file = bytes(sound.subarray(0, 20), "odd", sound.subarray(20));
    assertReads(file, decodeJpegSync(sound));
    const middle = (offsetsOf(file, 0xda).at(-1)! + file.length) >> 1;
    repaired(bytes(file.subarray(0, middle), END));
    repaired(bytes(file.subarray(0, -2), file.subarray(middle)), /does not end where/);
    repaired(bytes(file.subarray(0, middle), new Uint8Array(9000), END));
    repaired(overwritten(file, middle, [0xff, 0xc4, 0, 19]));
  }
  const arithmetic = fixture("everyday/photos/arithmetic.jpg");
  repaired(bytes(arithmetic.subarray(0, -2), arithmetic.subarray(-100)), /does not end where/);
});

Deno.test("a restart interval or a scan that is lost is damage", () => {
  const restarts = jpeg("restarts");
  const [[first], [second]] = [offsetsOf(restarts, 0xd0), offsetsOf(restarts, 0xd1)];
  repaired(bytes(restarts.subarray(0, first), restarts.subarray(second)), /restart marker/);
  const file = jpeg("progressive");
  const scans = offsetsOf(file, 0xda);
  const tables = offsetsOf(file, 0xc4).find((at) => at > scans[1]);
  repaired(bytes(file.subarray(0, scans[1]), file.subarray(tables)), /scan is missing/);
  repaired(overwritten(file, scans.at(-1)!, [7]), /scan should start/);
  // A writer may leave out the last bits on purpose.
  assertEquals(decodeJpegSync(bytes(file.subarray(0, scans.at(-1)), END)).warnings, []);
});

Deno.test("a small file cannot ask for much time or memory", () => {
  assertEquals(failure(decodeJpeg(overwritten(PHOTO, FRAME + 5, [250, 0, 250, 0])))._tag, "LimitExceeded");
  const large = overwritten(PHOTO, FRAME + 5, [50, 0, 50, 0]);
  assertMatch(failure(decodeJpeg(large, { mode: "repair" })).message, /too little data/);
  const file = jpeg("progressive");
  const lastScan = file.subarray(offsetsOf(file, 0xda).at(-1), -2);
  const scans = bytes(file.subarray(0, -2), ...Array(91).fill(lastScan), END);
  assertMatch(failure(decodeJpeg(scans, { mode: "repair" })).message, /over 100 scans/);
  const empty = withSegments(PHOTO, ...Array(9000).fill(segment(0xfe)));
  assertEquals(failure(decodeJpeg(empty, { limits: { image: 1e5 } }))._tag, "LimitExceeded");
});

Deno.test("what a camera attaches is no frame and gets no warning, but another JPEG is a frame", () => {
  const small = encodeJpegSync(noise(8, 8, 1, 255));
  const phone = bytes(withSegments(PHOTO, CAMERA, PICTURE_LIST), small);
  const camera = withSegments(PHOTO, CAMERA);
  const cases: [Uint8Array, number[], string[]][] = [
    [phone, [56], []],
    [bytes(phone, "\0\0", small, VIDEO), [56], []],
    [bytes(withSegments(PHOTO, MOTION_PHOTO), small, "a maker's own data"), [56], []],
    [bytes(PHOTO, VIDEO), [56], []],
    [bytes(camera, small), [56], []],
    [bytes(camera, "a maker's own data"), [56], []],
    [bytes(PHOTO, small, "\0\0\xff\n", PHOTO), [56, 8, 56], []],
    [bytes(phone, phone), [56, 56], []],
    [bytes(camera, camera), [56, 56], []],
    [bytes(PHOTO, "more"), [56], ["TrailingData"]],
    [bytes(PHOTO, PHOTO, PHOTO.subarray(0, 99)), [56, 56], ["TrailingData"]],
  ];
  for (const [index, [file, widths, warnings]] of cases.entries()) {
    const frames = Effect.runSync(assembleAll(listenTo(decodeJpegEvents(fromIterable(split(file, [1, 2, 50])), {}))));
    assertEquals([frames.map(({ width }) => width), frames.flatMap(tags)], [widths, warnings], `case ${index}`);
    assertEquals(tags(decodeJpegSync(file)), widths.length > 1 ? ["TrailingData"] : warnings, `case ${index}`);
  }
});

Deno.test("a frame that is cut short does not take the next one with it", () => {
  const file = bytes(PHOTO, PHOTO.subarray(0, -90), PHOTO);
  assertEquals(failure(assembleAll(listenTo(decodeJpegEvents(file, {})))).imageIndex, 1);
  const frames = Effect.runSync(assembleAll(listenTo(decodeJpegEvents(file, { mode: "repair" }))));
  assertEquals(frames.map(tags), [[], ["PaddedRaster"], []]);
});
