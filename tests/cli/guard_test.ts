import { assertEquals, assertMatch } from "../assert.ts";
import { cliTest, GREEN, LINUX, RED } from "./harness.ts";

const FILES = { "a.ppm": RED, "b.ppm": GREEN, "c.ppm": RED, "photo.jpg": "\xff\xd8\xff" };

cliTest("convert refuses an OUT that a wildcard took from the inputs", async (box) => {
  box.write(FILES);
  for (const line of ["a.ppm b.ppm --to png", "a.ppm b.ppm c.ppm --maxval 15", "a.ppm photo.jpg --to png"]) {
    const { code, stderr } = await box.ppm(`convert ${line}`);
    assertEquals([code, ...box.list().map((name) => box.read(name))], [2, ...Object.values(FILES)], line);
    assertMatch(stderr, /--out-dir.* -o .*--force/);
  }
});

cliTest("-o and --force get past the guard, with a warning if the name misleads", async (box) => {
  for (const line of ["a.ppm -o b.ppm", "a.ppm --out b.ppm", "a.ppm b.ppm --force"]) {
    box.write(FILES);
    const { code, stderr } = await box.ppm(`convert ${line} --to png`);
    assertEquals([code, box.read("b.ppm").slice(1, 4)], [0, "PNG"]);
    assertMatch(stderr, /^warning\[MisleadingName\]/);
  }
});

cliTest("a script may write over its own earlier output, or over an input", async (box) => {
  box.write(FILES);
  const lines = [
    "a.ppm b.ppm both.ppm",
    "a.ppm b.ppm last.ppm --frame 1",
    "a.ppm odd.ppm --to png",
    "a.ppm bare.ppm --to raw",
    "a.ppm out.png",
    "c.ppm b.ppm b.ppm",
    "c.ppm c.ppm --to pam",
  ];
  for (const line of [...lines, ...lines]) await box.output(`convert ${line}`);
  assertEquals(box.read("both.ppm"), RED + RED + GREEN);
});

cliTest("a pattern that yields one file says which", async (box) => {
  box.write({ "50%done.ppm": RED, "two.ppm": RED + GREEN });
  assertMatch((await box.ppm("convert 50%done.ppm 50%done.png")).stderr, /^wrote 500one\.png: .*%%d/);
  assertEquals((await box.ppm("convert two.ppm f%d.png")).stderr, "");
});

cliTest("after several inputs, OUT is replaced only if the same command could have written it", async (box) => {
  const files = { "d/a.ppm": RED, "d/b.ppm": GREEN, "d/z.pgm": "P5\n1 1\n255\nz", "two.ppm": RED + GREEN };
  box.write(files);
  for (const line of ["d/a.ppm d/b.ppm d/z.pgm --to pgm", "d/a.ppm d/b.ppm two.ppm --frame 0"]) {
    const { code, stderr } = await box.ppm(`convert ${line}`);
    assertEquals(code, 2, line);
    assertMatch(stderr, /would be replaced/);
  }
  for (const [name, content] of Object.entries(files)) assertEquals(box.read(name), content);
  for (const line of ["all.pgm", "all.pgm", "one.png --frame 1", "one.png --frame 1"]) {
    await box.output(`convert d/a.ppm d/b.ppm ${line}`);
  }
});

cliTest("diff does not write over an input", async (box) => {
  box.write({ "golden.ppm": RED, "b.ppm": GREEN });
  assertEquals((await box.ppm("diff golden.ppm b.ppm -o ./golden.ppm")).code, 2);
  assertEquals(box.read("golden.ppm"), RED);
});

cliTest("a folder that cannot be read makes a batch fail", async (box) => {
  box.write({ "in/a.ppm": RED });
  const { code, stderr } = await box.shell(
    "mkdir in/$'caf\\xe9'; cp in/a.ppm in/caf*/; ppm convert in --to png --out-dir out",
  );
  assertEquals([code, box.list("out")], [1, ["a.png"]]);
  assertMatch(stderr, /cannot read in.caf.*not UTF-8/);
}, LINUX);
