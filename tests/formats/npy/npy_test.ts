import * as Stream from "effect/Stream";
import { decode } from "../../../mod.ts";
import {
  convertChunks,
  convertSync,
  readImage,
  readImagesSync,
  readImageSync,
  writeImageSync,
} from "../../../src/convert/mod.ts";
import { assertEquals, assertMatch } from "../../assert.ts";
import { cliTest } from "../../cli/harness.ts";
import { bytes, chunked, collect, failure, image, text } from "../../helpers.ts";
import { array, npy } from "./files.ts";

function read(file: Uint8Array, options = {}) {
  const { maxval, data } = readImageSync(file, options);
  return [maxval, ...data];
}

Deno.test("npy: other integers take the smallest maxval that holds them, or else become floats", () => {
  assertEquals(read(array("<i4", "1, 2", Int32Array.of(0, 255))), [255, 0, 255]);
  assertEquals(read(array("<i4", "1, 2", Int32Array.of(256, 1))), [65535, 256, 1]);
  assertEquals(read(array("<u4", "1, 2", Uint32Array.of(65536, 1))), [undefined, 65536, 1]);
  assertEquals(read(array("|i1", "1, 2", Int8Array.of(5, -1))), [undefined, 5, -1]);
  assertEquals(read(array("<i8", "1, 2", BigInt64Array.of(-3n, 2n ** 40n))), [undefined, -3, 2 ** 40]);
});

Deno.test("npy: big-endian integers of 64 bits have their high half first", () => {
  const elements = bytes([255, 255, 255, 255, 255, 255, 255, 253], [0, 0, 1, 0, 0, 0, 0, 0], [0, 0, 0, 0, 0, 0, 1, 2]);
  assertEquals(read(array(">i8", "1, 3", elements)), [undefined, -3, 2 ** 40, 258]);
  assertEquals(read(array(">u8", "1, 2", elements.slice(8))), [undefined, 2 ** 40, 258]);
});

Deno.test("npy: the shape that is written has the height first", () => {
  const shapeOf = (channels: number) =>
    /'shape': (\(.*\))/.exec(
      text(writeImageSync(image(3, channels, 255, Array(6 * channels).fill(1)), { to: "npy" })),
    )![1];
  assertEquals([shapeOf(1), shapeOf(4)], ["(2, 3)", "(2, 3, 4)"]);
});

Deno.test("npy: a value in the last batch decides the scale of the first", () => {
  for (const [last, maxval] of [[9, 255], [300, 65535], [-1, undefined]]) {
    const values = new Int16Array(400_000).fill(7).fill(last!, -1);
    const { data, ...header } = readImageSync(array("<i2", "1000, 400", values));
    assertEquals([header.maxval, data[0], data.at(-2), data.at(-1)], [maxval, 7, 7, last]);
  }
});

Deno.test("npy: in Fortran order the first index changes fastest, through every batch", () => {
  const { data } = readImageSync(array("<f4", "1000, 200, 2", Float32Array.from({ length: 4e5 }, (_, i) => i), true));
  assertEquals([...data.subarray(0, 3), data.at(-2)], [0, 200_000, 1000, 199_999]);
});

Deno.test("npy: every version, any order of keys, and the spelling of other writers", () => {
  for (const version of [1, 2, 3]) {
    const file = npy('{"shape":(1L,2L,),"descr":"<u1","fortran_order":False}   ', [3, 4], version);
    assertEquals(read(file), [255, 3, 4]);
  }
  assertMatch(failure(readImage(npy("{}", [], 4))).message, /version 4\.0/);
});

Deno.test("npy: a header is never run, and a wrong one is a BadHeader that says what to do", () => {
  const header = (type: string, shape: string) => npy(`{'descr': ${type}, 'fortran_order': False, 'shape': ${shape}}`);
  const cases: [Uint8Array, RegExp][] = [
    [header("'|u1'", "(1+1, 2)"), /numpy\.save/],
    [header("__import__('os').name", "(1, 2)"), /numpy\.save/],
    [header("[".repeat(9000), "(1, 2)"), /numpy\.save/],
    [header("[('x', '<f4'), ('y', '<f4', (2,))]", "(1, 2)"), /one field/],
    [header("'<c8'", "(1, 2)"), /numpy\.abs/],
    [header("'<U3'", "(1, 2)"), /astype/],
    [header("'|u1'", "()"), /reshape/],
    [header("'|u1'", "(0, 5)"), /empty/],
    [header("'|u1'", "(9, 8, 7)"), /array\[0\]/],
    [header("'|u1'", "(1, 1, 3, 8, 8)"), /array\[0, 0\]\.transpose\(1, 2, 0\)/],
    [header("'|u1'", "(1, 2)").subarray(0, 20), /numpy\.save/],
  ];
  for (const [file, help] of cases) {
    const error = failure(readImage(file));
    assertEquals(error._tag, "BadHeader");
    assertMatch(String(Reflect.get(error, "help")), help);
  }
});

Deno.test("npy: a huge shape or header length fails at once, in a stream too", async () => {
  const tagOf = (file: Uint8Array, options = {}) =>
    collect(Stream.make(file).pipe(convertChunks({ to: "pam", ...options }))).catch(({ _tag }) => _tag);
  const one = new Uint8Array(8);
  assertEquals(await tagOf(array("<f8", "999999999999, 9", one)), "TruncatedRaster");
  assertEquals(await tagOf(array("<i8", "999999999999, 9", one), { mode: "repair" }), "LimitExceeded");
  assertEquals(await tagOf(array("<f8", "999999999999, 9", one, true)), "LimitExceeded");
  assertEquals(await tagOf(array("|u1", "9, 999999999999", one)), "LimitExceeded");
  assertEquals(await tagOf(bytes("\x93NUMPY\x02\0\xff\xff\xff\xff{")), "LimitExceeded");
});

Deno.test("npy: rows come before the input ends", async () => {
  const file = array("<f4", "2000, 500", new Float32Array(1e6));
  const endless = Stream.concat(chunked(file.subarray(0, 3e6), 65536), Stream.never);
  assertEquals((await collect(endless.pipe(convertChunks({ to: "raw" }), Stream.take(2)))).length, 2);
});

Deno.test("npy: repair pads with 0, arrays in a row are frames, and other data after one gets a warning", () => {
  const file = array("|u1", "2, 2", Uint8Array.of(1, 2, 3, 4), true);
  assertEquals(read(file.subarray(0, -1), { mode: "repair" }), [255, 1, 3, 2, 0]);
  const images = readImagesSync(bytes(file, file, array("<i2", "1, 1", Int16Array.of(900)), "junk"));
  assertEquals(images.map(({ maxval, warnings }) => [maxval, warnings.map(({ _tag }) => _tag)]), [
    [255, []],
    [255, []],
    [65535, ["TrailingData"]],
  ]);
  assertEquals(text(convertSync(bytes(file, file, "\x93NUMPY"), { to: "csv", frame: 1 })), "1,3\n2,4\n");
});

Deno.test("npy: a reader without it names the call that has it, and offers no size", () => {
  const error = failure(decode(array("|u1", "1, 1", Uint8Array.of(1))));
  assertEquals([error.message, error.remedies], ["this is NPY, not Netpbm", []]);
});

cliTest(
  "npy: a directory gives its arrays too, and floats in many batches are measured and compared whole",
  async (box) => {
    const ramp = Float32Array.from({ length: 600_000 }, (_, i) => i);
    box.write({ "d/a.npy": array("<f4", "1000, 600", ramp), "d/b.pgm": "P2 1 1 9 3\n" });
    assertEquals(JSON.parse(await box.output("info d --json")).length, 2);
    const [{ stats }] = JSON.parse(await box.output("info d/a.npy --stats --json"));
    assertEquals([stats.channels[0].min, stats.channels[0].median, stats.channels[0].max], [0, 299999.5, 599999]);
    await box.output("convert d/a.npy a.pfm");
    assertMatch(await box.output("diff d/a.npy a.pfm --frame 1"), /^equal/);
  },
);
