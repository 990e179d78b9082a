import { encodeSync } from "../../mod.ts";
import { decodeGifSync } from "../../src/gif/mod.ts";
import { assertEquals, assertMatch } from "../assert.ts";
import { bytes, noise } from "../helpers.ts";
import { scene } from "../scenes.ts";
import { followHelp } from "./follow_help.ts";
import { cliTest, RED, UNIX } from "./harness.ts";

cliTest("every command reads a JPEG, and a cut one prints only our error", async (box) => {
  box.write({ "render.ppm": encodeSync(scene(1)), "deep.pam": encodeSync(noise(3, 3, 4, 65535)) });
  await box.output("convert render.ppm photo.jpg --quality 85");
  assertMatch(await box.output("info photo.jpg"), /JPEG, 120x68, 3 channels.*image\/jpeg/);
  await box.output("diff render.ppm photo.jpg --min-psnr 25");
  await box.output("view photo.jpg");
  assertMatch((await box.ppm("convert deep.pam deep.jpeg")).stderr, /^warning\[AlphaComposited/);

  box.write({ "cut.jpg": box.read("photo.jpg").slice(0, -300) });
  const { code, stdout, stderr } = await box.ppm("convert cut.jpg cut.ppm");
  assertEquals([code, stdout, stderr.split("\n").length], [1, "", 4]);
  assertMatch(stderr, /^error\[BadJpeg[^]*--repair/);
  await box.output("convert cut.jpg cut.ppm --repair");
});

cliTest("a directory of frames becomes a GIF, and comes back", async (box) => {
  box.write(Object.fromEntries([1, 2, 10].map((n) => [`frames/f${n}.ppm`, `P3 2 2 255 ${`${n} 0 0 `.repeat(4)}`])));
  const frames = (name: string) => decodeGifSync(bytes(box.read(name))).map(({ data, delay }) => [...data, delay]);
  for (let run = 0; run < 2; run++) await box.output("convert frames spin.gif --fps 30 --resize 50%");
  assertEquals(frames("spin.gif"), [[1, 0, 0, 30], [2, 0, 0, 40], [10, 0, 0, 30]]);
  await box.output("convert spin.gif again.gif --mirror");
  assertEquals(frames("again.gif"), frames("spin.gif"));
  await box.output("convert spin.gif frame-%03d.ppm");
  assertEquals(box.read("frame-002.ppm"), "P6\n1 1\n255\n\x0a\0\0");
  assertMatch((await box.ppm("convert frames spin.gif --fps 60")).stderr, /50, because browsers slow down/);
  assertMatch((await box.ppm("convert frames spin.ppm --fps 6")).stderr, /write gif/);
});

cliTest("the help about frames of two sizes, and about a folder of photos, works", async (box) => {
  box.write({ "a.ppm": RED, "b.ppm": encodeSync(scene(1)) });
  await followHelp(box, {
    mistake: "ppm convert a.ppm b.ppm out.gif",
    advice: /pass (--resize .*)/,
    verify: "ppm info out.gif | grep -c 1x1 | grep 2",
  });
  await box.output("convert a.ppm b.ppm --to jpg --out-dir photos");
  await followHelp(box, {
    mistake: "ppm convert photos --to ppm --out-dir out",
    advice: /only JPEG or GIF[^]*write (\S+)/,
    follow: (advice, mistake) => mistake.replace("photos", advice),
    verify: "test -f out/a.ppm -a -f out/b.ppm",
  });
}, UNIX);
