/**
 * `deno task interop`: holds the command to the real programs. Netpbm is required; the others are used if installed.
 */

import { encodeSync, generate } from "../../mod.ts";
import { assertEquals } from "../assert.ts";
import { cliTest } from "../cli/harness.ts";
import { bytes, fixture, noise, projectPath, recipe } from "../helpers.ts";
import { assertSame, assertWithin } from "./tools.ts";

const MAXVALS = [1, 15, 100, 255, 256, 4095, 65535];

function lacking(program: string) {
  return { ignore: !new Deno.Command("sh", { args: ["-c", `command -v ${program}`] }).outputSync().success };
}

function ramp(maxval: number) {
  return encodeSync(generate({ width: maxval + 1, height: 1, channels: 1, maxval }, (x) => x), { format: "pgm" });
}

cliTest("Netpbm reads what we write, and we read what it writes", async (box) => {
  for (const maxval of MAXVALS) {
    for (const channels of [1, 3]) {
      box.write({ in: encodeSync(noise(37, 11, channels, maxval)) });
      await assertSame(box, "ppm convert in - --plain | pamtopnm", "pamtopnm in");
      await assertSame(box, "pnmtoplainpnm in | ppm convert - - --to pnm", "cat in");
      await assertSame(box, "ppm convert in - --to pam", "pamtopam < in");
    }
  }
});

cliTest("Netpbm reads a header with long and many-lined comments", async (box) => {
  box.write({
    in: encodeSync({ ...noise(3, 2, 3, 255), comments: ["WIDTH 9 ".repeat(200), "x".repeat(999), "a\nENDHDR"] }),
  });
  for (const flags of ["--to pam", "--to ppm", "--plain"]) {
    await assertSame(box, `ppm convert in - ${flags} | pamtopnm`, "pamtopnm in");
  }
});

cliTest("pngtopam returns the same bytes, and we read what pnmtopng writes", async (box) => {
  for (const [channels, maxval] of [[1, 1], [1, 255], [1, 65535], [3, 255], [3, 65535]]) {
    box.write({ in: encodeSync(noise(701, 601, channels, maxval)) });
    await assertSame(box, "ppm convert in - --to png | pngtopam", "cat in");
    await assertSame(box, "pnmtopng -interlace in | ppm convert - - --to pnm", "cat in");
  }
  for (const name of ["netpbm-2x255.pam", "netpbm-4x255.pam", "netpbm-4x65535.pam"]) {
    box.write({ in: fixture(`written/${name}`) });
    await assertSame(box, "ppm convert in - --to png | pngtopam -alphapam", "cat in");
  }
  for (const maxval of [15, 1023, 4095]) {
    box.write({ in: ramp(maxval) });
    await assertSame(box, "ppm convert in - --to png | pngtopam", "cat in");
    await assertSame(box, "pnmtopng in | ppm convert - - --to pgm --sbit", "cat in");
  }
  for (const [maxval, full] of [[100, 255], [4000, 65535]]) {
    box.write({ in: ramp(maxval) });
    await assertSame(box, "ppm convert in - --to png | pngtopam", `pamdepth ${full} in`);
  }
});

cliTest("--maxval gives the samples of pamdepth", async (box) => {
  for (const from of [2, 255, 1000, 65535]) {
    box.write({ in: ramp(from) });
    for (const to of MAXVALS) await assertSame(box, `ppm convert in - --to pgm --maxval ${to}`, `pamdepth ${to} in`);
  }
});

cliTest("--gamma and --transfer stay within 1 of pnmgamma at 8 bits", async (box) => {
  box.write({ in: ramp(255) });
  const pairs = {
    "--gamma 2.2": "2.2",
    "--gamma 0.45": "0.45",
    "--transfer linear:bt709": "-lineartobt709",
    "--transfer bt709:linear": "-bt709tolinear",
    "--transfer linear:srgb": "-srgbramp 2.4",
    "--transfer srgb:linear": "-srgbramp -ungamma 2.4",
    "--transfer srgb:bt709": "-srgbtobt709",
  };
  for (const [ours, theirs] of Object.entries(pairs)) {
    await assertWithin(box, 1, `ppm convert in - --to pgm ${ours}`, `pnmgamma ${theirs} in`);
  }
  // This one strays from the standards, which we follow.
  await assertWithin(box, 3, "ppm convert in - --to pgm --transfer bt709:srgb", "pnmgamma -bt709tosrgb in");
});

cliTest("narrowing agrees with ppmtopgm, pamditherbw and pngtopam -mix", async (box) => {
  for (const maxval of MAXVALS) {
    box.write({ in: encodeSync(noise(200, 100, 3, maxval)) });
    await assertWithin(box, 1, "ppm convert in - --to pgm", "ppmtopgm in");
  }
  box.write({ gray: ramp(255), "glass.png": fixture("written/ffmpeg-4x255.png") });
  await assertSame(box, "ppm convert gray - --to pbm --threshold 0.3", "pgmtopbm -threshold -value 0.3 gray");
  await assertWithin(
    box,
    1,
    "ppm convert glass.png - --to ppm --background 204060",
    "pngtopam -mix -background rgb:20/40/60 glass.png",
  );
});

cliTest("--raw and %d agree with rawtoppm and pamsplit", async (box) => {
  box.write({ rgb: bytes(noise(5, 8, 3, 255).data) });
  await assertSame(box, "ppm convert rgb - --raw 5x8 --to ppm", "rawtoppm 5 8 rgb");
  await box.script(
    "ppm convert rgb all.ppm --raw 5x4; ppm convert all.ppm a%d.ppm; pamsplit all.ppm b%d.ppm; cmp a0.ppm b0.ppm; cmp a1.ppm b1.ppm",
  );
});

cliTest("info --stats and diff agree with pamsumm, ppmhist and pnmpsnr", async (box) => {
  box.write({ a: encodeSync(noise(90, 70, 3, 15, 1)), b: encodeSync(noise(90, 70, 3, 15, 2)) });
  const [{ stats }] = JSON.parse(await box.script("ppm info a --stats --json"));
  assertEquals(stats.colors, Number(await box.script("ppmhist -noheader a | wc -l")));
  assertEquals(
    stats.channels[1].mean.toFixed(4),
    Number(await box.script("pamchannel -infile a 1 | pamsumm -mean -brief")).toFixed(4),
  );
  const { psnr } = JSON.parse((await box.ppm("diff a b --json")).stdout);
  assertEquals(
    Object.values<number>(psnr).map((value) => value.toFixed(2)).join(" "),
    (await box.script("pnmpsnr -rgb -machine a b")).trim(),
  );
});

cliTest("ffmpeg's frames come back byte for byte", async (box) => {
  await box.script("ffmpeg -v error -f lavfi -i testsrc -t 2 -c:v ppm -f image2pipe - > in");
  await assertSame(box, "cat in | ppm convert - - --to ppm", "cat in");
}, lacking("ffmpeg"));

cliTest("the recipe for video frames does what ffmpeg's own filter does", async (box) => {
  const [filter, pipeline] = recipe("Video frames");
  box.write({ "invert.ts": filter.replace("@pixmap/ppm", projectPath("mod.ts")) });
  await box.script("ffmpeg -v error -f lavfi -i testsrc -t 1 -c:v ffv1 in.mkv");
  await box.script(`deno() { "$DENO" run --config "$(dirname "$CLI")/deno.json" "$2"; }; ${pipeline}`);
  const frames = "-c:v ppm -f image2pipe -";
  await assertSame(box, `ffmpeg -i out.mkv ${frames}`, `ffmpeg -i in.mkv -vf format=rgb24,negate ${frames}`);
}, lacking("ffmpeg"));

cliTest("the recipe for a ray tracer gives PNGs", async (box) => {
  box.write({ raytracer: "#!/bin/sh\necho P3 1 1 255 0 55 255\n" });
  await box.script(`chmod +x raytracer; ${recipe("A ray tracer")[0]}`);
  assertEquals(await box.script("pngtopam render.png"), "P6\n1 1\n255\n\0\x80\xff");
});

// Other programs are called `convert` too, so `mogrify` is what tells that ImageMagick is there.
cliTest("ImageMagick reads our PNG and our plain PPM", async (box) => {
  box.write({ in: encodeSync(noise(37, 11, 3, 65535)) });
  for (const flags of ["--to png", "--plain"]) {
    await assertSame(box, `ppm convert in - ${flags} | convert - ppm:-`, "cat in");
  }
}, lacking("mogrify"));

cliTest("libsixel draws our sixels as the picture, to within dithering", async (box) => {
  box.write({ in: fixture("spheres.ppm") });
  await box.script("ppm view in --protocol sixel > in.six; sixel2png -i in.six -o out.png");
  await assertWithin(box, 4, "pngtopam out.png | pamscale -linear -reduce 8", "pamscale -linear -reduce 8 in");
}, lacking("sixel2png"));

cliTest("PFM agrees with pamtopfm and pfmtopam, in both byte orders", async (box) => {
  for (const channels of [1, 3]) {
    box.write({ in: encodeSync(noise(37, 11, channels, 255)) });
    await assertSame(box, "ppm convert in - --to pfm | pfmtopam | pamtopnm", "cat in");
    for (const order of ["big", "little"]) {
      await assertSame(box, `pamtopfm -endian ${order} in | ppm convert - - --to pnm`, "cat in");
    }
  }
});

cliTest("--flip, --range, --normalize, --byte-order and gzip agree with Netpbm and gzip", async (box) => {
  box.write({ in: encodeSync(noise(37, 11, 1, 65535)) });
  await assertSame(box, "ppm convert in - --to pgm --flip", "pamflip -tb in");
  await assertWithin(box, 1, "ppm convert in - --to pgm --range 1000:40000", "pnmnorm -bvalue 1000 -wvalue 40000 in");
  await assertWithin(box, 1, "ppm convert in - --to pgm --normalize", "pnmnorm -bsingle -wsingle in");
  await assertSame(box, "pamendian < in | ppm convert - - --to pgm --byte-order little", "cat in");
  await assertSame(box, "gzip < in | ppm convert - - --to pgm", "cat in");
});

cliTest("each layout of --raw agrees with ffmpeg", async (box) => {
  box.write({ "in.ppm": encodeSync(noise(16, 6, 3, 65535)) });
  const layouts = {
    rgb24: "rgb24 bgr24 rgb0 bgr0 rgb565le",
    rgba: "rgba bgra",
    gray: "gray",
    gray16be: "gray16le gray16be",
    rgb48be: "rgb48le rgb48be",
  };
  for (const [plain, names] of Object.entries(layouts)) {
    for (const layout of names.split(" ")) {
      await box.script(`ffmpeg -y -v error -i in.ppm -pix_fmt ${layout} -f rawvideo frame`);
      const theirs =
        `ffmpeg -v error -f rawvideo -pix_fmt ${layout} -s 16x6 -i frame -pix_fmt ${plain} -c:v pam -f image2pipe -`;
      // ffmpeg widens five bits by repeating them, where we round.
      await assertWithin(
        box,
        layout === "rgb565le" ? 1 : 0,
        `ppm convert frame - --to pam --raw 16x6:${layout}`,
        theirs,
      );
    }
  }
}, lacking("ffmpeg"));

cliTest("CMYK and PFM agree with ImageMagick", async (box) => {
  box.write({
    "in.pam": encodeSync({ ...noise(37, 11, 4, 255), tupleType: "CMYK" }),
    "in.ppm": encodeSync(noise(37, 11, 3, 65535)),
  });
  await assertWithin(box, 1, "ppm convert in.pam - --to ppm", "convert in.pam -colorspace sRGB ppm:-");
  await assertSame(box, "convert in.ppm pfm:- | ppm convert - - --to ppm --maxval 65535", "cat in.ppm");
}, lacking("mogrify"));
