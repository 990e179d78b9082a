import { deflateSync } from "node:zlib";
import { decodeSync, encodeSync } from "../../mod.ts";
import { decodePngSync, encodePngSync } from "../../src/formats/png/mod.ts";
import { assert, assertEquals, assertMatch } from "../assert.ts";
import { bytes } from "../helpers.ts";
import { header, png } from "../formats/png/files.ts";
import { changed, mistakesIn, noisy, scene } from "../scenes.ts";
import { AS_GIVEN, followHelp } from "./follow_help.ts";
import { BRIGHT, cliTest, GREEN, RED, UNIX } from "./harness.ts";

const REFERENCE = scene(3);

cliTest("diff says when a part of a file was not compared", async (box) => {
  const animated = png(header(1, 1), ["acTL", new Uint8Array(8)], ["IDAT", deflateSync(bytes([0, 65]))], ["IEND", []]);
  const files = {
    "rows.pgm": "P5\n1 1\n255\nAB",
    "black-rows.pgm": "P5\n1 1\n255\nA\0\0\0\0\0\0",
    "frame.pgm": "P5\n1 1\n255\nA\nthe end\n",
    "animated.png": animated,
  };
  box.write({ "a.pgm": "P5\n1 1\n255\nA", ...files });
  for (const name of Object.keys(files)) {
    assertMatch(await box.output(`diff a.pgm ${name}`), new RegExp(`^a part of ${name} was not compared`));
    const { equal, verdict, partial, warnings } = JSON.parse(await box.output(`diff ${name} a.pgm --json`));
    assertEquals([equal, verdict, partial, warnings.at(-1).file], [true, "close", true, name]);
    assertEquals((await box.ppm(`diff a.pgm ${name} --strict`)).code, 1, name);
  }
  box.write({ "rgb.pgm": "P5\n1 1\n255\nABC" });
  assertEquals(JSON.parse((await box.ppm("diff a.pgm rgb.pgm --json")).stdout).verdict, "unreadable");
});

cliTest("the help of diff converts the faulty file, and leaves the reference alone", async (box) => {
  box.write({ "a.ppm": "P6\n1 2\n255\nabcdef", "cut.ppm": "P6\n1 2\n255\nabc", "bright.ppm": BRIGHT });
  for (const name of ["cut", "bright"]) {
    assert(!/pass --/.test((await box.ppm(`diff a.ppm ${name}.ppm ${name}.ppm --json`)).stdout));
  }
  await followHelp(box, {
    mistake: "ppm diff a.ppm cut.ppm",
    advice: /(ppm convert [^,]*size 1x1)/,
    follow: AS_GIVEN,
    verify: "ppm info cut-fixed.ppm | grep 1x1",
  });
});

cliTest("diff grades a class in one command", async (box) => {
  const { flipped, gamma } = mistakesIn(REFERENCE);
  box.write({
    "reference.png": encodePngSync(REFERENCE),
    "class/s1.ppm": encodeSync(REFERENCE, { plain: true }),
    "class/s2.ppm": encodeSync(noisy(REFERENCE, 5)),
    "class/s3.ppm": encodeSync(noisy(flipped, 20)),
    "class/s4.ppm": BRIGHT.replace("2 1", "120 68"),
    "class/s10.ppm": encodeSync(gamma),
    "class/s11.ppm": encodeSync(scene(3, 60, 34)),
    "class/s12.ppm": encodeSync(scene(4)),
  });
  const line = "diff reference.png class --min-psnr 30";
  const csv = await box.ppm(`${line} --csv --out-dir marked`);
  const [head, ...rows] = csv.stdout.trimEnd().split("\n");
  assertEquals([csv.code, head], [1, "file,reference,verdict,differingPixels,maxDifference,psnr,cause"]);
  const expected = [
    "equal ",
    "close ",
    "different flipped",
    "unreadable ",
    "different gamma",
    "different size",
    "different ",
  ];
  assertEquals(rows.map((row) => row.split(",")).map((cells) => `${cells[2]} ${cells[6]}`), expected);
  assertEquals(box.list("marked"), ["s10.png", "s12.png", "s3.png"]);
  assertEquals(decodePngSync(bytes(box.read("marked/s3.png"))).width, 120);

  const json = JSON.parse((await box.ppm(`${line} --json`)).stdout);
  assertEquals(json.map(({ verdict, cause }: Record<string, string>) => `${verdict} ${cause ?? ""}`), expected);
  const { stdout } = await box.ppm(line);
  assertMatch(
    stdout,
    /s3.ppm +different .* upside down; --flip makes it match\n.*s4.ppm +unreadable +SampleOutOfRange/,
  );
  assertMatch(stdout, /\n7 files: 2 passed, 5 failed/);
  await box.output("diff reference.png class/s2.ppm class/s1.ppm --min-psnr 30");
});

cliTest("the command that diff gives for a cause makes the picture match", async (box) => {
  const turned = changed(REFERENCE, (at, x, y) => at(y, 67 - x), { width: 68, height: 120 });
  const { "red-blue": _, ...undoable } = mistakesIn(REFERENCE);
  for (const faulty of [...Object.values(undoable), turned, scene(3, 360, 136)]) {
    box.write({ "a.ppm": encodeSync(REFERENCE), "b.ppm": encodeSync(faulty) });
    await followHelp(box, {
      mistake: "ppm diff a.ppm b.ppm",
      advice: /to undo it: (.*)/,
      follow: AS_GIVEN,
      verify: "ppm diff a.ppm b-fixed.ppm --min-psnr 25",
    });
  }
});

cliTest("two directories are paired by path, whatever the extension", async (box) => {
  const red = encodePngSync(decodeSync(bytes(RED)));
  box.write({ "old/a.png": red, "old/b/c.ppm": RED, "old/gone.ppm": RED });
  box.write({ "new/a.ppm": RED, "new/b/c.ppm": GREEN, "new/extra.ppm": RED });
  const { code, stdout } = await box.ppm("diff old new --json");
  assertEquals([
    code,
    ...JSON.parse(stdout).map(({ reference, verdict }: Record<string, string>) => `${reference} ${verdict}`),
  ], [
    1,
    "old/a.png equal",
    "old/b/c.ppm different",
    "old/extra.ppm missing",
    "old/gone.ppm missing",
  ]);
  assertEquals((await box.ppm("diff old new --out-dir old")).code, 2);
}, UNIX);

cliTest("a file name stays text in a spreadsheet", async (box) => {
  const names = ["+1.ppm", "-1.ppm", "=A1.ppm", "@a.ppm", 'b,"c".ppm', "d\ne.ppm"];
  box.write(Object.fromEntries(["r.ppm", ...names].map((name) => [name, RED])));
  const cells = ["'+1.ppm", "'-1.ppm", "'=A1.ppm", "'@a.ppm", '"b,""c"".ppm"', '"d\ne.ppm"'];
  const csv = await box.output("diff --csv -- r.ppm", ...names);
  assertEquals(csv.replace(/.*\n/, ""), cells.map((cell) => `${cell},r.ppm,equal,0,0,Infinity,\n`).join(""));
}, UNIX);

cliTest("a reference that cannot be read is one error", async (box) => {
  box.write({ "r.ppm": BRIGHT, "a.ppm": RED });
  const { code, stdout, stderr } = await box.ppm("diff r.ppm a.ppm a.ppm");
  assertEquals([code, stdout, stderr.match(/^error/gm)], [1, "", ["error"]]);
});

cliTest("check prints one line for each of several files", async (box) => {
  box.write({ "d/a2.ppm": BRIGHT, "d/a10.ppm": `P3\n20 1\n255\n${"100 ".repeat(60)}\n` });
  const { code, stdout, stderr } = await box.ppm("check d");
  assertEquals(code, 1);
  assertMatch(
    stdout,
    /^d.a2.ppm: 2 errors; SampleOutOfRange in line 5: .*\nd.a10.ppm: ok \(note: .* 70 characters\)\n$/,
  );
  assertMatch(stderr, /^checked 2 files, 1 failed\n.*ppm check d.a2.ppm.*\n$/);
  assertEquals(JSON.parse((await box.ppm("check d --json")).stdout)[1].findings[0].tag, "LongLine");
});

cliTest("diff compares the JPEGs of a directory too", async (box) => {
  box.write({ "r.ppm": RED, "class/a.ppm": RED, "golden/a.ppm": RED, "golden/b.ppm": RED });
  await box.output("convert r.ppm class/b.jpg");
  for (const line of ["diff r.ppm class", "diff golden class"]) {
    assertMatch(await box.output(`${line} --tolerance 3`), /b\.jpg[^]*2 passed/);
  }
});

cliTest("diff gives no figures for the distance between NaN and a number", async (box) => {
  box.write({ "nan.pfm": bytes("Pf\n1 1\n-1\n", [0, 0, 0xc0, 0x7f]), "black.pgm": "P2 1 1 255 0\n" });
  const { code, stdout } = await box.ppm("diff black.pgm nan.pfm");
  assertEquals([code, stdout.includes("Infinity")], [1, false]);
  assertMatch(stdout, /^different: 1 of 1 pixel[^]*one file has NaN/);
});

cliTest("--min-psnr asks it of the worst channel", async (box) => {
  // An error of 1 is 48.1 dB, and one of 10 is 28.1 dB.
  box.write({ "a.ppm": "P3 1 1 255 50 50 50\n", "b.ppm": "P3 1 1 255 51 60 50\n" });
  assertEquals((await box.ppm("diff a.ppm b.ppm --min-psnr 28")).code, 0);
  assertEquals((await box.ppm("diff a.ppm b.ppm --min-psnr 29")).code, 1);
});
