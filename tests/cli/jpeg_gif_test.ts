import { deflateSync } from "node:zlib";
import { encodeSync } from "../../mod.ts";
import { decodeGifSync } from "../../src/formats/gif/mod.ts";
import { assert, assertEquals, assertMatch } from "../assert.ts";
import { bytes, fixture, noise, text } from "../helpers.ts";
import { CAMERA, PICTURE_LIST, segment, VIDEO, withSegments } from "../formats/jpeg/files.ts";
import { header, png } from "../formats/png/files.ts";
import { DISPLAY_P3 } from "../profiles.ts";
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

cliTest("the help about frames of two sizes works", async (box) => {
  box.write({ "a.ppm": RED, "b.ppm": encodeSync(scene(1)) });
  await followHelp(box, {
    mistake: "ppm convert a.ppm b.ppm out.gif",
    advice: /pass (--resize .*)/,
    verify: "ppm info out.gif | grep -c 1x1 | grep 2",
  });
}, UNIX);

const PHOTO = fixture("everyday/photos/odd-scan-header.jpg");

cliTest("a photo that would lose something when it is replaced is kept under another name", async (box) => {
  const dated = withSegments(PHOTO, CAMERA);
  const onePixel = deflateSync(bytes([0, 7]));
  const cases = [
    ["exif.jpg", dated, "EXIF data"],
    ["p3.jpg", withSegments(PHOTO, segment(0xe2, "ICC_PROFILE\0\x01\x01", DISPLAY_P3)), "colour profile"],
    ["live.jpg", bytes(dated, VIDEO), "EXIF data and attached data"],
    ["hdr.jpg", bytes(withSegments(PHOTO, PICTURE_LIST), PHOTO), "attached data"],
    ["exif.png", png(header(1, 1), ["IDAT", onePixel], ["eXIf", bytes("MM")], ["IEND", []]), "EXIF data"],
    [
      "xmp.png",
      png(header(1, 1), ["iTXt", bytes("XML:com.adobe.xmp\0")], ["IDAT", onePixel], ["IEND", []]),
      "XMP data",
    ],
  ] as const;
  for (const [name, file, lost] of cases) {
    box.write({ [name]: file });
    const { code, stderr } = await box.ppm(`convert ${name} ${name} --rotate 90`);
    assertEquals(code, 0, stderr);
    assert(stderr.endsWith(`kept the old file as ${name}~, because the new one does not have its ${lost}\n`), stderr);
    assertEquals(box.read(`${name}~`), text(file));
  }
  assertMatch(await box.output("info exif.jpg"), /32x56/);

  box.write({ "in/a.jpg": dated, "in/a.jpg~": "one", "in/a.jpg~2/b": "two" });
  await box.output("convert in/a.jpg --out-dir in --frame 0");
  assertEquals(["a.jpg~", "a.jpg~2/b", "a.jpg~3"].map((name) => box.read(`in/${name}`)), ["one", "two", text(dated)]);
});

cliTest("no copy is kept with --force or --strip, if nothing is lost, or after a failure", async (box) => {
  const dated = withSegments(PHOTO, CAMERA);
  box.write({ "a.jpg": dated, "b.jpg": dated, "c.jpg": PHOTO, "d.jpg": dated, "e.jpg": dated });
  const names = box.list();
  for (const line of ["a.jpg a.jpg --force", "b.jpg b.jpg --strip", "c.jpg c.jpg", "d.jpg c.jpg"]) {
    assertEquals(await box.ppm(`convert ${line}`), { code: 0, stdout: "", stderr: "" });
  }
  assertEquals((await box.ppm("convert e.jpg e.jpg --crop 99x99")).code, 1);
  assertEquals([box.list(), box.read("e.jpg")], [names, text(dated)]);
});

cliTest("diff compares all of a phone's photo, and JPEGs that follow each other are frames", async (box) => {
  const phone = bytes(withSegments(PHOTO, CAMERA, PICTURE_LIST), PHOTO, VIDEO);
  box.write({ "a.jpg": PHOTO, "phone.jpg": phone, "clip.jpg": bytes(PHOTO, PHOTO, PHOTO) });
  const { verdict, warnings } = JSON.parse(await box.output("diff a.jpg phone.jpg --json --strict"));
  assertEquals([verdict, warnings], ["equal", []]);

  await box.output("convert clip.jpg last.png --frame 2");
  await followHelp(box, {
    mistake: "ppm convert clip.jpg first.png",
    advice: /^error\[SeveralImages[^]*pass (--frame 0)/,
    follow: (flags) => `ppm convert clip.jpg first.png ${flags}`,
    verify: "cmp first.png last.png",
  });
  assertMatch((await box.ppm("convert clip.jpg clip.jpg")).stderr, /SeveralImages/);
}, UNIX);

cliTest("each frame of a live stream of JPEGs comes out before the next goes in", async (box) => {
  const child = box.spawn("convert", "-", "-", "--to", "raw");
  const [input, output] = [child.stdin.getWriter(), child.stdout.getReader()];
  for (let frame = 0; frame < 2; frame++) {
    await input.write(PHOTO);
    for (let length = 0; length < 56 * 32 * 3;) length += (await output.read()).value!.length;
  }
  await Promise.all([input.close(), output.cancel(), child.stderr.cancel()]);
  assertEquals((await child.status).code, 0);
});

cliTest("--dpi is stored in a JPEG, and goes on into a PNG", async (box) => {
  box.write({ "a.ppm": RED });
  await box.output("convert a.ppm a.jpg --dpi 300");
  await box.output("convert a.jpg a.png");
  assertMatch(await box.output("info a.png"), /300 dpi/);
  assertMatch((await box.ppm("convert a.ppm a.jpg --dpi 70000")).stderr, /over 65535 pixels per inch, write png/);
});

cliTest("a directory stands for every image that we read", async (box) => {
  box.write({ "red.ppm": RED, "photos/notes.txt": "1 2 3", "photos/table.csv": "1,2" });
  for (const name of ["a.jpg", "b.gif", "c.npy", "d.png"]) await box.output(`convert red.ppm photos/${name}`);
  await box.output("convert photos --to png --resize 200% --out-dir small");
  assertEquals(box.list("small").sort(), ["a.png", "b.png", "c.png", "d.png"]);
  assertMatch((await box.ppm("check photos")).stderr, /skipped 4 images/);

  box.write({ "photos/a.ppm": RED });
  const clash = await box.ppm("convert photos --to png --out-dir small");
  assertEquals(clash.code, 2);
  assertMatch(clash.stderr, /both \S+a\.jpg and \S+a\.ppm[^]*photos\/\*\.jpg/);
});

cliTest(
  "a directory does not stand for what the run writes into it, and such a file is kept if it changes",
  async (box) => {
    box.write({ "scans/a.ppm": RED });
    const line = "convert scans --to jpeg --out-dir scans";
    await box.output(line);
    const first = box.read("scans/a.jpg");
    assertMatch((await box.ppm(line)).stderr, /converted 1 of 1 file/);
    assertEquals(box.list("scans").sort(), ["a.jpg", "a.ppm"]);
    assertMatch((await box.ppm(`${line} --invert`)).stderr, /kept the old file as \S+a\.jpg~/);
    assertEquals(box.read("scans/a.jpg~"), first);
    await box.output(`${line} --gray --force`);
    assertEquals(box.list("scans").length, 3);
    assertEquals((await box.ppm("convert scans/a.ppm scans/a.jpg --to jpeg --out-dir scans")).code, 2);
  },
);
