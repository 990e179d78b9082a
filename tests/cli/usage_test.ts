import { assert, assertEquals, assertMatch } from "../assert.ts";
import { cliTest, RED } from "./harness.ts";

const MISTAKES = {
  "": "no command",
  "covnert in.ppm out.png": "did you mean ppm convert?",
  "convert in.ppm out.ppm --plian": "did you mean --plain?",
  "convert in.ppm": "an input and an output",
  "convert in.ppm out.jpg": "--to",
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
  "info": "needs a file",
  "diff in.ppm": "two files",
  "diff in.ppm in.ppm --out marks.gif": "--out",
  "view in.ppm --protocol ascii": "--protocol",
};

cliTest("wrong usage exits 2 with one line that names the fault, and touches no file", async (box) => {
  box.write({ "in.ppm": RED });
  for (const [line, words] of Object.entries(MISTAKES)) {
    const { code, stdout, stderr } = await box.ppm(line);
    assertEquals([code, stdout, box.list()], [2, "", ["in.ppm"]], line);
    assertMatch(stderr, /^error\[Usage\]: .*\n$/);
    assert(stderr.includes(words), stderr);
  }
});

cliTest("a file name that starts with a dash can follow --", async (box) => {
  box.write({ "-x.ppm": RED });
  assertMatch(await box.output("info -- -x.ppm"), /^-x\.ppm: PPM/);
});
