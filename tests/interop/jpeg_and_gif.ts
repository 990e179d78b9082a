/** JPEG and GIF against libjpeg, ImageMagick, gifsicle and ffmpeg. */

import { encodeSync } from "../../mod.ts";
import { assert, assertEquals, assertMatch } from "../assert.ts";
import { AS_GIVEN, followHelp } from "../cli/follow_help.ts";
import { cliTest, RED } from "../cli/harness.ts";
import { bytes, fixture, seeded } from "../helpers.ts";
import { dataOffset, overwritten, withOrientation } from "../formats/jpeg/files.ts";
import { noisy, scene } from "../scenes.ts";
import { assertSame, PYTHON } from "./tools.ts";

cliTest("a JPEG gives the pixels of djpeg, and djpeg reads ours", async (box) => {
  box.write({ "a.ppm": encodeSync(scene(1, 123, 67)) });
  for (
    const flags of [
      "",
      "-progressive",
      "-grayscale",
      "-sample 1x1 -restart 1",
      "-sample 2x1",
      "-rgb",
      "-arithmetic",
      "-arithmetic -progressive -restart 2B",
      "-progressive -sample 4x1 -restart 5B -quality 100",
    ]
  ) {
    await box.script(`cjpeg ${flags} a.ppm > a.jpg`);
    await assertSame(box, "ppm convert a.jpg - --to pnm", "djpeg a.jpg");
  }
  await box.script("ppm convert a.ppm b.jpg --quality 95; djpeg b.jpg | ppm diff a.ppm - --min-psnr 36");
  assertMatch(
    await box.script("ppm convert a.ppm g.jpg --gray; identify -format '%[colorspace] %Q' g.jpg"),
    /^Gray 90$/,
  );
});

cliTest("EXIF orientations are applied as ImageMagick does", async (box) => {
  box.write({ "a.ppm": encodeSync(scene(1, 50, 30)) });
  const file = bytes(await box.script("cjpeg a.ppm"));
  for (let orientation = 1; orientation <= 8; orientation++) {
    box.write({ "a.jpg": withOrientation(file, orientation) });
    await box.script("convert a.jpg -auto-orient ppm:- | ppm diff a.jpg -");
  }
});

cliTest("random damage that djpeg reports is an error", async (box) => {
  box.write({ "a.ppm": fixture("spheres.ppm") });
  const random = seeded(1);
  for (const flags of ["", "-optimize", "-progressive", "-restart 1"]) {
    const file = bytes(await box.script(`rm -rf in; cjpeg -quality 85 ${flags} a.ppm`));
    for (let number = 0; number < 200; number++) {
      const at = dataOffset(file) + random(file.length - dataOffset(file) - 20);
      box.write({
        [`in/${number}.jpg`]: overwritten(file, at, Array.from({ length: 1 + random(8) }, () => random(256))),
      });
    }
    const reported = await box.script('for f in in/*; do djpeg "$f" > /dev/null 2>&1 || echo "$f"; done');
    const results: { error?: object }[] = JSON.parse(
      (await box.ppm("info --json", ...reported.trim().split("\n"))).stdout,
    );
    const missed = results.filter(({ error }) => !error).length;
    // A few bytes that are left over before a restart marker can pass for padding.
    assert(
      results.length > 50 && missed <= (flags === "-restart 1" ? 4 : 0),
      `${flags}: ${missed} of ${results.length}`,
    );
  }
});

cliTest("the density of a JPEG is the one that ImageMagick and Pillow mean", async (box) => {
  box.write({ "a.ppm": RED });
  await box.script(
    `ppm convert a.ppm ours.jpg --dpi 300; convert a.ppm -units PixelsPerCentimeter -density 100x50 cm.jpg
    ${PYTHON} -c "from PIL import Image; e = Image.Exif(); e[282] = e[283] = 150.0; e[296] = 2; Image.open('a.ppm').save('exif.jpg', exif=e)"`,
  );
  assertMatch(await box.script("identify -format '%x %y %U %[interlace]' ours.jpg"), /^300 300 PixelsPerInch None$/);
  assertMatch(await box.output("info cm.jpg exif.jpg"), /254x127 dpi[^]*150 dpi/);
});

cliTest("the sRGB profile of Little CMS gets no warning, and ffmpeg's frames are all read", async (box) => {
  box.write({ "a.ppm": encodeSync(scene(1)) });
  await box.script(`${PYTHON} -c "from PIL import Image, ImageCms as C
for name in ['a.jpg', 'a.png']: Image.open('a.ppm').save(name, icc_profile=C.ImageCmsProfile(C.createProfile('sRGB')).tobytes())"`);
  assertEquals((await box.ppm("convert a.jpg a.png -o b.ppm")).stderr, "");
  await box.script(`ffmpeg -v error -loop 1 -i a.ppm -frames:v 4 -q:v 2 -f mjpeg - | ppm convert - c.ppm
    cat a.ppm a.ppm a.ppm a.ppm | ppm diff c.ppm - --min-psnr 25`);
});

cliTest("the help for 12 bits, lossless JPEG and JPEG-LS works", async (box) => {
  for (const [name, maxval] of [["twelve-bits.jpg", 65535], ["lossless.ljpg", 255], ["jpeg-ls.jls", 255]]) {
    box.write({ [name]: fixture(`jpeg/${name}`), "spheres.ppm": fixture("spheres.ppm") });
    await followHelp(box, {
      mistake: `ppm convert ${name} out.ppm`,
      advice: /first: (.*)/,
      follow: AS_GIVEN,
      verify: `pamfile ${name}.pam | grep 'maxval ${maxval}'
        pamcut 70 50 $(pamfile -size ${name}.pam) spheres.ppm | ppm diff ${name}.pam - --min-psnr 35`,
    });
  }
});

const FRAMES = Object.fromEntries([1, 2, 3].map((n) => [`f${n}.ppm`, encodeSync(noisy(scene(n), 9))]));

cliTest("interlacing, local palettes and each disposal are read as ImageMagick reads them", async (box) => {
  box.write(FRAMES);
  for (const disposal of ["None", "Background", "Previous"]) {
    await box.script(`convert -dispose None f1.ppm -dispose ${disposal} \\( f2.ppm -crop 50x31+9+5 \\) \\
        \\( f3.ppm -fuzz 20% -transparent '#8ab4fa' -crop 70x40+30+20 \\) \\( f1.ppm -crop 5x5+0+0 \\) plain.gif
      gifsicle --interlace plain.gif > a.gif
      convert a.gif -coalesce -background magenta -alpha remove -depth 8 ppm:theirs.ppm
      ppm convert a.gif - --to ppm --background ff00ff | ppm diff theirs.ppm -`);
  }
});

cliTest("ImageMagick, gifsicle and ffmpeg see in our GIF what we see", async (box) => {
  box.write(FRAMES);
  await box.script(`ppm convert f1.ppm f1.ppm f2.ppm f3.ppm a.gif --fps 10
    convert a.gif -coalesce -depth 8 ppm:- | ppm diff a.gif -
    ffmpeg -v error -i a.gif -fps_mode passthrough -c:v ppm -f image2pipe - | ppm diff a.gif -
    cat f1.ppm f1.ppm f2.ppm f3.ppm | ppm diff a.gif - --min-psnr 30`);
  assertMatch(await box.script("gifsicle -I a.gif 2>&1"), /^\* a.gif 4 images[^]*loop forever[^]*delay 0.10s/);

  await box.script(
    `for n in 1 2 3; do convert -size 9x9 xc:none -fill red -draw "rectangle $n,0 $((n + 2)),5" t$n.png; done
    ppm convert t?.png t.gif; ppm convert t?.png t.pam --background blue
    convert t.gif -coalesce -background blue -alpha remove -depth 8 ppm:- | ppm diff t.pam -`,
  );
});
