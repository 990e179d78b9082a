/** The flags that change tone and depth, or that choose what is compared. */

import { assertEquals, assertMatch } from "../assert.ts";
import { BRIGHT, cliTest, GREEN, RED } from "./harness.ts";

function words(text: string) {
  return text.trim().split(/\s+/).join(" ");
}

cliTest("--invert leaves alpha alone", async (box) => {
  const header = "P7\nWIDTH 1\nHEIGHT 1\nDEPTH 2\nMAXVAL 100\nTUPLTYPE GRAYSCALE_ALPHA\nENDHDR\n";
  box.write({ "in.pam": `${header}\x0a\x14` });
  assertEquals(await box.output("convert in.pam - --to pam --invert"), `${header}\x5a\x14`);
});

cliTest("--dither keeps the mean level", async (box) => {
  box.write({ "in.pgm": `P5 64 64 4\n${"\x01".repeat(64 * 64)}` });
  const bits = (await box.output("convert in.pgm - --to pbm --plain --dither")).replace(/^P1\s+64 64/, "");
  assertEquals(Math.round(100 * bits.match(/0/g)!.length / 64 / 64 / 5), 5);
});

cliTest("--dpi is stored, kept from PNG to PNG, and shown by info", async (box) => {
  box.write({ "in.ppm": RED });
  await box.output("convert in.ppm a.png --dpi 300");
  await box.output("convert a.png b.png --gray");
  // 300 an inch are 11,811 a metre.
  assertMatch(box.read("b.png"), /pHYs\0\0\.#\0\0\.#/);
  assertMatch(await box.output("info b.png"), /300/);
});

cliTest("gray with a lower maxval is rounded once", async (box) => {
  box.write({ "in.ppm": "P3 1 1 255 120 120 255\n" });
  assertEquals(words(await box.output("convert in.ppm - --to pgm --plain --maxval 1")), "P2 1 1 1 1");
});

cliTest("diff --allow lets some pixels differ, and --frame chooses an image", async (box) => {
  box.write({ "a.pgm": "P2 4 1 9 1 2 3 4\n", "b.pgm": "P2 4 1 9 1 2 0 0\n", "two.ppm": RED + GREEN, "g.ppm": GREEN });
  const codes = { "1": 1, "2": 0, "49%": 1, "50%": 0, "many": 2 };
  for (const [allow, code] of Object.entries(codes)) {
    assertEquals((await box.ppm(`diff a.pgm b.pgm --allow ${allow}`)).code, code, allow);
  }
  assertEquals((await box.ppm("diff two.ppm g.ppm --frame 1")).code, 0);
  assertEquals((await box.ppm("diff two.ppm g.ppm --frame 0")).code, 1);
});

cliTest("info and check take directories", async (box) => {
  box.write({ "d/a.ppm": RED, "d/deeper/b.ppm": BRIGHT, "d/notes.txt": "text" });
  assertEquals(JSON.parse(await box.output("info d --json --repair")).length, 2);
  const { code, stdout, stderr } = await box.ppm("check d");
  assertEquals(code, 1);
  assertMatch(stdout + stderr, /b\.ppm/);
});

cliTest("view shows a faulty file repaired, and then fails", async (box) => {
  box.write({ "in.ppm": BRIGHT });
  const { code, stdout, stderr } = await box.ppm("view in.ppm");
  assertEquals(code, 1);
  assertMatch(stdout, /38;2;255;255;12m/);
  assertMatch(stderr, /^error\[SampleOutOfRange\]/);
});
