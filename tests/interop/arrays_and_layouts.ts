/** Arrays, tables, layouts, trimming and channels against NumPy, ffmpeg and Netpbm. */

import { encodeSync, generate } from "../../mod.ts";
import { BINARY_LAYOUTS } from "../../src/formats/raw/layouts.ts";
import { assert, assertEquals, assertMatch } from "../assert.ts";
import { cliTest } from "../cli/harness.ts";
import { bytes, fixture, noise, recipe } from "../helpers.ts";
import { assertSame, PYTHON } from "./tools.ts";

cliTest("every type, order and version of NumPy comes back to NumPy with its values", async (box) => {
  box.write({
    "make.py": `import itertools, numpy as np
random = np.random.default_rng(1)
types = "b1 u1 u2 u4 u8 i1 i2 i4 i8 f2 f4 f8".split()
for n, (kind, end, order) in enumerate(itertools.product(types, "<>", "CF")):
    shape = [(7, 5), (7, 5, 1), (7, 5, 2), (700, 300, 3), (7, 5, 4)][n % 5]
    values = random.normal(size=shape) if kind[0] == "f" else random.integers(-(n % 3 == 0) * 9, [2, 120, 30000][n % 3], shape)
    with open(f"in/{n}.npy", "wb") as file:
        np.lib.format.write_array(file, np.asarray(values.astype(end + kind), order=order), (1 + n % 3, 0))
`,
    "check.py": `import numpy as np
for n in range(48):
    a, b = np.load(f"in/{n}.npy"), np.load(f"out/{n}.npy")
    assert np.array_equal(a.astype("f4").reshape(b.shape), b), n
`,
  });
  await box.script(`mkdir in; ${PYTHON} make.py; ppm convert in/*.npy --to npy --out-dir out; ${PYTHON} check.py`);
});

cliTest("we read the tables of numpy.savetxt, and numpy.loadtxt reads ours", async (box) => {
  box.write({ in: encodeSync(noise(30, 20, 1, 65535)) });
  await box.script(`ppm convert in a.txt --layout graytext; ${PYTHON} -c '
import numpy as np
a = np.loadtxt("a.txt")
assert a.shape == (20, 30)
np.savetxt("b.txt", a, header="depth")
np.savetxt("c.csv.gz", a, "%d", ",")'`);
  for (const file of ["b.txt", "c.csv.gz"]) {
    assertMatch((await box.ppm(`info ${file}`)).stderr, /--raw 30x20:graytext/);
    await assertSame(box, `ppm convert ${file} - --to pgm --raw 30x20:graytext`, "cat in");
  }
});

cliTest("every layout is as long as ffmpeg's and means the same, at even and odd sizes", async (box) => {
  for (const [width, height] of [[64, 48], [63, 47]]) {
    box.write({ "in.ppm": encodeSync(generate({ width, height }, (x, y) => [4 * x, 5 * y, 200 - x - y])) });
    const exact = "-sws_flags area+accurate_rnd+full_chroma_int+full_chroma_inp -sws_dither none";
    for (const layout of BINARY_LAYOUTS) {
      const size = `${width}x${height}`;
      const extension = { gray: "pgm", mono: "pbm" }[layout.slice(0, 4)] ?? "ppm";
      // ffmpeg 5 writes floats in the full range, but reads them in the limited one unless it is told.
      const range = layout === "grayf32le" ? `-vf scale=in_range=full:out_range=full` : "";
      const source = `in.${extension}`;
      await box.script(`ppm convert in.ppm -o ${source}; ppm convert ${source} -o ours --layout ${layout}
        ffmpeg -v error -y -i ${source} ${exact} -f rawvideo -pix_fmt ${layout} theirs
        for f in ours theirs; do
          ffmpeg -v error -y -f rawvideo -pix_fmt ${layout} -s ${size} -i $f ${exact} ${range} $f-by-ffmpeg.${extension}
        done
        ppm convert theirs -o theirs-by-us.ppm --raw ${size}:${layout} --maxval 255`);
      assertEquals(box.read("ours").length, box.read("theirs").length, layout);
      // Five bits are within 4 of eight. At an odd size, ffmpeg stretches U and V by half a pixel.
      const tolerance = /yu|nv|uy/.test(layout) ? 13 : /565/.test(layout) ? 4 : /16|48|f32/.test(layout) ? 1 : 0;
      await box.script(`ppm diff ${source} ours-by-ffmpeg.${extension} --tolerance ${tolerance}`);
      // ffmpeg always dithers RGB565, so that file is far from the source.
      const [meant, most] = /565/.test(layout) ? ["theirs-by-ffmpeg.ppm", 0] : [source, tolerance];
      await box.script(`ppm diff ${meant} theirs-by-us.ppm --tolerance ${most}`);
      if (!/yu|nv|uy/.test(layout) || width % 2 === 1) continue;
      const theirs = bytes(box.read("theirs"));
      assert(bytes(box.read("ours")).every((byte, i) => Math.abs(byte - theirs[i]) <= 1), layout);
    }
  }
});

cliTest("ffmpeg's dithered RGB565 is recognised", async (box) => {
  box.write({ "in.ppm": fixture("spheres.ppm") });
  await box.script("ffmpeg -v error -i in.ppm -s 320x240 -f rawvideo -pix_fmt rgb565le screen.bin");
  assertEquals((await box.ppm("info screen.bin")).stderr.match(/--raw [\w:]+/)?.[0], "--raw 320x240:rgb565le");
});

cliTest("--trim and --channels give the bytes of pnmcrop and pamchannel", async (box) => {
  for (const [count, maxval] of [[1, 1], [3, 255], [3, 4095]]) {
    box.write({ in: encodeSync(noise(37, 11, count, maxval)) });
    await box.script("pnmpad -white -left 3 -right 9 -top 1 in > framed");
    await assertSame(box, "ppm convert framed - --to pnm --trim", "pnmcrop -white framed");
    if (count === 1) continue;
    for (const [letters, planes] of [["bgr", "RGB 2 1 0"], ["g", "GRAYSCALE 1"], ["rrb", "RGB 0 0 2"]]) {
      await assertSame(
        box,
        `ppm convert in - --to pam --channels ${letters}`,
        `pamchannel -infile in -tupletype ${planes}`,
      );
    }
  }
});

cliTest("the recipes for NumPy, a map and a display work", async (box) => {
  const [python, commands] = recipe("From NumPy");
  box.write({ "save.py": python, "logo.png": "P3 2 1 255 255 0 0 0 0 255\n" });
  await box.script(`${PYTHON} save.py; ${commands}`);
  assertMatch(
    await box.script("pfmtopam disparity.pfm > a; pamfile a; pngtopam disparity.png > b; pamcut 0 0 1 1 b"),
    /640 by 480 by 1[^]*\0\0\0$/,
  );

  box.write({ "map.pgm": "P2 4 3 255 205 205 205 205 205 254 0 205 205 205 205 205\n" });
  assertMatch((await box.shell(recipe("A map")[0])).stderr, /--crop 2x1\+1\+1/);
  assertEquals(box.read("known.pgm"), "P5\n2 1\n255\n\xfe\0");

  await box.script(recipe("A small display")[0]);
  assertMatch(box.read("logo.h"), /^unsigned char logo_bin\[\] = \{\s+0xf8, 0x00, 0xf8, 0x00/);
  assertEquals([box.read("logo.bin").length, box.read("label.bin").length], [240 * 240 * 2, 384 / 8 * 192]);
});
