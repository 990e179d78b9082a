/** The help lines that name another program, followed with that program. */

import { encodeSync } from "../../mod.ts";
import { scene } from "../scenes.ts";
import { assertWithin } from "./tools.ts";
import { AS_GIVEN, followHelp } from "../cli/follow_help.ts";
import { assertEquals } from "../assert.ts";
import { cliTest, PPM } from "../cli/harness.ts";

const FRAME = (level: number) => `P6 33 17 255\n${String.fromCharCode(level).repeat(3 * 33 * 17)}`;

/** What the help says to do with ImageMagick 6. */
const MAGICK = 'type -P magick > /dev/null || magick() { if [ $1 = mogrify ]; then "$@"; else convert "$@"; fi; }; ';

const countFrames = "ffprobe -v error -count_frames -show_entries stream=nb_read_frames -of csv=p=0";

const FILES = {
  "a.ppm": FRAME(40),
  "b.ppm": FRAME(200),
  "noise.ppm": encodeSync(scene(1)),
  "clear.pam": "P7\nWIDTH 9\nHEIGHT 9\nDEPTH 4\nMAXVAL 255\nTUPLTYPE RGB_ALPHA\nENDHDR\n" + "abcd".repeat(81),
  "old.mp4": "",
  "pages/1.ppm": FRAME(40),
  "pages/more/2.ppm": FRAME(200),
};

const CASES = {
  "a.ppm b.ppm out.tiff": 'test "$(identify out.tiff | wc -l)" = 2',
  "a.ppm b.ppm out.bmp": "identify out-0.bmp out-1.bmp",
  "a.ppm b.ppm out.mov --fps 12": "ffprobe out.mov 2>&1 | grep '12 fps'",
  "a.ppm out.bmp": "convert out.bmp ppm:- | ppm diff - a.ppm",
  "a.ppm out.webp": "ffprobe out.webp",
  "a.ppm b.ppm out.mp4": `test "$(${countFrames} out.mp4)" = 2`,
  "a.ppm b.ppm out.webm": `test "$(${countFrames} out.webm)" = 2`,
  "a.ppm b.ppm out.mkv": `test "$(${countFrames} out.mkv)" = 2`,
  "a.ppm out.bmp --dither": 'test "$(identify -format %k out.bmp)" = 2',
  "a.ppm out.tiff --dpi 300": 'test "$(identify -format "%x %U" out.tiff)" = "300 PixelsPerInch"',
  "a.ppm out.tiff --maxval 65535 --comment hello --plain": 'test "$(identify -format %z out.tiff)" = 16',
  "noise.ppm out.webp --quality 5": "convert noise.ppm fine.webp; test $(wc -c < out.webp) -lt $(wc -c < fine.webp)",
  "clear.pam out.tiff": "identify -format %A out.tiff | grep -i 'true\\|blend'",
  "a.ppm b.ppm out.mp4 --threshold 0.5 --quality 80 --dpi 72": `test "$(${countFrames} out.mp4)" = 2`,
  "a.ppm old.mp4": `test "$(${countFrames} old.mp4)" = 1`,
  "pages out.pdf --dpi 72": "pdfinfo out.pdf | tr -s ' ' | grep -c 'Pages: 2\\|33 x 17 pts' | grep 2",
  "clear.pam out.pdf --maxval 65535": "pdfinfo out.pdf",
  "a.ppm out.pdf --dither --quality 50": "pdfinfo out.pdf",
  "pages --to pdf --out-dir new": "pdfinfo out.pdf | grep 'Pages: *2'",
  "a.ppm - --to tiff": "identify out.tiff",
  "a.ppm out.ppm.gz --plain": "gunzip < out.ppm.gz | grep -x P3",
  "a.ppm out.jpg.gz --quality 50": "gunzip < out.jpg.gz | identify -format %Q - | grep -x 50",
  "a.ppm pages --quality 50": "identify -format %Q pages/a.jpg | grep -x 50",
  "a.ppm out.tiff --resize 50%": "identify out.tiff | grep 'TIFF 17x9'",
};

for (const [line, verify] of Object.entries(CASES)) {
  cliTest(`help can be followed: convert ${line}`, (box) => {
    box.write(FILES);
    const advice = /: (ppm convert .*)/;
    return followHelp(box, { mistake: `ppm convert ${line}`, advice, follow: AS_GIVEN, verify }, MAGICK);
  });
}

cliTest("help can be followed: --to tiff with --out-dir", (box) => {
  box.write(FILES);
  return followHelp(box, {
    mistake: "ppm convert pages --to tiff --out-dir 'my scans' --dpi 300 --dither",
    advice: /first run (.*)/,
    follow: (advice) => advice.replace(/then let .*: /, ""),
    verify: `test "$(identify -format '%m %x,' 'my scans/1.tiff' 'my scans/more/2.tiff')" = "TIFF 300,TIFF 300,"`,
  }, MAGICK);
});

cliTest("the help for a format that we do not read names the user's file", (box) => {
  box.write({ "a.ppm": FRAME(40) });
  const mistake = "convert a.ppm 'my photo.bmp'; ppm info 'my photo.bmp'";
  const verify = "ppm diff a.ppm 'my photo.bmp.ppm'";
  return followHelp(box, { mistake, advice: /first: (.*)/, follow: AS_GIVEN, verify }, MAGICK);
});

cliTest("the layouts of cameras and displays, padded or not, are read as ffmpeg reads them", async (box) => {
  const exactly = "-sws_flags neighbor+accurate_rnd+full_chroma_int";
  box.write({ "in.ppm": encodeSync(scene(1, 46, 30)) });
  for (
    const [layout, row, most] of [["rgb565be", 92, 0], ["monob", 6, 0], ["monow", 6, 0], ["nv12", 46, 1], [
      "yuv420p",
      46,
      1,
    ], ["yuyv422", 92, 1]] as const
  ) {
    await box.script(`ffmpeg -y -v error -loop 1 -i in.ppm -frames 2 -f rawvideo -pix_fmt ${layout} a.raw
      ffmpeg -y -v error -f rawvideo -pix_fmt ${layout} -s 46x30 -i a.raw ${exactly} -frames 1 -update 1 -pix_fmt rgb24 a.ppm`);
    const ours = `- --to ppm --maxval 255 --raw 46x30:${layout} --frame 1`;
    await assertWithin(box, most, `ppm convert a.raw ${ours}`, "cat a.ppm");
    const stored = Deno.readFileSync(box.path("a.raw"));
    const padded: number[] = [];
    for (let at = 0; at < stored.length;) {
      const isHalf = layout === "yuv420p" && at % (stored.length / 2) >= 46 * 30;
      padded.push(...stored.subarray(at, at += isHalf ? row / 2 : row), ...Array(isHalf ? 3 : 6).fill(77));
    }
    box.write({ "b.raw": Uint8Array.from(padded) });
    await assertWithin(box, most, `ppm convert b.raw ${ours} --stride ${row + 6}`, "cat a.ppm");
  }
});

cliTest("rgb565le is read as ffmpeg reads it", async (box) => {
  box.write({ "all.raw": new Uint8Array(Uint16Array.from({ length: 65536 }, (_, i) => i).buffer) });
  await box.script(`ffmpeg -v error -f rawvideo -pix_fmt rgb565le -s 256x256 -i all.raw theirs.ppm
    ppm convert all.raw - --to ppm --raw 256x256:rgb565le | cmp - theirs.ppm`);
});

cliTest("in tmux, a picture reaches the terminal after the help is followed", async (box) => {
  box.write({ "in.ppm": encodeSync(scene(1)) });
  const seenWith = async (setting: string) => {
    box.write({
      "run.sh": `${setting}\nsleep 0.5; ${
        PPM.replace("-RW", "-RWE")
      } view in.ppm --protocol kitty 2> said; sleep 0.5\n`,
    });
    await box.script(
      `sleep 4 | script -qc "TERM=xterm tmux -S socket -f /dev/null new-session 'bash run.sh'" screen > /dev/null`,
    );
    return box.read("screen").includes("\x1b_Ga=T,f=100");
  };
  const before = await seenWith("");
  assertEquals([before, await seenWith(/run: (.*)/.exec(box.read("said"))![1])], [false, true]);
});
