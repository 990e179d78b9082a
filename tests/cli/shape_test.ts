import { decodeSync, encodeSync } from "../../mod.ts";
import { encodePfmSync } from "../../src/formats/pfm/mod.ts";
import { assert, assertEquals, assertMatch } from "../assert.ts";
import { bytes, image, noise, recipe } from "../helpers.ts";
import { scene } from "../scenes.ts";
import { AS_GIVEN, followHelp } from "./follow_help.ts";
import { cliTest, RED, UNIX } from "./harness.ts";

const SIX = "P2\n3 2\n255\n1 2 3\n4 5 6\n";

cliTest("the order of the steps is fixed, for each image", async (box) => {
  box.write({ "a.pgm": SIX });
  const flags = "--resize 200% --rotate -90 --flip --crop 2x2+1+0";
  assertEquals(await box.output(`convert a.pgm - --to csv ${flags}`), "6,6,3,3\n6,6,3,3\n5,5,2,2\n5,5,2,2\n");
  assertEquals(await box.output("convert a.pgm - --to csv --rotate 90 --mirror"), "6,3\n5,2\n4,1\n");
  assertEquals(await box.output("convert a.pgm a.pgm - --to raw --mirror --crop 3x1"), "\x03\x02\x01\x03\x02\x01");
  assertEquals((await box.output(`view a.pgm ${flags}`)).match(/\xe2\x96\x80/g)?.length, 8);
});

cliTest("CSV and NumPy get floats as they are", async (box) => {
  const data = [0.1, -7.5, NaN, 1e-30];
  box.write({ "a.pfm": encodePfmSync({ width: 2, height: 2, channels: 1, data }) });
  assertEquals(await box.output("convert a.pfm - --to csv"), "0.1,-7.5\nNaN,1e-30\n");
  const file = await box.output("convert a.pfm - --to npy");
  assertMatch(file, /^.NUMPY[^]{4}\{'descr': '<f4', 'fortran_order': False, 'shape': \(2, 2\), \} *\n/);
  assertEquals(new Float32Array(bytes(file.slice(128)).buffer), Float32Array.from(data));
});

cliTest("a bad value changes no file", async (box) => {
  box.write({ "a.ppm": encodeSync(noise(40, 20, 3, 255)), "out.ppm": RED });
  const cases = {
    "--resize 0%": /above 0/,
    "--resize 0x5": /above 0/,
    "--crop 0x1": /from 1 up/,
    "--crop 10x10+35+0": /which is 40x20/,
    "--rotate 45": /90, 180/,
    "--resize 1000000%": /400000x200000 needs/,
    "--filter lanczos": /needs --resize/,
    "--scale 2": /mean --resize/,
    "--zoom 2": /mean --resize/,
    "--thumbnail 2": /mean --resize/,
    "--flop": /mean --mirror/,
    "--transpose": /mean --rotate/,
    "--cut 2": /mean --crop/,
  };
  for (const [flags, says] of Object.entries(cases)) {
    const { code, stderr } = await box.ppm(`convert a.ppm out.ppm ${flags}`);
    assertMatch(stderr, says);
    assertEquals([code > 0, box.read("out.ppm"), box.list()], [true, RED, ["a.ppm", "out.ppm"]]);
  }
});

cliTest("a colour map on colour names --gray, which works", (box) => {
  box.write({ "a.ppm": "P3 1 1 255 255 255 255\n" });
  const mistake = "ppm convert a.ppm out.csv --colormap viridis";
  return followHelp(box, { mistake, advice: /pass (--gray)/, verify: "grep -x 253,231,37 out.csv" });
});

cliTest("frames go in the order of their numbers, or the help says how", async (box) => {
  const numbers = [1, 2, 10, 11];
  box.write(Object.fromEntries(numbers.map((n) => [`d/f-${n}.pgm`, encodeSync(image(1, 1, 255, [n]))])));
  assertEquals([...bytes(await box.output("convert d - --to raw"))], numbers);
  const verify = 'test "$(od -An -tu1 all.raw | xargs)" = "1 2 10 11"';
  const help = { mistake: "ppm convert d/f-*.pgm -o all.raw", advice: /(ppm convert .*)/, follow: AS_GIVEN, verify };
  await followHelp(box, help);
  box.write({ "d/other.ppm": RED });
  await followHelp(box, help);
  assertEquals((await box.ppm("convert d/f-2.pgm d/f-1.pgm back.pgm")).stderr, "");
}, UNIX);

cliTest("the histogram covers the range that the samples use", async (box) => {
  box.write({ "a.pgm": encodeSync(image(4, 1, 65535, [0, 1024, 2000, 4095])) });
  const text = await box.output("info a.pgm --stats --histogram --ignore 0");
  assertMatch(text, /min 1024, .*median 2000, .*1 ignored/);
  assertMatch(text, /\n +1024-1215 \S+ 1\n[^]*3904-4095 \S+ 1\n$/);
});

cliTest("the recipes for pictures, grading and CI work as written", async (box) => {
  const [photo, depth] = [encodeSync(scene(1, 400, 200)), encodeSync(image(3, 1, 65535, [0, 500, 4000]))];
  box.write({ "photos/a.ppm": photo, "sheet.ppm": photo, "depth.pgm": depth });
  box.write({ "golden/a.ppm": photo, "renders/a.ppm": photo, "reference.png": photo, "submissions/a.ppm": photo });
  for (const heading of ["Thumbnails", "A sprite", "A depth map", "Golden images", "Grading"]) {
    await box.script(recipe(heading)[0]);
  }
  const sizeOf = async (file: string) => decodeSync(bytes(await box.output(`convert ${file} - --to ppm`))).width;
  assertEquals([await sizeOf("thumbnails/a.png"), await sizeOf("sprite.png"), await sizeOf("depth.png")], [
    200,
    128,
    3,
  ]);
  assert(box.read("marks.csv").includes(",equal,"));
}, UNIX);
