import { gzipSync } from "node:zlib";
import { encodeSync } from "../../mod.ts";
import { decodePfmSync, encodePfmSync } from "../../src/formats/pfm/mod.ts";
import { assert, assertEquals, assertMatch } from "../assert.ts";
import { bytes, noise, text } from "../helpers.ts";
import { scene } from "../scenes.ts";
import { cliTest, GREEN, RED, UNIX } from "./harness.ts";

const pfm = (...samples: number[]) => encodePfmSync({ width: 1, height: samples.length, channels: 1, data: samples });

cliTest("PFM to PFM keeps its samples, and integers become 0 to 1", async (box) => {
  box.write({ "a.pfm": pfm(-3, 0.1, Infinity, NaN), "b.pgm": "P2 1 2 1000 250 1000\n" });
  const floats = async (line: string) => [...decodePfmSync(bytes(await box.output(`convert ${line} - --to pfm`))).data];
  assertEquals(await box.output("convert a.pfm - --to pfm"), box.read("a.pfm"));
  assertEquals(await floats("a.pfm --flip"), [NaN, Infinity, Math.fround(0.1), -3]);
  assertEquals(await floats("b.pgm"), [0.25, 1]);
  assertEquals(await floats("b.pgm --range 0:500"), [0.5, 2]);
  assertEquals(await floats("b.pgm --normalize"), [0, 1]);
});

cliTest("info, view and diff take a PFM as floats", async (box) => {
  box.write({
    "a.pfm": pfm(10, 30, Infinity, NaN),
    "b.pfm": pfm(10, 30.5, Infinity, NaN),
    "c.pfm": pfm(0.2),
    "c.pgm": "P2 1 1 255 51\n",
  });
  assertMatch(
    await box.output("info a.pfm --stats --histogram"),
    /PFM, 1x4.*scale 1[^]*min 10, max 30, mean 20, median 20, standard deviation 10, and 2 inf/,
  );
  assertEquals(JSON.parse(await box.output("info a.pfm --json"))[0].format, "pfm");
  assertMatch((await box.ppm("view a.pfm")).stderr, /from 10 to 30[^]*--normalize/);
  assertMatch(await box.output("view a.pfm --normalize"), /38;2;0;0;0m.\[48;2;255;255;255m/);
  const { code, stdout } = await box.ppm("diff a.pfm b.pfm --json -o marked.png");
  assertEquals([code, JSON.parse(stdout).differingPixels, JSON.parse(stdout).maxDifference], [1, 1, 0.5]);
  await box.output("diff a.pfm b.pfm --tolerance 0.5");
  await box.output("diff c.pgm c.pfm");
});

cliTest("--normalize takes each image by itself, and leaves alpha and a flat image alone", async (box) => {
  const pam = "P7\nWIDTH 2\nHEIGHT 1\nDEPTH 2\nMAXVAL 255\nENDHDR\n";
  box.write({ in: `P5 2 1 255\n\x01\x02P5 2 1 255\n\x09\x09${pam}\x10\x00\x20\x80` });
  assertEquals(await box.output("convert in - --to raw --normalize"), "\x00\xff\x09\x09\x00\x00\xff\x80");
  assertMatch((await box.ppm("convert in - --to raw --flip --max-image 1")).stderr, /LimitExceeded/);
});

cliTest("--gray keeps alpha where the format can", async (box) => {
  box.write({ in: "\xff\0\0\x07" });
  assertEquals(await box.output("convert in - --raw 1x1:rgba --to raw --gray"), "\x4d\x07");
});

cliTest("raw input that is no whole number of frames names the layout that fits, from a pipe too", async (box) => {
  box.write({ in: "x".repeat(16), "golden.ppm": RED, "frame.bin": "\0\0\xff\0" });
  for (const output of ["out.png", "out.ppm"]) {
    const { code, stderr } = await box.shell(`cat in | ppm convert - ${output} --raw 2x2`);
    assertEquals(code, 1);
    assert(stderr.includes("--raw 2x2:rgba") && !stderr.includes("--frame"), stderr);
  }
  await box.output("diff golden.ppm frame.bin --raw 1x1:bgr0");
  assertMatch(await box.output("info in --raw 2x2:bgra"), /RAW, 2x2, 4 channels/);
});

cliTest("gzip is read as a stream, within the limits, and damage to it loses nothing", async (box) => {
  const large = encodeSync(noise(1200, 900, 3, 255));
  const packed = gzipSync(large);
  box.write({
    "a.ppm.gz": packed,
    "cut.gz": packed.subarray(0, -9),
    "sum.gz": packed.with(-6, ~packed.at(-6)!),
    "old.ppm": RED,
  });
  assert(await box.script("cat a.ppm.gz a.ppm.gz | ppm convert - - --to ppm") === text(large).repeat(2));
  await box.output("check a.ppm.gz");
  assertMatch((await box.ppm("info a.ppm.gz --max-row 100")).stderr, /LimitExceeded/);
  for (const name of ["cut.gz", "sum.gz"]) {
    assertMatch((await box.ppm(`convert ${name} old.ppm`)).stderr, /^error\[BadGzip/);
  }
  assertEquals(box.read("old.ppm"), RED);
  assertEquals((await box.ppm("convert a.ppm.gz cut.gz --to png")).code, 2);
});

cliTest("a directory converts with its tree, and not into itself again", async (box) => {
  box.write({
    "set/s1/1.ppm": RED,
    "set/s2/1.ppm.gz": gzipSync(bytes(GREEN)),
    "set/README": "text",
    "set/s1/._1.ppm": "junk",
  });
  for (let run = 0; run < 2; run++) await box.output("convert set --to pam --out-dir set/out");
  assertEquals(["set/out", "set/out/s1", "set/out/s2"].map((folder) => box.list(folder)), [["s1", "s2"], ["1.pam"], [
    "1.pam",
  ]]);
  await box.output("convert set/s1 set/s2 --out-dir both");
  assertEquals([box.read("both/s1/1.ppm"), box.read("both/s2/1.ppm")], [RED, GREEN]);
  assertMatch((await box.ppm("convert set pngs --to png")).stderr, /ppm convert set --to png --out-dir pngs/);
});

cliTest("links in a directory are followed, but not in circles", async (box) => {
  box.write({ "set/a/1.ppm": RED, "other/2.ppm": RED });
  await box.script("ln -s .. set/a/up; ln -s ../.. set/a/top; ln -s ../other set/b; ppm convert set --out-dir out");
  assertEquals(await box.script("find out -type f | sort"), "out/a/1.ppm\nout/b/2.ppm\n");
}, UNIX);

cliTest("reserved flags in a gzip header are refused, and check fails a PFM with a comment", async (box) => {
  for (const flag of [0x20, 0x40, 0x80]) {
    box.write({ "a.gz": gzipSync(bytes(RED)).fill(flag, 3, 4) });
    assertMatch((await box.ppm("info a.gz")).stderr, /BadGzip.*reserved/);
  }
  box.write({ "a.pfm": "Pf\n# by me\n1 1\n-1\n\0\0\0\0" });
  const { code, stderr } = await box.ppm("check a.pfm");
  assertEquals(code, 1);
  assertMatch(stderr, /has a comment[^]*a.pfm:2:1/);
  await box.script("ppm convert a.pfm b.pfm; ppm check b.pfm");
});

cliTest("pixels without a header get their size suggested, unless that is a thin strip", async (box) => {
  const tile = scene(1);
  const tall = new Uint8Array(20 * tile.data.length).map((_, i) => tile.data[i % tile.data.length]);
  box.write({ "one.bin": Uint8Array.from(tile.data), "tall.bin": tall });
  assertMatch((await box.ppm("info one.bin")).stderr, new RegExp(`pass --raw ${tile.width}x${tile.height}:rgb24`));
  assertEquals(/--raw \d/.exec((await box.ppm("info tall.bin")).stderr), null);
});
