/** Colours against Little CMS, orientation against Pillow, and other things that only another program can see. */

import { deflateSync } from "node:zlib";
import { decodeSync } from "../../mod.ts";
import { assert, assertEquals, assertMatch } from "../assert.ts";
import { cliTest, PPM, RED } from "../cli/harness.ts";
import { bytes, noise } from "../helpers.ts";
import { pngOf } from "../formats/png/files.ts";
import { assertSame, PYTHON } from "./tools.ts";

const PROFILES = ["AdobeRGB1998", "ProPhotoRGB", "ECI-RGBv2", "AppleRGB", "PAL-RGB", "CIE-RGB", "SwappedRedAndGreen"];

/** Without its shortcuts, which are off by thousands of levels in 16 bits. */
const LITTLE_CMS = `
import ctypes, sys
lcms = ctypes.CDLL("liblcms2.so.2")
for name in "cmsOpenProfileFromFile", "cmsCreate_sRGBProfile", "cmsCreateTransform":
    getattr(lcms, name).restype = ctypes.c_void_p
size, data = int(sys.argv[2]), sys.stdin.buffer.read()
rgb, relative, exact = 4 << 16 | 3 << 3 | size, 1, 0x100
source = ctypes.c_void_p(lcms.cmsOpenProfileFromFile(sys.argv[1].encode(), b"r"))
transform = lcms.cmsCreateTransform(source, rgb, ctypes.c_void_p(lcms.cmsCreate_sRGBProfile()), rgb, relative, exact)
result = ctypes.create_string_buffer(len(data))
lcms.cmsDoTransform(ctypes.c_void_p(transform), data, result, len(data) // 3 // size)
sys.stdout.buffer.write(result.raw)
`;

cliTest("real profiles are converted within 2 levels of Little CMS, in 8 and 16 bits", async (box) => {
  for (const path of PROFILES.map((name) => `/usr/share/color/icc/colord/${name}.icc`)) {
    for (const maxval of [255, 65535]) {
      const stored = noise(100, 100, 3, maxval);
      stored.data.set(stored.data.subarray(0, 9000).map((sample) => sample >> 4));
      box.write({
        "lcms.py": LITTLE_CMS,
        "a.png": pngOf(stored, [["iCCP", bytes("a\0\0", deflateSync(Deno.readFileSync(path)))]]),
        "a.bin": new Uint8Array(stored.data.buffer),
      });
      const theirs = bytes(await box.script(`${PYTHON} lcms.py ${path} ${stored.data.BYTES_PER_ELEMENT} < a.bin`));
      const wanted = maxval > 255 ? new Uint16Array(theirs.buffer) : theirs;
      const { data } = decodeSync(bytes(await box.output("convert a.png - --to ppm")));
      assert(data.every((sample, i) => Math.abs(sample - wanted[i]) <= 2), `${path}, maxval ${maxval}`);
    }
  }
});

cliTest("a PNG with an orientation is turned as Pillow turns it", async (box) => {
  box.write({
    "turn.py": `
import sys
from PIL import Image, ImageOps
exif = Image.Exif()
exif[0x112] = int(sys.argv[1])
Image.effect_noise((7, 4), 60).convert("RGB").save("a.png", exif=exif)
ImageOps.exif_transpose(Image.open("a.png")).save("shown.ppm")
`,
  });
  for (let orientation = 1; orientation <= 8; orientation++) {
    await box.script(`${PYTHON} turn.py ${orientation}`);
    await assertSame(box, "ppm convert a.png - --to ppm", "cat shown.ppm");
  }
});

cliTest("gifsicle finds the count of loops that it wrote", async (box) => {
  box.write({ "a.ppm": RED + RED });
  await box.output("convert a.ppm a.gif");
  for (const flag of ["--no-loopcount", "--loopcount=3", "--loopcount=forever"]) {
    await box.script(`gifsicle ${flag} a.gif > b.gif; ppm convert b.gif -o c.gif --invert`);
    const [before, after] = await Promise.all(["b", "c"].map((name) => box.script(`gifsicle -I ${name}.gif`)));
    assertEquals(/loop .*/.exec(after)?.[0], /loop .*/.exec(before)?.[0]);
  }
});

cliTest(
  "a file that replaces an input is on the disk before it is renamed, and no other waits for that",
  async (box) => {
    box.write({ "a.ppm": RED });
    const calls = (line: string) =>
      box.script(
        `strace -f -o calls -e trace=fsync,rename,renameat,renameat2 ${PPM} convert ${line}; grep -A9 -B9 .ppm- calls`,
      );
    assertMatch(await calls("a.ppm a.ppm --invert"), /fsync\([^]*rename.*\.ppm-/);
    assertMatch(await calls("a.ppm b.png"), /^(?![^]*fsync\(.*\n.*rename.*\.ppm-)/);
  },
);
