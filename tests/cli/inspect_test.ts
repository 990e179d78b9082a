import { decodeSync, encodeSync, withMaxval } from "../../mod.ts";
import { assertEquals, assertMatch } from "../assert.ts";
import { bytes, noise } from "../helpers.ts";
import { BRIGHT, cliTest, GREEN, RED } from "./harness.ts";

const TWO = `P2\n# note\n2 1 3\n0 3\n${RED}`;

cliTest("info describes each image", async (box) => {
  box.write({ "two.pnm": TWO });
  assertEquals(
    await box.output("info two.pnm"),
    "two.pnm[0]: PGM plain (P2), 2x1, 1 channel (GRAYSCALE), maxval 3, image/x-portable-graymap\n  # note\n" +
      "two.pnm[1]: PPM raw (P6), 1x1, 3 channels (RGB), maxval 255, image/x-portable-pixmap\n",
  );
  const measured = new TextDecoder().decode(bytes(await box.output("info two.pnm --stats --histogram")));
  assertMatch(
    measured,
    /gray {2}min 0, max 3, mean 1\.50, median 1\.5, standard deviation 1\.50\n {2}2 colours\n {6}gray\n {4}0 █{40} 1\n {4}1 {42}0\n/,
  );
});

cliTest("info --json has one element an image, and one for each file that fails", async (box) => {
  box.write({ "two.pnm": TWO, "junk.ppm": `${RED}junk` });
  const { code, stdout } = await box.ppm("info two.pnm gone.ppm junk.ppm --json --histogram");
  const [first, second, gone, junk] = JSON.parse(stdout);
  assertEquals(first, {
    file: "two.pnm",
    index: 0,
    format: "pgm",
    magic: "P2",
    plain: true,
    mediaType: "image/x-portable-graymap",
    width: 2,
    height: 1,
    channels: 1,
    maxval: 3,
    comments: ["note"],
    warnings: [],
    stats: {
      colors: 2,
      channels: [{
        name: "gray",
        min: 0,
        max: 3,
        mean: 1.5,
        median: 1.5,
        standardDeviation: 1.5,
        histogram: [1, 0, 0, 1],
      }],
    },
  });
  assertEquals([code, second.index, gone.error.tag, junk.warnings[0].tag], [1, 1, "IoError", "TrailingData"]);
});

cliTest("check lists every finding of a file", async (box) => {
  box.write({ "good.ppm": RED, "bad.ppm": "p3\n2 1\n255\n1 nan 3 # c\n987 5\n" });
  const { code, stdout, stderr } = await box.ppm("check bad.ppm");
  assertEquals([code, stdout], [1, "bad.ppm: 5 errors\n"]);
  const tags = ["Nonconforming", "InvalidSample", "Nonconforming", "SampleOutOfRange", "TruncatedRaster"];
  assertEquals(stderr.match(/(?<=^error\[)\w+/gm), tags);
  const [bad, good] = JSON.parse((await box.ppm("check bad.ppm good.ppm --json")).stdout);
  assertEquals(bad.findings.map(({ tag }: { tag: string }) => tag), tags);
  assertEquals(good, { file: "good.ppm", ok: true, images: 1, errors: 0, warnings: 0, unlisted: 0, findings: [] });
});

cliTest("check counts what it has no room to list, and passes a file with only a long line", async (box) => {
  box.write({ "bad.pgm": `P2 1000 1 9\n${"10\n".repeat(1000)}`, "long.pgm": `P2 40 1 9\n${"1 ".repeat(40)}\n` });
  const [{ errors, unlisted, findings }] = JSON.parse((await box.ppm("check bad.pgm --json")).stdout);
  assertEquals([errors, unlisted, findings.length], [1000, 980, 20]);
  assertEquals(await box.output("check long.pgm"), "long.pgm: ok (note: it has lines longer than 70 characters)\n");
});

cliTest("diff finds images equal that differ only in encoding", async (box) => {
  const picture = noise(701, 500, 3, 255);
  box.write({
    "a.ppm": encodeSync(picture, { plain: true }),
    "b.pam": encodeSync(withMaxval(picture, 65535), { format: "pam" }),
  });
  assertEquals(await box.output("diff a.ppm b.pam"), "equal: 350500 pixels, none differs\n");
});

cliTest("diff measures and marks the differences, in whichever frame", async (box) => {
  box.write({ "a.pgm": `${RED}P2 2 1 100 0 50\n`, "b.pgm": `${RED}P2 2 1 100 0 60\n` });
  const { code, stdout } = await box.ppm("diff a.pgm b.pgm --json --out marks%d.ppm");
  const { psnr, ...counts } = JSON.parse(stdout);
  assertEquals([code, psnr.red, psnr.gray.toFixed(4)], [1, null, (10 * Math.log10(200)).toFixed(4)]);
  assertEquals(counts, {
    ...{ file: "b.pgm", reference: "a.pgm", verdict: "different", cause: null, partial: false },
    ...{ warnings: [], remedies: [] },
    equal: false,
    images: 2,
    differingImages: 1,
    pixels: 3,
    differingPixels: 1,
    firstDifference: { image: 1, x: 1, y: 0 },
    maxDifference: 10,
    maxval: 100,
  });
  assertEquals([...decodeSync(bytes(box.read("marks1.ppm"))).data], [160, 160, 160, 255, 0, 0]);
  assertMatch(await box.output("diff a.pgm b.pgm --tolerance 10"), /^equal within the tolerance/);
});

cliTest("diff says why two files cannot be compared", async (box) => {
  box.write({ "one.ppm": RED, "two.ppm": RED + GREEN, "wide.pgm": "P2 2 1 9 1 1\n", "bad.ppm": BRIGHT });
  const reasons = {
    "one.ppm wide.pgm": /1x1 and 2x1/,
    "one.ppm two.ppm": /first file has 1 image/,
    "bad.ppm wide.pgm": /--> bad\.ppm:5/,
  };
  for (const [files, reason] of Object.entries(reasons)) {
    const { code, stdout, stderr } = await box.ppm(`diff ${files} --json`);
    assertEquals([code, JSON.parse(stdout).equal], [1, false]);
    assertMatch(stderr, reason);
  }
});

cliTest("a histogram fits a terminal of 80 by 24", async (box) => {
  box.write({ "a.pam": encodeSync(noise(400, 400, 4, 65535)), "b.ppm": encodeSync(noise(400, 400, 3, 255)) });
  for (const line of ["a.pam --histogram", "b.ppm --histogram --stats"]) {
    const [, ...lines] = new TextDecoder().decode(bytes(await box.output(`info ${line}`))).trimEnd().split("\n");
    assertEquals([lines.length < 23, lines.filter(({ length }) => length > 80)], [true, []]);
  }
});

cliTest("check advises --repair only if that gets through the whole file", async (box) => {
  box.write({ "one.ppm": BRIGHT, "appended.ppm": `${BRIGHT}P3\n2 1` });
  assertMatch((await box.ppm("check one.ppm")).stderr, /--repair/);
  const { stderr } = await box.ppm("check appended.ppm");
  assertEquals([stderr.includes("SampleOutOfRange"), stderr.includes("--repair")], [true, false]);
});
