/** The command leaves no file that it knows to be wrong, and loses nothing of a file that it replaces. */

import { encodeSync } from "../../mod.ts";
import { encodeGifSync } from "../../src/formats/gif/mod.ts";
import { encodeJpegSync } from "../../src/formats/jpeg/mod.ts";
import { assertEquals, assertMatch } from "../assert.ts";
import { bytes, fixture, image, text } from "../helpers.ts";
import { segment, withSegments } from "../formats/jpeg/files.ts";
import { type Chunk, pngOf } from "../formats/png/files.ts";
import { scene } from "../scenes.ts";
import { AS_GIVEN, followHelp } from "./follow_help.ts";
import { cliTest, GREEN, RED, UNIX } from "./harness.ts";

const FOURTH_SAMPLE = fixture("right/netpbm/fourth-sample.ppm");

cliTest("a picture that proves to be misread replaces no file, and the frames before it are kept", async (box) => {
  box.write({ "a.ppm": FOURTH_SAMPLE, "b.ppm": bytes(RED, FOURTH_SAMPLE), "c.ppm": `${RED}P6 x`, "f0.ppm": GREEN });
  for (const line of ["a.ppm -o f0.ppm", "a.ppm f%d.ppm", "b.ppm g%d.ppm", "c.ppm h%d.ppm"]) {
    assertEquals((await box.ppm(`convert ${line}`)).code, 1);
  }
  assertEquals(box.list(), ["a.ppm", "b.ppm", "c.ppm", "f0.ppm", "g0.ppm", "h0.ppm"]);
  assertEquals(["f0.ppm", "g0.ppm", "h0.ppm"].map((name) => box.read(name)), [GREEN, RED, RED]);
});

cliTest("view draws the repaired picture of such a file, and not the misread one", async (box) => {
  box.write({ "a.ppm": FOURTH_SAMPLE, "b.ppm": `${RED}P6 x`, "red.ppm": RED });
  const { code, stdout } = await box.ppm("view a.ppm");
  assertEquals([code, stdout], [1, await box.output("view a.ppm --repair")]);
  assertEquals((await box.ppm("view b.ppm")).stdout, await box.output("view red.ppm"));
});

cliTest("frames that a shell has sorted as text are refused, with a command for their true order", async (box) => {
  box.write({ "f10.ppm": GREEN, "f2.ppm": RED, "t0.25.ppm": RED, "t0.5.ppm": GREEN });
  await followHelp(box, {
    mistake: "ppm convert f*.ppm -o all.pnm",
    advice: /^error\[Usage[^]*first: (ppm .*)/,
    follow: AS_GIVEN,
    verify: "cat f2.ppm f10.ppm | cmp - all.pnm",
  });
  assertEquals(await box.script("ppm convert f*.ppm - --to ppm --force"), GREEN + RED);
  assertEquals(await box.script("ppm convert t*.ppm - --to ppm"), RED + GREEN);
}, UNIX);

cliTest("a file that is converted in place is kept if it has texts that the new one lacks", async (box) => {
  const png = (chunk: Chunk) => pngOf(image(1, 3, 255, [1, 2, 3]), [chunk]);
  const picture = scene(1, 8, 8);
  const gif = text(encodeGifSync(picture)).slice(0, -1);
  const files: [string, Uint8Array, string?][] = [
    ["a.png", png(["tEXt", bytes("Author\0Ada")]), "texts"],
    ["b.png", png(["iTXt", bytes("Title\0\0\0\0\0Sky")]), "texts"],
    ["c.png", png(["gAMA", [0, 1, 0x86, 0xa0]]), "colour profile"],
    ["d.png", png(["tEXt", bytes("Comment\0kept")])],
    ["e.jpg", withSegments(encodeJpegSync(picture), segment(0xfe, "by Ada")), "comments"],
    ["f.gif", bytes(gif, "!\xfe\x03Ada\0;"), "comments"],
    ["g.gif", bytes(gif, "!\xff\x0bXMP DataXMP\x01<\0;"), "XMP data"],
    ["h.gif", bytes(gif, ";")],
    ["i.ppm", encodeSync({ ...picture, comments: ["kept"] })],
  ];
  for (const [name, file, lost] of files) {
    box.write({ [name]: file });
    const { stderr } = await box.ppm(`convert ${name} ${name} --invert`);
    assertMatch(stderr, lost ? new RegExp(`does not have its ${lost}\n$`) : /^$/);
    if (lost) assertEquals(box.read(`${name}~`), text(file));
  }
});

cliTest("names in natural order may come from a wildcard too", async (box) => {
  box.write({ "f9.ppm": RED, "f10.ppm": GREEN });
  await box.output("convert f9.ppm f10.ppm");
  assertEquals(box.read("f10.ppm~"), GREEN);
});

cliTest("an image of another format is refused as OUT only if its name is that of an image", async (box) => {
  box.write({ "a.ppm": RED, "b.png": GREEN, "tmp.x5": GREEN, "notes.png": "no picture" });
  const codes = [];
  for (const name of ["b.png", "tmp.x5", "notes.png"]) {
    codes.push((await box.ppm(`convert a.ppm ${name} --to png`)).code);
  }
  assertEquals(codes, [2, 0, 0]);
});

cliTest("check measures every frame for a better reading, and convert only the first", async (box) => {
  const exchanged = text(encodeSync(scene(1))).replace("120 68", "68 120");
  box.write({ "a.ppm": bytes(encodeSync(scene(1)), exchanged) });
  assertMatch((await box.ppm("check a.ppm")).stderr, /may be exchanged/);
  assertEquals((await box.ppm("convert a.ppm b.ppm")).stderr, "");
});
