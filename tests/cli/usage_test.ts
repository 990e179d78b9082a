import { assert, assertEquals, assertMatch } from "../assert.ts";
import { cliTest, RED, UNIX } from "./harness.ts";

const MISTAKES = {
  "covnert in.ppm out.png": "did you mean ppm convert?",
  "convert in.ppm out.ppm --plian": "did you mean --plain?",
  "convert in.ppm": "an input and an output",
  "convert in.ppm out.xyz": "--to",
  "convert in.ppm out.webp": "ppm convert in.ppm - --to pam | magick - out.webp",
  "convert in.ppm .": "--out-dir .",
  "convert in.ppm --output out.png": "did you mean --out?",
  "convert in.ppm -output out.png": "did you mean --out?",
  "convert in.ppm out --format png": "did you mean --to?",
  "convert in.ppm out.ppm --ascii": "did you mean --plain?",
  "convert in.ppm -depth 8 out.ppm": "255 for 8 bits",
  "convert in.ppm -o out.png --out-dir new": "--out and --out-dir",
  "convert in.ppm -": "--to",
  "convert - - out.ppm": "only once",
  "convert in.ppm out.ppm --to": "--to needs a value",
  "convert in.ppm out.ppm --comment --plain": "--comment needs a value",
  "convert in.ppm out.ppm --plain=no": "--plain takes no value",
  "convert in.ppm out.ppm --maxval 65536": "--maxval",
  "convert in.ppm out.ppm --maxval 1e2": "--maxval",
  "convert in.ppm out.ppm --gamma 0": "--gamma",
  "convert in.ppm out.ppm --transfer srgb": "--transfer",
  "convert in.ppm out.ppm --frame -1": "--frame",
  "convert in.ppm out.ppm --raw 4x0": "--raw",
  "convert in.ppm out.ppm --background 1,2": "--background",
  "convert in.ppm out.ppm --max-row 0": "--max-row",
  "convert in.ppm out.pbm --threshold 128": "--threshold",
  "convert in.ppm out.ppm --threshold 0.5": "--threshold",
  "convert in.ppm out.pbm --maxval 255": "--maxval",
  "convert in.ppm out.png --plain": "--plain",
  "convert in.ppm out.ppm --strict --repair": "--strict and --repair",
  "convert in.ppm out.ppm --gamma 2 --transfer linear:srgb": "--gamma and --transfer",
  "convert in.ppm sub/in.pgm --to png --out-dir new": "both in.ppm and sub/in.pgm",
  "diff in.ppm": "two files",
  "diff in.ppm in.ppm --out marks.pgm": "--out",
  "view in.ppm --protocol ascii": "--protocol",
};

cliTest("wrong usage exits 2 with one line that names the fault, and touches no file", async (box) => {
  box.write({ "in.ppm": RED });
  for (const [line, words] of Object.entries(MISTAKES)) {
    const { code, stdout, stderr } = await box.ppm(line);
    assertEquals([code, stdout, box.list()], [2, "", ["in.ppm"]], line);
    assertMatch(stderr, /^error\[Usage\]: .*\n( {2}= help: .*\n)?$/);
    assert(stderr.includes(words), stderr);
  }
});

cliTest("a file name that starts with a dash can follow --", async (box) => {
  box.write({ "-x.ppm": RED });
  assertMatch(await box.output("info -- -x.ppm"), /^-x\.ppm: PPM/);
});

cliTest("bare ppm shows the help and fails, and all help fits 80 columns", async (box) => {
  const help = await box.output("--help");
  assertEquals(await box.ppm(""), { code: 2, stdout: "", stderr: help });
  const pages = await Promise.all(["convert", "info", "check", "view", "diff"].map((name) => box.output(`${name} -h`)));
  assertEquals([help, ...pages].join("").split("\n").filter((line) => line.length > 80), []);
});

cliTest("a piped input needs no dash, and no input at all is wrong usage", async (box) => {
  box.write({ "in.ppm": RED });
  assertMatch(
    await box.script(
      "cat in.ppm | ppm info; ppm check < in.ppm; cat in.ppm | ppm view; ppm convert -o out.ppm < in.ppm",
    ),
    /^<stdin>: PPM.*\n<stdin>: ok\n.*255;0;0/,
  );
  assertEquals(box.read("out.ppm"), RED);
  assertEquals((await box.shell("ppm info < /dev/null")).code, 2);
}, UNIX);

cliTest("--size names each flag that it may mean", async (box) => {
  box.write({ "a.ppm": "P3 2 1 9 1 2 3 4 5 6\n" });
  const { code, stderr } = await box.ppm("convert a.ppm b.ppm --size 1x1");
  assertEquals([code, box.list()], [2, ["a.ppm"]]);
  assertMatch(stderr, /did you mean --resize or --input-size\?[^]*change the size[^]*does not resize/);
  assertMatch((await box.ppm("info a.ppm --size 1x1")).stderr, /did you mean --input-size\?/);
});
