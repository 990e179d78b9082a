import { encodeSync } from "../../mod.ts";
import { convertSync, readImageSync } from "../../src/convert/mod.ts";
import { encodeGifSync } from "../../src/formats/gif/mod.ts";
import { encodePngSync } from "../../src/formats/png/mod.ts";
import { assert, assertEquals, assertMatch } from "../assert.ts";
import { bytes, text } from "../helpers.ts";
import { changed, mistakesIn, noisy, scene } from "../scenes.ts";
import { cliTest, LINUX, UNIX } from "./harness.ts";

const REFERENCE = scene(3);
const RIGHT = encodeSync(REFERENCE);
const { flipped, gamma, mirrored } = mistakesIn(REFERENCE);

cliTest("--grade gives every student exactly one row, and one remark", async (box) => {
  const students: Record<string, [files: Record<string, string | Uint8Array>, verdict: string, remark: RegExp]> = {
    "Müller, Zoë_1234_assignsubmission_file_": [{ "/x.ppm": RIGHT, "/main.cpp": "" }, "equal", /same as the reference/],
    "by name": [{ "/a.ppm": "P3", "/build/Scene.ppm": RIGHT, "/build/scene.png": "" }, "equal", /same/],
    "nearest": [{ "/a/b/scene.ppm": "P3", "/scene.ppm": RIGHT, "/z/scene.ppm": "P3" }, "equal", /same/],
    "photo": [{ "/a.jpg": convertSync(RIGHT, { to: "jpeg", quality: 100 }) }, "close", /close enough/],
    "photo and more": [{ "/scene.jpg": "", "/a.ppm": RIGHT, "/__MACOSX/b.ppm": "", "/.c.ppm": "" }, "equal", /same/],
    "two images": [{ "/a.ppm": RIGHT, "/b.ppm": RIGHT }, "missing", /several images, .* a\.ppm and b\.ppm\.$/],
    "only code": [{ "/hw.zip": "PK", "/main.cpp": "" }, "missing", /no image, only hw\.zip and main\.cpp\.$/],
    "loose.cpp": [{ "": "int main() {}" }, "unreadable", /^The file is not an image\.$/],
    "loose.ppm": [{ "": encodeSync(gamma) }, "different", /^The picture is too dark\.$/],
    "bright": [{ "/a.ppm": convertSync(RIGHT, { to: "ppm", gamma: 2.2 }) }, "different", /too bright/],
    "both": [{ "/a.ppm": encodeSync(noisy(mistakesIn(gamma).flipped, 9)) }, "different", /upside down and too dark/],
    "empty file": [{ "/a.ppm": "" }, "unreadable", /the input is empty/],
    "cut": [{ "/a.ppm": RIGHT.subarray(0, -30) }, "unreadable", /cannot be read: the raster ends after/],
    "sides": [{ "/a.ppm": text(RIGHT).replace("120 68", "68 120") }, "different", /may be exchanged.* 120x68/],
    "rows": [
      { "/a.ppm": text(RIGHT).replace("120 68", "120 60") },
      "unreadable",
      /longer than the header says; .* 2880 bytes more/,
    ],
  };
  box.write({ "scene.png": encodePngSync(REFERENCE), "class/__MACOSX/a.ppm": RIGHT, "class/.DS_Store": "" });
  for (const [name, [files]] of Object.entries(students)) {
    box.write(Object.fromEntries(Object.entries(files).map(([path, content]) => [`class/${name}${path}`, content])));
  }
  const line = "diff scene.png class --grade --min-psnr 30";
  const { code, stdout } = await box.ppm(`${line} --json --out-dir class/marked`);
  const rows = JSON.parse(new TextDecoder().decode(bytes(stdout)));
  assertEquals([code, rows.map(({ student }: { student: string }) => student)], [1, Object.keys(students).sort()]);
  for (const { student, verdict, remark } of rows) {
    assertEquals(verdict, students[student][1], student);
    assertMatch(remark, students[student][2]);
  }
  assertEquals(box.list("class/marked"), ["both.png", "bright.png", "loose.png"]);
  const again = await box.ppm(`${line} --repair --out-dir class/marked/`);
  assertMatch(again.stdout, /^cut .* After a repair, .*; padded 30 samples with black.*\n[^]*^15 files/m);
  assertMatch((await box.ppm("diff scene.png class")).stderr, /no image was compared in \S+only code;/);
});

cliTest("the CSV of --grade opens in Excel with its accents, and its names stay text", async (box) => {
  const names = ["007", "12345", "3-12", "=1+1", 'Zoë, "Z"'];
  box.write({ "r.ppm": RIGHT, ...Object.fromEntries(names.map((name) => [`${name}/a.ppm`, encodeSync(mirrored)])) });
  await box.shell("ppm diff r.ppm . --grade --csv > marks.csv");
  const [head, ...rows] = new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes(box.read("marks.csv"))).split(
    "\n",
  );
  assertEquals(head, "\ufeffstudent,file,reference,verdict,differingPixels,maxDifference,psnr,cause,remark");
  assertEquals(rows.map((row) => row.replace(/,"?\.\/.*/, "")), [
    "'3-12",
    "'007",
    "12345",
    "'=1+1",
    '"Zoë, ""Z"""',
    "",
  ]);
  assert(rows[0].endsWith(",mirrored,The picture is mirrored."));
}, UNIX);

cliTest("--grade has a row for a pipe and a broken link, and needs a directory", async (box) => {
  box.write({ "r.ppm": RIGHT, "class/a.ppm": RIGHT });
  await box.script("mkfifo class/pipe; ln -s nowhere class/link; mkdir class/empty");
  const rows = JSON.parse((await box.ppm("diff r.ppm class --grade --json")).stdout);
  assertEquals(rows.map(({ verdict }: { verdict: string }) => verdict), [
    "equal",
    "missing",
    "unreadable",
    "unreadable",
  ]);
  assertEquals((await box.ppm("diff r.ppm class/a.ppm --grade")).code, 2);
}, LINUX);

cliTest("the command that diff gives for two causes, or for a wrong header, makes the picture match", async (box) => {
  const files = {
    "a.ppm": [encodeSync(mistakesIn(flipped)["red-blue"]), "flipped"],
    "b.ppm": [encodeSync(mistakesIn(gamma)["red-blue"]), "red-blue"],
    "c.ppm": [convertSync(encodeSync(mirrored), { to: "ppm", resize: { scale: 2 } }), "size"],
    "d.ppm": [encodeSync(changed(REFERENCE, (at, x, y) => at(y, x), { width: 68, height: 120 })), "rotated"],
    "e.ppm": [bytes(text(RIGHT).replace("120 68", "68 120")), "size"],
  } as const;
  for (const [name, [file, cause]] of Object.entries(files)) {
    box.write({ "r.ppm": RIGHT, [name]: file });
    assertEquals(JSON.parse((await box.ppm(`diff r.ppm ${name} --json`)).stdout).cause, cause);
    const [command] = /ppm convert .*/.exec((await box.ppm(`diff r.ppm ${name}`)).stdout)!;
    await box.script(`${command}; ppm diff r.ppm ${name.replace(".", "-fixed.")} --min-psnr 40`);
  }
});

cliTest("an output that holds one image gets the first frame that differs, or else the first", async (box) => {
  box.write({
    "a.gif": encodeGifSync([gamma, REFERENCE, REFERENCE]),
    "b.gif": encodeGifSync([gamma, flipped, mirrored]),
  });
  for (const [other, frame, code] of [["a.gif", 0, 0], ["b.gif", 1, 1]] as const) {
    const run = await box.shell(`ppm diff a.gif - -o m.png < ${other}`);
    assertEquals([run.code, /shows image (\d)/.exec(run.stderr)?.[1]], [code, `${frame}`]);
    await box.ppm(`diff a.gif ${other} --frame ${frame} -o alone.png`);
    assertEquals(readImageSync(bytes(box.read("m.png"))).data, readImageSync(bytes(box.read("alone.png"))).data);
  }
  assertEquals(box.list(), ["a.gif", "alone.png", "b.gif", "m.png"]);
}, UNIX);

cliTest("in a directory, check skips the formats that it does not check, and says how many", async (box) => {
  const png = encodePngSync(REFERENCE);
  box.write({ "d/a.ppm": RIGHT, "d/a.png": png, "d/b.jpg": "", "only/a.png": png, "renamed/a.ppm": png });
  for (
    const [line, code, note] of [["d", 0, "skipped 2 images"], ["only", 0, "skipped 1 image,"], ["d/a.png", 1, ""], [
      "renamed",
      1,
      "",
    ]] as const
  ) {
    const { stderr, ...run } = await box.ppm(`check ${line}`);
    assertEquals([run.code, /skipped \d+ image[s,]/.exec(stderr)?.[0] ?? ""], [code, note], line);
  }
});
