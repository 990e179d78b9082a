import * as Effect from "effect/Effect";
import {
  decode,
  decodeAll,
  decodeHeader,
  decodeSync,
  extension,
  InvalidOption,
  mediaType,
  sniff,
  TruncatedRaster,
} from "../../mod.ts";
import { assert, assertEquals } from "../assert.ts";
import { bytes, failure, thrown, utf16 } from "../helpers.ts";

Deno.test("decode gives plain data that structuredClone keeps", () => {
  const decoded = decodeSync(bytes("P6\n# one\n#two\n1 1\n300\n", [1, 44, 0, 2, 0, 3], "junk"));
  assertEquals(structuredClone(decoded), decoded);
  const { warnings, ...rest } = decoded;
  assertEquals(warnings.map(({ _tag }) => _tag), ["TrailingData"]);
  const data = Uint16Array.of(300, 2, 3);
  assertEquals(rest, { magic: "P6", width: 1, height: 1, channels: 3, maxval: 300, comments: ["one", "two"], data });
});

Deno.test("repair never writes to its input", () => {
  const bright = bytes("P5 2 1 100\n", [7, 200]);
  assertEquals([...decodeSync(bright, { mode: "repair" }).data], [7, 100]);
  assertEquals(bright.at(-1), 200);
});

Deno.test("decode takes an ArrayBuffer, and a view at an odd offset", () => {
  const file = bytes("P5 1 1 65535\n", [0x12, 0x34]);
  assertEquals(decodeSync(file.buffer).data[0], 0x1234);
  assertEquals(decodeSync(bytes("x", file).subarray(1)).data[0], 0x1234);
});

Deno.test("decode stops after the first image, and decodeAll does not", () => {
  const file = bytes("P5 1 1 255\nAP5 2 1 255\nB");
  assertEquals(decodeSync(file).data[0], 65);
  assertEquals(failure(decodeAll(file)).imageIndex, 1);
});

Deno.test("frames with the same header do not share it", () => {
  const frames = Effect.runSync(decodeAll(bytes("P5\n# c\n1 1\n255\nA".repeat(3))));
  assertEquals(frames.map(({ comments }) => comments), [["c"], ["c"], ["c"]]);
  assertEquals(new Set(frames.map(({ comments }) => comments)).size, 3);
});

Deno.test("decodeHeader needs no raster, and minds no size", () => {
  const { width, height, tupleType } = Effect.runSync(
    decodeHeader(bytes("P7\nWIDTH 900000000\nHEIGHT 2\nDEPTH 4\nMAXVAL 9\nTUPLTYPE A\nTUPLTYPE B\nENDHDR\n")),
  );
  assertEquals([width, height, tupleType], [900_000_000, 2, "A B"]);
});

Deno.test("plain samples may have any length", () => {
  const zeros = "0".repeat(100_000);
  assertEquals([...decodeSync(bytes(`P2 2 1 255 ${zeros}17 ${zeros}\n`), { mode: "strict" }).data], [17, 0]);
  assertEquals(failure(decode(bytes(`P2 1 1 255 1${zeros}\n`)))._tag, "SampleOutOfRange");
});

Deno.test("comments that are not UTF-8 are read as Latin-1", () => {
  assertEquals(decodeSync(bytes("P5\n# caf\xe9\n# caf\xc3\xa9\n1 1 255\nA")).comments, ["café", "café"]);
});

Deno.test("repair gives one warning a kind, with a count and the first place", () => {
  const { data, warnings } = decodeSync(bytes("P2 9 1 255\n1 300 -4 nan 2.5 inf NaN\n"), { mode: "repair" });
  assertEquals([...data], [1, 255, 0, 0, 3, 255, 0, 0, 0]);
  assertEquals(warnings.map(({ _tag, count, pixel }) => [_tag, count, pixel?.x]), [
    ["ClampedSamples", 2, 1],
    ["NanSamples", 2, 3],
    ["RoundedSamples", 1, 4],
    ["InfiniteSamples", 1, 5],
    ["PaddedRaster", 2, 7],
  ]);
});

Deno.test("strict mode warns of a line over 70 characters, and of none at 70", () => {
  const tags = (length: number) =>
    decodeSync(bytes(`P2 1 1 9\n${"1".padStart(length)}\n`), { mode: "strict" }).warnings.map(({ _tag }) => _tag);
  assertEquals([tags(70), tags(71)], [[], ["LongLine"]]);
});

Deno.test("decodeSync throws the error classes themselves, and refuses a bad option", () => {
  assert(thrown(() => decodeSync(bytes("P6 1 1 255\n"))) instanceof TruncatedRaster);
  assert(thrown(() => decodeSync(bytes("P5 1 1 255\nA"), { limits: { row: NaN } })) instanceof InvalidOption);
  assert(thrown(() => decodeSync(bytes("P5 1 1 255\nA"), JSON.parse('{"mode":"Strict"}'))) instanceof InvalidOption);
});

Deno.test("sniff sees through what lenient mode allows, and no further", () => {
  const inputs = [
    bytes("P6\n"),
    bytes("\xef\xbb\xbf# c\np3 "),
    utf16("\ufeffP1\n"),
    bytes("P8\n"),
    bytes("P3D"),
    bytes(""),
  ];
  assertEquals(inputs.map(sniff), ["P6", "P3", "P1", undefined, undefined, undefined]);
});

Deno.test("mediaType and extension take a format or a magic number", () => {
  assertEquals([mediaType("P4"), mediaType("pgm")], ["image/x-portable-bitmap", "image/x-portable-graymap"]);
  assertEquals([extension("P3"), extension("P7"), extension("pnm")], [".ppm", ".pam", ".pnm"]);
});
