/** A call gives the bytes that the command writes. */

import { gzipSync } from "node:zlib";
import { encodeSync, generate, generateFloats, toGray } from "../../mod.ts";
import {
  convertChunks,
  type ConvertOptions,
  ConvertStream,
  convertSync,
  readImagesSync,
  writeImageSync,
} from "../../src/convert/mod.ts";
import { optionsOfCall } from "../../src/convert/options.ts";
import { FORMATS } from "../../src/formats/formats.ts";
import { encodeGifSync } from "../../src/formats/gif/mod.ts";
import { encodeJpegSync } from "../../src/formats/jpeg/mod.ts";
import { encodePfmSync } from "../../src/formats/pfm/mod.ts";
import { encodePngSync } from "../../src/formats/png/mod.ts";
import { assert, assertEquals } from "../assert.ts";
import { cliTest, type Sandbox } from "../cli/harness.ts";
import { FAULTY_INPUTS } from "../faulty_inputs.ts";
import { bytes, chunked, collect, fixture, split, text } from "../helpers.ts";
import { scene } from "../scenes.ts";

const picture = { ...scene(1, 56, 32), comments: ["from a test"] };
const clear = generate({ width: 56, height: 32, channels: 4 }, (x, y) => [4 * x, 7 * y, 90, 4 * x]);

const INPUTS = {
  "ppm": encodeSync(picture),
  "pgm": encodeSync(toGray(picture), { plain: true }),
  "deep": encodeSync(generate({ width: 56, height: 32, maxval: 65535 }, (x, y) => [999 * x, 2001 * y, 5])),
  "png": encodePngSync(clear),
  "ten bits": encodePngSync(generate({ width: 8, height: 4, maxval: 1023 }, (x) => 100 * x)),
  "jpeg": encodeJpegSync(picture),
  "mjpeg": bytes(encodeJpegSync(picture), encodeJpegSync(scene(2, 56, 32))),
  "gif": encodeGifSync([{ ...picture, delay: 500 }, { ...scene(2, 56, 32), delay: 900 }]),
  "pngs": bytes(encodePngSync(picture), encodePngSync(clear)),
  "pfm": encodePfmSync(generateFloats({ width: 56, height: 32 }, (x, y) => [x / 40, y / 32, -0.1])),
  "gzip": gzipSync(encodePngSync(picture)),
  "cut": encodeSync(picture).subarray(0, -100),
  "bare": bytes(picture.data),
  "framed": bytes("P2 4 3 9 1 1 1 1 1 2 3 1 1 1 1 1\n"),
  "table": bytes("1,2\r\n3,4\r\n"),
  "wide colours": fixture("right/colours/display-p3.jpg"),
  "npy": fixture("everyday/arrays/fortran-order.npy"),
};

/** Without `to`, it is PAM. */
const BY_OPTION: [input: keyof typeof INPUTS, flags: string, options: Partial<ConvertOptions>][] = [
  ["gif", "--frame 1", { frame: 1 }],
  ["ppm", "--crop 20x10+3+4", { crop: { x: 3, y: 4, width: 20, height: 10 } }],
  ["framed", "--trim", { trim: true }],
  ["png", "--channels abg", { channels: "abg" }],
  ["deep", "--ignore 5 --invert", { ignore: 5, invert: true }],
  ["ppm", "--resize 20x100! --no-enlarge", { resize: { width: 20, height: 100, enlarge: false } }],
  ["gif", "--layout nv21", { to: "raw", layout: "nv21" }],
  ["table", "--raw 2x2:graytext --input-maxval 9", {
    raw: { width: 2, height: 2, layout: "graytext" },
    override: { maxval: 9 },
  }],
  ["ppm", "--flip", { flip: true }],
  ["ppm", "--mirror", { mirror: true }],
  ["ppm", "--rotate 270", { rotate: 270 }],
  ["png", "--resize 20x20", { resize: { width: 20, height: 20, fit: true } }],
  ["ppm", "--resize 150% --filter lanczos", { resize: { scale: 1.5, filter: "lanczos" } }],
  ["pfm", "--normalize", { normalize: true }],
  ["deep", "--range 100:40000", { range: [100, 40000] }],
  ["pfm", "--transfer linear:srgb", { transfer: ["linear", "srgb"] }],
  ["ppm", "--gamma 2.2", { gamma: 2.2 }],
  ["png", "--invert", { invert: true }],
  ["pgm", "--colormap turbo", { colormap: "turbo" }],
  ["deep", "--maxval 100", { maxval: 100 }],
  ["png", "--background 0,90,200", { background: [0, 90, 200] }],
  ["ppm", "--gray", { gray: true }],
  ["ppm", "--threshold 0.3", { threshold: 0.3 }],
  ["ppm", "--dither", { dither: true }],
  ["ppm", "--plain", { to: "ppm", plain: true }],
  ["ppm", "--quality 30", { to: "jpg", quality: 30 }],
  ["gif", "--fps 10", { to: "gif", fps: 10 }],
  ["ppm", "--dpi 300", { to: "png", dpi: 300 }],
  ["ppm", "--comment one --comment two", { comment: ["one", "two"] }],
  ["ppm", "--strip", { strip: true }],
  ["cut", "--repair", { mode: "repair" }],
  ["bare", "--raw 55x32:bgr24 --stride 168", { raw: { width: 55, height: 32, layout: "bgr24", stride: 168 } }],
  ["wide colours", "--no-profile", { profile: false }],
  ["ten bits", "--sbit", { significantBits: true }],
  ["ppm", "--input-size 32x56 --input-maxval 255", { override: { width: 32, height: 56, maxval: 255 } }],
  ["deep", "--byte-order little", { byteOrder: "little" }],
  ["ppm", "--max-header 10 --max-row 1M --max-image 1M", { limits: { header: 10, row: 2 ** 20, image: 2 ** 20 } }],
  ["gif", "--strict --frame 2", { mode: "strict", frame: 2 }],
];

function outcome(call: () => Uint8Array | Promise<Uint8Array>) {
  return Promise.try(call).then(text, (error) => `error[${error._tag}]`);
}

/** Each form of the call must give these bytes, or this error. */
async function assertCallsGive(wanted: string, file: Uint8Array, options: ConvertOptions, name: string) {
  const streamed = () => ReadableStream.from(split(file, [997])).pipeThrough(new ConvertStream(options));
  const forms = {
    convertSync: () => convertSync(file, options),
    convertChunks: async () => bytes(...await collect(chunked(file, 1, 500).pipe(convertChunks(options)))),
    ConvertStream: async () => bytes(...await Array.fromAsync(streamed())),
  };
  for (const [form, call] of Object.entries(forms)) {
    const got = await outcome(call);
    assert(got === wanted, `${form}, ${name}: ${got.slice(0, 40)} and ${wanted.slice(0, 40)}`);
  }
}

/** Converts the files in one run, and gives the bytes or the error of each. */
async function byCommand(box: Sandbox, files: Uint8Array[], flags: string) {
  const folder = box.inFolder(crypto.randomUUID());
  folder.write(Object.fromEntries(files.map((file, index) => [`${index}.in`, file])));
  const { stderr } = await folder.ppm(`convert ${flags} --quiet --out-dir out`, ...files.map((_, i) => `${i}.in`));
  const errors = new Map([...stderr.matchAll(/^(error\[\w+\]).*\n *--> (\d+)\.in/gm)].map(([, tag, i]) => [+i, tag]));
  const written = new Map(folder.list("out").map((name) => [parseInt(name), folder.read(`out/${name}`)]));
  return files.map((_, index) => written.get(index) ?? errors.get(index)!);
}

cliTest("every input format goes to every output format as in the command", async (box) => {
  for (const { name: to } of FORMATS) {
    const wanted = await byCommand(box, Object.values(INPUTS), `--to ${to}`);
    assert(wanted.filter((each) => !each.startsWith("error[")).length >= 9, to);
    for (const [index, [name, file]] of Object.entries(INPUTS).entries()) {
      await assertCallsGive(wanted[index], file, { to }, `${name} to ${to}`);
    }
  }
});

cliTest("every option does what its flag does", async (box) => {
  for (const [input, flags, given] of BY_OPTION) {
    const options: ConvertOptions = { to: "pam", ...given };
    const [wanted] = await byCommand(box, [INPUTS[input]], `--to ${options.to} ${flags}`);
    await assertCallsGive(wanted, INPUTS[input], options, flags);
    assert(wanted !== await outcome(() => convertSync(INPUTS[input], { to: options.to })), `${flags} does nothing`);
  }
  const tried = new Set(BY_OPTION.flatMap(([, , options]) => Object.keys(options)));
  const all = Object.keys(optionsOfCall("convert"));
  assertEquals(all.filter((name) => !tried.has(name)), ["onWarning"]);
  const flags = (await box.output("convert --help")).match(/(?<=^ {2}(-\w, )?)--[\w-]+/gm)!;
  const used = BY_OPTION.flatMap(([, words]) => words.split(" "));
  assertEquals(flags.filter((flag) => !used.includes(flag)), [
    "--out",
    "--out-dir",
    "--to",
    "--force",
    "--quiet",
    "--help",
  ]);
});

cliTest("every faulty input gives the same bytes or the same error as in the command", async (box) => {
  const inputs = FAULTY_INPUTS.filter(({ flags }) => flags.length === 0);
  for (const mode of ["lenient", "repair"] as const) {
    const wanted = await byCommand(
      box,
      inputs.map(({ file }) => file),
      `--to pam ${mode === "repair" ? "--repair" : ""}`,
    );
    for (const [index, { name, file }] of inputs.entries()) {
      const got = await outcome(() => convertSync(file, { to: "pam", mode }));
      // The command streams the rows, so it comes to the end of a file that only claims to be huge.
      if (got !== "error[LimitExceeded]" || !wanted[index].startsWith("error[")) assert(got === wanted[index], name);
    }
  }
});

Deno.test("reading and then writing gives the bytes of converting", async () => {
  for (const { name: to } of FORMATS) {
    for (const input of ["ppm", "deep", "png", "jpeg", "gif", "pfm"] as const) {
      const options = { to, resize: { width: 30 }, gamma: 1.5 };
      assertEquals(
        await outcome(() => writeImageSync(readImagesSync(INPUTS[input]), options)),
        await outcome(() => convertSync(INPUTS[input], options)),
      );
    }
  }
});
