/** Integers and floats go through the same steps in the same order. */

import { decodePfmSync, encodePfmSync } from "../../src/formats/pfm/mod.ts";
import { assertEquals, assertMatch } from "../assert.ts";
import { bytes, pam } from "../helpers.ts";
import { cliTest } from "./harness.ts";

cliTest("the background is not inverted, whatever the output", async (box) => {
  box.write({ "a.pam": pam("RGB_ALPHA", 2, 4, [9, 9, 9, 0, 255, 255, 0, 255]) });
  const line = "convert a.pam - --invert --background red --to";
  assertEquals([...bytes(await box.output(`${line} raw`))], [255, 0, 0, 0, 0, 255]);
  assertEquals([...decodePfmSync(bytes(await box.output(`${line} pfm`))).data], [1, 0, 0, 0, 0, 1]);
});

cliTest("an inverted float is 1 minus the float, and only integers are clamped", async (box) => {
  box.write({ "a.pfm": encodePfmSync({ width: 3, height: 1, channels: 1, data: [0.25, 3, -1] }) });
  assertEquals([...decodePfmSync(bytes(await box.output("convert a.pfm - --invert --to pfm"))).data], [0.75, -2, 2]);
  assertEquals([...bytes(await box.output("convert a.pfm - --invert --to raw"))], [191, 0, 255]);
});

cliTest("the PSNR of several frames comes from the mean of all their squared errors", async (box) => {
  // The errors are 10, and then 0, 0 and 20: 10 log10(255 * 255 / (500 / 4)) = 27.16.
  box.write({ "a.pgm": "P5 1 1 255\n\0P5 3 1 255\n\0\0\0", "b.pgm": "P5 1 1 255\n\x0aP5 3 1 255\n\0\0\x14" });
  assertMatch((await box.ppm("diff a.pgm b.pgm")).stdout, /PSNR: gray 27\.16 dB/);
});
