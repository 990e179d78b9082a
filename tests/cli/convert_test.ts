import * as Effect from "effect/Effect";
import { decodePng } from "../../src/formats/png/mod.ts";
import { assert, assertEquals, assertMatch } from "../assert.ts";
import { bytes, fixture, pixels, text } from "../helpers.ts";
import { BRIGHT, cliTest, GREEN, RED, UNIX } from "./harness.ts";

const GLASS = "P7\nWIDTH 1\nHEIGHT 1\nDEPTH 4\nMAXVAL 100\nTUPLTYPE RGB_ALPHA\nENDHDR\n\x64\0\0\x19";

cliTest(
  "convert takes the output format from the extension in any case, and the input's from its bytes",
  async (box) => {
    box.write({ "red.jpg": RED, "really-png.ppm": fixture("written/netpbm-3x255.png") });
    await box.output("convert red.jpg RED.PNG");
    assertEquals(pixels(Effect.runSync(decodePng(bytes(box.read("RED.PNG"))))).samples, [255, 0, 0]);
    await box.output("convert really-png.ppm out.png --to ppm");
    assertEquals(box.read("out.png"), text(fixture("written/netpbm-3x255.ppm")));
  },
);

cliTest("convert applies each transform", async (box) => {
  box.write({ "red.ppm": RED, "gray.pgm": "P2 2 1 100 25 50\n" });
  const results = {
    "red.ppm - --plain --maxval 15": "P3\n1 1\n15\n15 0 0\n",
    "red.ppm - --plain --to pgm": "P2\n1 1\n255\n77\n",
    "red.ppm - --to raw --maxval 1000": "\x03\xe8\0\0\0\0",
    "gray.pgm - --plain --gamma 2": "P2\n2 1\n100\n50 71\n",
    "gray.pgm - --plain --transfer linear:srgb --maxval 255": "P2\n2 1\n255\n137 188\n",
    "gray.pgm - --plain --to pbm": "P1\n2 1\n10\n",
    "gray.pgm - --plain --threshold 0.6": "P1\n2 1\n11\n",
  };
  for (const [line, expected] of Object.entries(results)) assertEquals(await box.output(`convert ${line}`), expected);
});

cliTest("convert composites alpha with a warning only where the target has none", async (box) => {
  box.write({ "glass.pam": GLASS });
  const { stdout, stderr } = await box.ppm("convert glass.pam - --plain");
  assertEquals(stdout, "P3\n1 1\n100\n100 75 75\n");
  assertMatch(stderr, /^warning\[AlphaComposited\]/);
  for (const blue of ["blue", "#00F", "0000ff", "0,0,255"]) {
    assertEquals(await box.output(`convert glass.pam - --plain --background ${blue}`), "P3\n1 1\n100\n25 0 75\n");
  }
  box.write({ "opaque.pam": `${GLASS.slice(0, -1)}\x64` });
  assertEquals((await box.ppm("convert opaque.pam - --plain")).stderr, "");
  assertEquals(await box.ppm("convert glass.pam - --to pam"), { code: 0, stdout: GLASS, stderr: "" });
});

cliTest("convert keeps, adds and strips comments", async (box) => {
  box.write({ "in.pgm": "P2\n# old\n1 1 9 1\n" });
  assertEquals(
    await box.output("convert in.pgm - --plain --comment a --comment", "b\n5 5"),
    "P2\n# old\n# a\n# b\n# 5 5\n1 1\n9\n1\n",
  );
  assertEquals(await box.output("convert in.pgm - --plain --strip --comment new"), "P2\n# new\n1 1\n9\n1\n");
});

cliTest("convert joins, picks and splits frames", async (box) => {
  box.write({ "a.ppm": RED + GREEN, "b.ppm": RED, "frames.rgb": "\xff\0\0\0\xff\0" });
  assertEquals(await box.output("convert a.ppm b.ppm - --to ppm"), RED + GREEN + RED);
  assertEquals(await box.output("convert b.ppm a.ppm b.ppm - --to ppm --frame 2"), GREEN);
  assertEquals(await box.output("convert frames.rgb - --to ppm --raw 1x1"), RED + GREEN);
  await box.output("convert a.ppm b.ppm f%03d.ppm");
  assertEquals(["f000.ppm", "f001.ppm", "f002.ppm"].map((name) => box.read(name)), [RED, GREEN, RED]);
  assertMatch((await box.ppm("convert a.ppm out.ppm --frame 2")).stderr, /^error\[NoSuchFrame\].*only 2 images/);
  assertMatch((await box.ppm("convert frames.rgb out.ppm --raw 4x1")).stderr, /^error\[TruncatedRaster\]/);
});

cliTest("convert takes only %d and %0Nd for patterns", async (box) => {
  box.write({ "in.ppm": RED });
  for (const name of ["my%20dog.ppm", "100%%done.ppm", "$&%d.ppm"]) await box.output(`convert in.ppm ${name}`);
  assertEquals(box.list(), ["$&0.ppm", "100%done.ppm", "in.ppm", "my%20dog.ppm"]);
});

cliTest("convert drops no image in silence", async (box) => {
  box.write({ "two.ppm": RED + GREEN });
  for (const output of ["out.png", "out.ppm --plain"]) {
    const { code, stderr } = await box.ppm(`convert two.ppm ${output}`);
    assertEquals([code, box.list()], [1, ["two.ppm"]]);
    assertMatch(stderr, /^error\[SeveralImages\][^]*%d.*--frame 0/);
  }
});

cliTest("convert passes each frame on without waiting for the next", async (box) => {
  const child = box.spawn("convert", "-", "-", "--to", "ppm");
  const [writer, reader] = [child.stdin.getWriter(), child.stdout.getReader()];
  for (const frame of [RED, GREEN, RED]) {
    await writer.write(bytes(frame));
    let received = "";
    while (received.length < frame.length) received += text((await reader.read()).value!);
    assertEquals(received, frame);
  }
  await Promise.all([writer.close(), reader.cancel(), child.stderr.cancel()]);
  assert((await child.status).success);
});

cliTest("convert reads PNGs that follow each other in a pipe", async (box) => {
  box.write({ "a.png": fixture("written/netpbm-3x255.png") });
  const { stdout } = await box.shell(
    "(head -c 2 a.png; sleep 0.5; tail -c +3 a.png; cat a.png) | ppm convert - - --to ppm",
  );
  assertEquals(stdout, text(fixture("written/netpbm-3x255.ppm")).repeat(2));
}, UNIX);

cliTest("a batch goes on past a bad file, sums up and fails", async (box) => {
  box.write({ "a%d.ppm": RED, "bad.ppm": BRIGHT, "c.d.ppm": GREEN });
  const { code, stderr } = await box.ppm("convert a%d.ppm bad.ppm gone.ppm c.d.ppm --to pnm --out-dir new/dir");
  assertEquals([code, box.list("new/dir"), box.read("new/dir/c.d.pnm")], [1, ["a%d.pnm", "c.d.pnm"], GREEN]);
  assertMatch(stderr, /SampleOutOfRange[^]*gone\.ppm[^]*converted 2 of 4 files, 2 failed\n$/);
});

cliTest("convert draws an error as documented, and --repair and --strict change the verdict", async (box) => {
  box.write({ "render.ppm": BRIGHT, "lower.ppm": "p2 1 1 9 1\n" });
  assertEquals(await box.ppm("convert render.ppm out.png"), {
    code: 1,
    stdout: "",
    stderr:
      `error[SampleOutOfRange]: sample 987 exceeds maxval 255 (pixel 1,0, red); 2 of 6 samples (33%) exceed maxval, and the greatest is 987
 --> render.ppm:5:1
  |
5 | 987 256 12
  | ^^^
  = help: clamp colours to maxval before writing them; to keep the bright samples, pass --input-maxval 987; to repair it, pass --repair
`,
  });
  const repaired = await box.ppm("convert render.ppm - --to raw --repair");
  assertEquals([repaired.code, repaired.stdout], [0, "\x01\x02\x03\xff\xff\x0c"]);
  assertMatch(repaired.stderr, /^warning\[ClampedSamples\]: clamped 2 samples/);
  assertEquals((await box.ppm("convert render.ppm out.png --repair --quiet")).stderr, "");
  assertMatch((await box.ppm("convert lower.ppm out.png --strict")).stderr, /^error\[Nonconforming\]/);
});

cliTest("the warnings of a video are bounded, and the limits are flags", async (box) => {
  box.write({ "video.pgm": "P5 1 1 255\r\nA".repeat(50), "wide.pgm": `P5 2000 1 255\n${"A".repeat(2000)}` });
  const { stderr } = await box.ppm("convert video.pgm out.pgm");
  assertEquals(stderr.match(/^warning/gm)?.length, 5);
  assertMatch(stderr, /45 more AmbiguousHeader warnings/);
  assertMatch((await box.ppm("convert wide.pgm out.pgm --max-row 1K")).stderr, /^error\[LimitExceeded\][^]*--max-row/);
  await box.output("convert wide.pgm out.pgm --max-row 2k");
});
