/** Each odd case stands for a kind. Here the kinds are crossed with formats, depths, sizes and each other. */

import * as Effect from "effect/Effect";
import { decodeAll, decodeImages, encodeSync, type Image, type Mode } from "../../mod.ts";
import { assertEquals } from "../assert.ts";
import { bytes, chunked, collect, failure, noise, pixels, text, utf16 } from "../helpers.ts";

interface Parts {
  header: string;
  raster: string;
}

type Oddity = (parts: Parts) => Parts;

const SHAPES = [[1, 1], [1, 255], [1, 4095], [3, 100], [3, 255], [3, 65535]];

function partsOf(picture: Image, plain: boolean): Parts {
  const file = text(encodeSync(picture, { plain }));
  const [header] = /^(P[14]\n.*\n|P\d\n.*\n.*\n)/.exec(file)!;
  return { header, raster: file.slice(header.length) };
}

const inHeader = (change: (header: string) => string): Oddity => (parts) => ({
  ...parts,
  header: change(parts.header),
});
const inRaster = (change: (raster: string) => string): Oddity => (parts) => ({
  ...parts,
  raster: change(parts.raster),
});
const crlf = (lines: string) => lines.replaceAll("\n", "\r\n");
const textMode: Oddity = ({ header, raster }) => ({ header: crlf(header), raster: crlf(raster) });

const BEFORE_HEADER: Record<string, Oddity> = {
  "nothing": (parts) => parts,
  "a lower-case magic": inHeader((header) => header.replace("P", "p")),
  "a comment and a blank line first": inHeader((header) => `# first\n\n${header}`),
  "a byte-order mark": inHeader((header) => `\xef\xbb\xbf${header}`),
};

const RAW: Record<string, Oddity> = {
  "a CR LF header": inHeader(crlf),
  "a space after the last field": inHeader((header) => header.replace(/\n$/, " \n")),
  "a comment after the last field": inHeader((header) => header.replace(/\n$/, " # last\n")),
  "a comment touching the last field": inHeader((header) => header.replace(/\n$/, "#last\n")),
  "a comment touching the width": inHeader((header) => header.replace(/(\n\d+) /, "$1#width\n")),
  "text mode": textMode,
  "text mode and a comment": (parts) => textMode(RAW["a comment after the last field"](parts)),
  "a final line end": inRaster((raster) => `${raster}\n`),
  "a space and a final line end": (parts) => RAW["a final line end"](RAW["a space after the last field"](parts)),
};

const PLAIN: Record<string, Oddity> = {
  "CR LF": textMode,
  "CR alone": ({ header, raster }) => ({
    header: header.replaceAll("\n", "\r"),
    raster: raster.replaceAll("\n", "\r"),
  }),
  "comments among samples": inRaster((raster) => raster.replaceAll("\n", " # 1 2 P3\n")),
  "comments touching samples": inRaster((raster) => raster.replaceAll("\n", "#c\n")),
  "one line": inRaster((raster) => raster.replaceAll("\n", "\t")),
  "a comment touching the width": RAW["a comment touching the width"],
};

async function assertReads(file: Uint8Array, expected: Image[], mode: Mode, label: string) {
  const wanted = expected.map(pixels);
  assertEquals(Effect.runSync(decodeAll(file, { mode })).map(pixels), wanted, label);
  assertEquals((await collect(decodeImages(chunked(file, 7, 4096), { mode }))).map(pixels), wanted, label);
}

for (const [plain, oddities] of [[false, RAW], [true, PLAIN]] as const) {
  for (const [name, oddity] of Object.entries(oddities)) {
    Deno.test(`lenient mode reads ${plain ? "plain" : "raw"} images with ${name}`, async () => {
      for (const [channels, maxval] of SHAPES) {
        for (const [other, before] of Object.entries(BEFORE_HEADER)) {
          const frames = [noise(61, 37, channels, maxval, 1), noise(61, 37, channels, maxval, 2)];
          const files = frames.map((frame) => Object.values(before(oddity(partsOf(frame, plain)))).join(""));
          const label = `${channels} channels, maxval ${maxval}, ${other}`;
          await assertReads(bytes(files[0]), [frames[0]], "lenient", label);
          await assertReads(bytes(...files), frames, "lenient", `${label}, two images`);
        }
      }
    });
  }
}

Deno.test("lenient mode reads UTF-16 in either order, with or without a mark, together with other oddities", async () => {
  for (const [channels, maxval] of SHAPES) {
    const picture = noise(23, 9, channels, maxval);
    for (const [name, oddity] of Object.entries(PLAIN)) {
      const content = Object.values(oddity(partsOf(picture, true))).join("").trimEnd();
      for (
        const file of [utf16(content), utf16(`\ufeff${content}`), utf16(content, "be"), utf16(`\ufeff${content}`, "be")]
      ) {
        await assertReads(file, [picture], "lenient", name);
      }
    }
  }
});

Deno.test("lenient mode undoes text mode in an image of many batches, and in a PAM", async () => {
  for (const picture of [noise(500, 400, 3, 65535), noise(61, 37, 4, 255)]) {
    await assertReads(bytes(crlf(text(encodeSync(picture)))), [picture], "lenient", `${picture.channels} channels`);
  }
});

Deno.test("repair mode undoes UTF-8, alone and with text mode", async () => {
  for (const [channels, maxval] of SHAPES.filter(([, maxval]) => maxval !== 100)) {
    const picture = noise(61, 37, channels, maxval);
    const file = text(encodeSync(picture));
    for (const content of [file, crlf(file)]) {
      await assertReads(
        new TextEncoder().encode(content),
        [picture],
        "repair",
        `${channels} channels, maxval ${maxval}`,
      );
    }
  }
});

Deno.test("repair mode reads decimal text under a raw magic, whatever its line ends", async () => {
  for (const [channels, maxval] of SHAPES) {
    const picture = noise(61, 37, channels, maxval);
    const file = text(encodeSync(picture, { plain: true })).replace(/\d/, (digit) => `${Number(digit) + 3}`);
    for (const content of [bytes(file), bytes(crlf(file)), utf16(`\ufeff${crlf(file)}`)]) {
      await assertReads(content, [picture], "repair", `${channels} channels, maxval ${maxval}`);
    }
  }
});

Deno.test("repair mode pads with black what lenient mode finds cut short", async () => {
  for (const [channels, maxval] of SHAPES) {
    for (const plain of [false, true]) {
      const picture = noise(24, 10, channels, maxval);
      const kept = picture.data.subarray(0, 24 * 4 * channels);
      const file = bytes(partsOf(picture, plain).header, partsOf({ ...picture, height: 4, data: kept }, plain).raster);
      assertEquals(failure(decodeAll(file))._tag, "TruncatedRaster");
      await assertReads(file, [{ ...picture, data: picture.data.slice().fill(0, kept.length) }], "repair", `${maxval}`);
    }
  }
});
