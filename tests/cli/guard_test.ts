import { assertEquals, assertMatch } from "../assert.ts";
import { ANY_BYTES_IN_NAMES } from "./any_bytes_in_names.ts";
import { cliTest, GREEN, RED, UNIX } from "./harness.ts";

const FILES = { "a.ppm": RED, "b.ppm": GREEN, "c.ppm": RED, "photo.jpg": "\xff\xd8\xff" };

cliTest("convert refuses an OUT that holds another format", async (box) => {
  box.write(FILES);
  for (const line of ["a.ppm b.ppm --to png", "a.ppm b.ppm c.ppm --to png", "a.ppm photo.jpg --to png"]) {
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
    "a.ppm b.ppm also.ppm --frame 1",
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

cliTest("after several inputs, OUT is kept unless the same command could have written it", async (box) => {
  const files = { "d/a.ppm": RED, "d/b.ppm": GREEN, "d/z.pgm": "P5\n1 1\n255\nz", "two.ppm": RED + GREEN };
  box.write(files);
  for (const line of ["d/a.ppm d/b.ppm d/z.pgm --to pgm", "d/a.ppm d/b.ppm two.ppm --frame 0"]) {
    assertMatch((await box.ppm(`convert ${line}`)).stderr, /^kept .* like one more input.*--out-dir/);
  }
  for (const name of ["d/z.pgm", "two.ppm"] as const) assertEquals(box.read(`${name}~`), files[name]);
  for (const line of ["all.pgm", "all.pgm", "one.png --frame 1", "one.png --frame 1"]) {
    await box.output(`convert d/a.ppm d/b.ppm ${line} ${line === "all.pgm" ? "" : "--invert"}`);
  }
  await box.output("convert d/b.ppm d/a.ppm all.pgm");
  await box.output("convert d/b.ppm d/a.ppm one.png --frame 1");
  assertEquals(box.list().filter((name) => name.includes("~")), ["two.ppm~"]);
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
}, ANY_BYTES_IN_NAMES);

cliTest("an input of which a part was not read is replaced only with --force", async (box) => {
  const contents = [`${RED}\x01\x02\x03`, `${RED}\0\0\0`, "P3 1 1 255 1 2 3 4 5 6\n", `${RED}\nframe 2 of 2\n${GREEN}`];
  for (const content of contents) {
    for (const line of ["a.ppm a.ppm", "a.ppm -o ./a.ppm", "a.ppm --out-dir .", "- a.ppm < a.ppm"]) {
      box.write({ "a.ppm": content });
      const { code, stderr } = await box.shell(`ppm convert ${line} --invert`);
      assertEquals([code, box.read("a.ppm"), box.list()], [1, content, ["a.ppm"]], line);
      assertMatch(stderr, /a\.ppm was not replaced.*\n.*--force/);
    }
    await box.output("convert a.ppm a.ppm --force");
    assertMatch(box.read("a.ppm"), /^(P6\n1 1\n255\n...)+$/s);
  }
  box.write({ "a.ppm": `${RED}\r\n` });
  await box.output("convert a.ppm a.ppm");
  assertEquals(box.read("a.ppm"), RED);
}, UNIX);

cliTest("no output of a batch may be another input or another output, and nothing is written", async (box) => {
  const cases = [
    ["mkdir -p p/in/in; cp r p/in/a.ppm; cp g p/in/in/a.ppm", "p/in --out-dir p --to ppm"],
    ["mkdir o; cp r a.ppm; cp g b.ppm; ln -s ../b.ppm o/a.ppm", "a.ppm b.ppm --out-dir o"],
    ["mkdir o; cp r a.ppm; cp g b.ppm; ln a.ppm o/b.ppm", "a.ppm b.ppm --out-dir o --force"],
    ["mkdir o; cp r a.ppm; cp g b.ppm; ln -s b.ppm o/a.ppm", "a.ppm b.ppm --out-dir o"],
    ["mkdir -p i/x i/y o/x; cp r i/x/a.ppm; cp g i/y/a.ppm; ln -s x o/y", "i --out-dir o"],
  ];
  const state = "find . -type f -exec cksum {} + | sort";
  for (const [index, [setup, line]] of cases.entries()) {
    box.write({ [`${index}/r`]: RED, [`${index}/g`]: GREEN });
    const before = await box.script(`cd ${index}; ${setup}; ${state}`);
    const { code, stderr } = await box.shell(`cd ${index}; ppm convert ${line}`);
    assertEquals([code, await box.script(`cd ${index}; ${state}`)], [2, before], setup);
    assertMatch(stderr, /--out-dir would (replace|write both)/);
  }
}, UNIX);

cliTest("a numbered file that is an input stops the run before the first is written", async (box) => {
  box.write({ "a.ppm": RED, "f1.ppm": GREEN });
  assertEquals([(await box.ppm("convert a.ppm f1.ppm f%d.ppm")).code, box.list()], [1, ["a.ppm", "f1.ppm"]]);
});

cliTest("a wildcard loses no file, even if the content could be ours", async (box) => {
  box.write({ "r.ppm": RED, "g.ppm": GREEN, "two.ppm": RED + GREEN });
  const each = (line: string) => `for n in a b c; do ppm convert ${line}; done`;
  const cases = [
    ["cp ../r.ppm a.ppm; cp ../g.ppm b.ppm; ln -s a.ppm c.ppm", "*.ppm"],
    ["cp ../r.ppm a.ppm; ln -s a.ppm b.ppm", "*.ppm --invert"],
    ["cp ../two.ppm a.ppm; cp ../g.ppm b.ppm; ln -s a.ppm c.pnm", "*"],
    ["printf abc > a.raw; printf def > b.raw; printf ghi > c.raw", "*.raw --raw 1x1"],
    ["printf abc > a.bin; printf def > b.bin; printf ghi > c.bin", "*.bin --raw 1x1 --to raw"],
    ["printf abc > a.bin; printf def > b.bin", "*.bin --raw 1x1 --to png"],
    ["cp ../r.ppm a.ppm; cp ../r.ppm b.ppm; cp ../g.ppm c.ppm", "*.ppm --frame 0"],
    [each("../two.ppm $n.ppm"), "*.ppm"],
    [each("../two.ppm $n.gif"), "*.gif --resize 200%"],
    [each("../r.ppm $n.jpg"), "*.jpg --frame 0 --quality 10"],
    ["cp ../r.ppm a.ppm; ppm convert a.ppm b.ppm --to png -q", "*.ppm"],
    ["ppm convert ../r.ppm beach.jpg; ppm convert ../g.ppm forest.jpg; touch notes.txt .x.jpg", "*.jpg --resize 200%"],
    ["cp ../r.ppm img1.ppm; cp ../g.ppm img2.ppm; cp ../r.ppm img10.ppm", "img?.ppm --invert"],
    ["cp ../r.ppm x-a.ppm; cp ../g.ppm x-bc.ppm; cp ../r.ppm y.ppm", "x-*.ppm --invert"],
    ["cp ../r.ppm a-1.ppm; cp ../g.ppm bc-1.ppm; cp ../r.ppm a-2.ppm", "*-1.ppm --invert"],
    ["cp ../r.ppm a-cat-1.ppm; cp ../g.ppm mycat.ppm; cp ../r.ppm dog.ppm", "*cat*.ppm --invert"],
  ];
  await Promise.all(cases.map(async ([setup, line], index) => {
    const before = await box.script(`mkdir ${index}; cd ${index}; ${setup}; cksum *`);
    const { stderr } = await box.shell(`cd ${index}; ppm convert ${line}`);
    const after = await box.script(`cd ${index}; cksum *`);
    assertEquals(before.match(/^\d+ /gm)!.filter((sum) => !after.includes(sum)), [], line);
    assertMatch(stderr, /(would be replaced|kept the old file)[^]*--out-dir/);
  }));
}, UNIX);

cliTest("with one input, no copy is kept if a wildcard would have given a third name", async (box) => {
  const folders = [["a.ppm", "b.ppm", "c.ppm"], ["in.ppm", "out.ppm", "other.ppm"], ["x-a.ppm", "x-bc.ppm", "x-.ppm"]];
  for (const [index, [input, output, third]] of folders.entries()) {
    const folder = box.inFolder(`${index}`);
    folder.write({ [input]: RED, [output]: GREEN, [third]: GREEN });
    await folder.output(`convert ${input} ${output}`);
    assertEquals([folder.read(output), folder.list().length], [RED, 3]);
  }
});

cliTest("ordinary commands work again after their inputs have changed", async (box) => {
  const lines = ["a.ppm out.ppm", "a.ppm out.ppm --plain", "a.ppm b.ppm both.ppm", "a.ppm b.ppm clip.gif"]
    .concat(["csv", "npy", "raw", "jpg"].map((extension) => `a.ppm b.ppm out.${extension} --frame 0`))
    .concat("a.ppm scratch --to png", "a.ppm scratch --to pam");
  for (const a of [RED, GREEN]) {
    box.write({ "a.ppm": a, "b.ppm": RED });
    for (const line of lines) await box.output(`convert ${line}`);
  }
  assertEquals([box.read("out.csv"), box.read("both.ppm")], ["0,255,0\n", GREEN + RED]);
});

cliTest("an output whose name is not UTF-8 is refused", async (box) => {
  box.write({ "a.ppm": RED, "real\ufffd.ppm": RED });
  await box.script("ln -s $'caf\\xe9.png' link.png");
  const before = box.list();
  for (
    const line of [
      "convert a.ppm $N.png",
      "convert a.ppm --out-dir $N",
      "diff a.ppm a.ppm -o $N.png",
      "convert a.ppm link.png",
    ]
  ) {
    const { code, stderr } = await box.shell(`N=$'caf\\xe9'; ppm ${line}`);
    assertEquals([code > 0, box.list()], [true, before], line);
    assertMatch(stderr, /not (valid )?UTF-8/);
  }
  await box.output("convert real\ufffd.ppm real\ufffd.png");
}, ANY_BYTES_IN_NAMES);

cliTest("where a wildcard may have given OUT, the old file is kept if it changes", async (box) => {
  box.write({ "r.ppm": RED, "two.ppm": RED + GREEN, "f/1.ppm": RED, "f/2.ppm": RED, "f/3.ppm": GREEN });
  await box.script("mkdir g; ppm convert r.ppm g/a.gif; ppm convert r.ppm g/b.gif; ppm convert two.ppm g/c.gif");
  for (const [line, output] of [["g/*.gif --invert", "g/c.gif"], ["f f/3.ppm --frame 0", "f/3.ppm"]]) {
    const old = box.read(output);
    const { code, stderr } = await box.shell(`ppm convert ${line}`);
    assertEquals([code, box.read(`${output}~`)], [0, old]);
    assertMatch(stderr, /kept the old file as \S+~, because .*-o/);
    assertEquals((await box.shell(`ppm convert ${line}`)).stderr, "");
  }
  for (
    const line of [
      "g/a.gif g/b.gif -o g/c.gif",
      "g/*.gif --invert --force",
      "g/b.gif g/a.gif g/c.gif",
      "g/a.gif g/c.gif g/c.gif",
    ]
  ) {
    await box.script(`ppm convert ${line}`);
  }
  await box.script(
    "ppm convert f -o f/3.ppm --frame 0 --invert; ppm convert f f/x.gif; ppm convert f f/x.gif --invert",
  );
  assertEquals([...box.list("g"), ...box.list("f")].filter((name) => name.includes("~")), [
    "c.gif~",
    "3.ppm~",
    "x.gif~",
  ]);
}, UNIX);

cliTest("a name that ends in .pnm may hold one format after another", async (box) => {
  box.write({ "a.ppm": RED });
  for (const to of ["ppm", "pgm", "pbm", "ppm"]) await box.output(`convert a.ppm o.pnm --to ${to}`);
  assertEquals([box.read("o.pnm"), (await box.ppm("convert a.ppm o.pnm --to png")).code], [RED, 2]);
});
