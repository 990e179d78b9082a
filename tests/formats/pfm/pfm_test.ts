import { decode, fromFloats, toFloats } from "../../../mod.ts";
import { decodePfm, decodePfmSync, encodePfm, encodePfmSync } from "../../../src/formats/pfm/mod.ts";
import { assert, assertEquals, assertMatch } from "../../assert.ts";
import { bytes, failure, fixture, noise, pixels, text } from "../../helpers.ts";

const ONE = [0, 0, 0x80, 0x3f];
const TWO = [0, 0, 0, 0x40];
const gray = (...samples: number[]) => ({
  width: 1,
  height: samples.length,
  channels: 1,
  data: Float32Array.from(samples),
});

Deno.test("encodePfm writes the bottom row first, little-endian", () => {
  assertEquals(encodePfmSync(gray(1, 2)), bytes("Pf\n1 2\n-1.0\n", TWO, ONE));
});

Deno.test("decodePfm keeps samples as stored, infinities and NaN too, and the scale beside them", () => {
  const floats = { ...gray(-0, Infinity, -Infinity, NaN, 1e-40, 3.5), scale: 0.25 };
  const { warnings, ...read } = decodePfmSync(encodePfmSync(floats));
  assertEquals([read, warnings.map(({ _tag }) => _tag)], [floats, ["ScaleFactor"]]);
  assertEquals(decodePfmSync(fixture("formats/pfm/big-endian.pfm")), decodePfmSync(fixture("formats/pfm/colour.pfm")));
});

Deno.test("a PFM's raster may begin with whitespace, and its header have comments and CR LF", () => {
  for (const head of ["Pf\n1 1\n-1\n", "Pf 1 1 -1.0 \n", "Pf\r\n1 1\r\n-1e0\r\n", "Pf\n# made by\n1 1\n-1.000000\n"]) {
    assertEquals(text(new Uint8Array(decodePfmSync(bytes(head, "\n\n \n")).data.buffer)), "\n\n \n");
  }
});

Deno.test("decodePfm fails with the errors and places of the other formats", () => {
  const fault = (...parts: (string | number[])[]) => {
    const { _tag, offset, line } = failure(decodePfm(bytes(...parts)));
    return [_tag, offset, line];
  };
  assertEquals(fault("P6\n1 1\n255\n"), ["BadMagic", 0, 1]);
  assertEquals(fault("PF\n1 x\n"), ["BadHeader", 5, 2]);
  assertEquals(fault("PF\n1 1\n0.0\n"), ["BadHeader", 7, 3]);
  assertEquals(fault("PF\n60000 60000\n-1\n"), ["LimitExceeded", 0, 1]);
  assertEquals(fault("Pf\n1 2\n-1\n", ONE), ["TruncatedRaster", 14, undefined]);
  assertEquals([...decodePfmSync(bytes("Pf\n1 2\n-1\n", ONE), { mode: "repair" }).data], [0, 1]);
  assertMatch(failure(decode(bytes("PF\n1 1\n"))).help, /decodePfm/);
});

Deno.test("encodePfm refuses alpha, and integers that were not converted", () => {
  assertEquals(failure(encodePfm(toFloats(noise(2, 2, 4, 255))))._tag, "UnsupportedFormat");
  assertMatch(failure(encodePfm(noise(2, 2, 3, 255))).message, /toFloats/);
});

Deno.test("fromFloats rounds once, clamps, and leaves alpha out of range and curve", () => {
  assertEquals([...fromFloats(gray(NaN, -Infinity, Infinity, 0.5, 2)).data], [0, 0, 255, 128, 255]);
  // IEC 61966-2-1: 12.92 * 0.001 * 255 is 3.29. Rounded to 8 bits first, it would be 0.
  assertEquals([...fromFloats(gray(0.001), { transfer: ["linear", "srgb"] }).data], [3]);
  const glass = { width: 1, height: 1, channels: 2, data: [5, 0.25] };
  assertEquals([...fromFloats(glass, { range: [0, 10], transfer: "srgb", maxval: 1000 }).data], [735, 250]);
});

Deno.test("toFloats and fromFloats undo each other", () => {
  for (const maxval of [1, 100, 255, 65535]) {
    const picture = noise(40, 40, 3, maxval);
    const floats = toFloats(picture);
    assert(floats.data.every((sample) => sample >= 0 && sample <= 1));
    assertEquals(pixels(fromFloats(floats, { maxval })), pixels(picture));
  }
});

Deno.test("half floats keep their sign", () => {
  const halves = [0xc0, 0x00, 0x3c, 0x00, 0x80, 0x01, 0xfc, 0x00];
  assertEquals([...decodePfmSync(bytes("Ph\n4 1\n1\n", halves)).data], [-2, 1, -(2 ** -24), -Infinity]);
});
