/** JPEG and GIF against libjpeg, ImageMagick, gifsicle and ffmpeg. */

import { encodeSync } from "../../mod.ts";
import { assertMatch } from "../assert.ts";
import { cliTest } from "../cli/harness.ts";
import { bytes } from "../helpers.ts";
import { withOrientation } from "../jpeg/files.ts";
import { noisy, scene } from "../scenes.ts";
import { assertSame } from "./tools.ts";

cliTest("a JPEG gives the pixels of djpeg, and djpeg reads ours", async (box) => {
  box.write({ "a.ppm": encodeSync(scene(1, 123, 67)) });
  for (const flags of ["", "-progressive", "-grayscale", "-sample 1x1 -restart 1", "-sample 2x1", "-rgb"]) {
    await box.script(`cjpeg ${flags} a.ppm > a.jpg`);
    await assertSame(box, "ppm convert a.jpg - --to pnm", "djpeg a.jpg");
  }
  await box.script("ppm convert a.ppm b.jpg --quality 95; djpeg b.jpg | ppm diff a.ppm - --min-psnr 36");
  assertMatch(
    await box.script("ppm convert a.ppm g.jpg --gray; identify -format '%[colorspace] %Q' g.jpg"),
    /^Gray 90$/,
  );
});

cliTest("EXIF orientations are applied as ImageMagick does, and CMYK is refused by name", async (box) => {
  box.write({ "a.ppm": encodeSync(scene(1, 50, 30)) });
  const file = bytes(await box.script("cjpeg a.ppm"));
  for (let orientation = 1; orientation <= 8; orientation++) {
    box.write({ "a.jpg": withOrientation(file, orientation) });
    await box.script("convert a.jpg -auto-orient ppm:- | ppm diff a.jpg -");
  }
  assertMatch(
    (await box.shell("convert a.ppm -colorspace CMYK k.jpg; ppm info k.jpg")).stderr,
    /has CMYK.*\n.*\n.*magick k.jpg/,
  );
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
