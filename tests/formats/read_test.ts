import { gzipSync } from "node:zlib";
import { readImage, readImageSync, writeImageSync } from "../../src/convert/mod.ts";
import { inputNames } from "../../src/formats/names.ts";
import { assertEquals, assertMatch } from "../assert.ts";
import { cliTest } from "../cli/harness.ts";
import { bytes, failure } from "../helpers.ts";
import { scene } from "../scenes.ts";

const PIXELS = writeImageSync(scene(1), { to: "raw" });

Deno.test("the formats that say how to read them are these", () => {
  assertEquals(inputNames("or"), "PPM, PGM, PBM, PAM, PNG, JPEG, GIF, PFM or NPY");
});

Deno.test("bare pixels may start as gzip does, so the library neither unpacks them nor offers raw for packed ones", () => {
  const { data } = readImageSync(bytes([0x1f, 0x8b, 8]), { raw: { width: 1, height: 1 } });
  assertEquals([...data], [0x1f, 0x8b, 8]);
  assertEquals(failure(readImage(gzipSync(PIXELS))).remedies, []);
});

Deno.test("the remedy raw turns off the options that do not go with it", () => {
  const options = { override: { width: 9 }, byteOrder: "little" } as const;
  const [remedy] = failure(readImage(PIXELS, options)).remedies;
  assertEquals(readImageSync(PIXELS, { ...options, ...remedy.options }).data, PIXELS);
});

cliTest("the command unpacks bare pixels whose name ends in .gz", async (box) => {
  box.write({ "a.rgb.gz": gzipSync(PIXELS), "a.rgb": PIXELS });
  assertMatch((await box.ppm("info a.rgb.gz")).stderr, /--raw 120x68:rgb24/);
  assertMatch(await box.output("diff a.rgb a.rgb.gz --raw 120x68"), /^equal/);
});
