/** Writes random pictures as a program with a mistake would, and expects repair to give them back. */

import * as Effect from "effect/Effect";
import * as Result from "effect/Result";
import * as Stream from "effect/Stream";
import { decodeAll, decodeImages, decodeSync, encodeSync, type Image } from "../../mod.ts";
import { assert, assertEquals, assertMatch } from "../assert.ts";
import { bytes, chunked, failure, noise, pixels, seeded, text, utf16 } from "../helpers.ts";

type Random = (below: number) => number;

interface Mistake {
  /** The tag of the warning that its repair gives. */
  tag?: string;
  /** Lenient mode repairs it too. */
  lossless?: boolean;
  maxvals?: number[];
  channels?: number[];
  /** `pam` asks for a PAM header, where the mistake applies to one. */
  write(picture: Image, pam: boolean, random: Random): Uint8Array | string;
  applies?(picture: Image): boolean;
}

const tuples = ({ data, channels }: Image) =>
  Array.from({ length: data.length / channels }, (_, i) => [...data.subarray(i * channels, (i + 1) * channels)]);
const plainHead = ({ width, height, channels, maxval }: Image) =>
  `P${channels === 3 ? 3 : 2}\n${width} ${height}\n${maxval}\n`;
const plain = (picture: Image, line: (tuple: number[], index: number) => string = (tuple) => `${tuple.join(" ")}\n`) =>
  plainHead(picture) + tuples(picture).map(line).join("");
const raster = ({ data, maxval }: Image) =>
  text(bytes([...data].flatMap((s) => maxval > 255 ? [s >> 8, s & 255] : [s])));
const rawHead = ({ width, height, channels, maxval }: Image, pam = false) =>
  pam
    ? `P7\nWIDTH ${width}\nHEIGHT ${height}\nDEPTH ${channels}\nMAXVAL ${maxval}\nENDHDR\n`
    : `P${channels === 3 ? 6 : 5}\n${width} ${height}\n${maxval}\n`;
const raw = (picture: Image, pam = false) => rawHead(picture, pam) + raster(picture);
const withAlpha = (picture: Image) =>
  raster({ ...picture, data: Uint16Array.from(tuples(picture).flatMap((t) => [...t, picture.maxval])) });
const fractions = (picture: Image) =>
  plain(picture, (t) => `${t.map((s) => (s / picture.maxval).toFixed(7)).join(" ")}\n`);
const withoutMaxval = (file: string) => file.replace("\n255\n", "\n");

const MISTAKES: Record<string, Mistake> = {
  "commas": { tag: "Punctuation", lossless: true, write: (p) => plain(p, (t) => `${t.join(", ")},\n`) },
  "brackets": { tag: "Punctuation", lossless: true, write: (p) => plain(p, (t) => `[${t.join("; ")}]\n`) },
  "a magic number that touches the width": {
    tag: "HeaderSyntax",
    lossless: true,
    write: (p) => raw(p).replace("\n", ""),
  },
  "3.0 in a header": { tag: "HeaderSyntax", lossless: true, write: (p, pam) => raw(p, pam).replace(/(\s\d+)/, "$1.0") },
  "a banner": { tag: "StrayText", lossless: true, write: (p, pam) => `Rendering with 4 threads\n${raw(p, pam)}` },
  "a banner in UTF-16": { tag: "StrayText", lossless: true, write: (p) => utf16(`\ufeffRendering\r\n${plain(p)}`) },
  "Ctrl-Z at the end": { lossless: true, write: (p) => `${plain(p)}\x1a` },
  "text mode": { lossless: true, write: (p, pam) => raw(p, pam).replaceAll("\n", "\r\n") },
  "maxval 256": { tag: "Maxval256", maxvals: [255], write: (p, pam) => raw(p, pam).replace("255\n", "256\n") },
  "no maxval, plain": { tag: "NoMaxval", maxvals: [255], channels: [3], write: (p) => withoutMaxval(plain(p)) },
  "no maxval, raw": { tag: "NoMaxval", maxvals: [255], write: (p) => withoutMaxval(raw(p)) },
  "colours from 0 to 1": { tag: "FractionalColors", write: fractions },
  "those with decimal commas": { tag: "DecimalCommas", write: (p) => fractions(p).replaceAll(".", ",") },
  "swapped bytes": {
    tag: "SwappedBytes",
    maxvals: [1023, 4095],
    write: (p, pam) => rawHead(p, pam) + raster(p).replace(/(.)(.)/gs, "$2$1"),
  },
  "a fourth sample, raw": { tag: "FourthSample", channels: [3], write: (p, pam) => rawHead(p, pam) + withAlpha(p) },
  "a fourth sample, plain": {
    tag: "FourthSample",
    channels: [3],
    write: (p) => plain(p, (t) => `${t.join(" ")} ${p.maxval}\n`),
  },
  "a fourth sample in text mode": {
    tag: "FourthSample",
    channels: [3],
    write: (p) => (rawHead(p) + withAlpha(p)).replaceAll("\n", "\r\n"),
  },
  "RGB under P5": {
    tag: "RgbUnderGray",
    channels: [3],
    write: (p, pam) => rawHead({ ...p, channels: 1 }, pam) + raster(p),
  },
  "RGB under P2": { tag: "RgbUnderGray", channels: [3], write: (p) => plain(p).replace("P3", "P2") },
  "4-byte integers": {
    tag: "FourByteSamples",
    write: (p, pam) => bytes(rawHead(p, pam), [...p.data].flatMap((s) => [s & 255, s >> 8, 0, 0])),
  },
  "padded rows": {
    tag: "PaddedRows",
    applies: (p) => raster(p).length / p.height % 4 !== 0,
    write(p, pam) {
      const row = raster(p).length / p.height;
      return rawHead(p, pam) +
        raster(p).replace(new RegExp(`.{${row}}`, "gs"), (own) => own + "\0".repeat(4 - row % 4));
    },
  },
  // With a last byte of LF it is also a valid raster with a line end after it.
  "a blank line": {
    tag: "BlankLine",
    applies: (p) => !raster(p).endsWith("\n"),
    write: (p, pam) => `${rawHead(p, pam)}\n${raster(p)}`,
  },
  "a maxval line in a PBM": {
    tag: "MaxvalInBitmap",
    maxvals: [1],
    channels: [1],
    write: (p, _, random) => text(encodeSync(p, { plain: random(2) === 0 })).replace(/ \d+\n/, "$&1\n"),
  },
  "progress messages": {
    tag: "ProgressMessages",
    write: (p) =>
      plain(
        p,
        (t, i) => `${i % p.width === 0 ? `\rScanlines remaining: ${p.height - i / p.width} ` : ""}${t.join(" ")}\n`,
      ),
  },
  "progress lines": {
    tag: "ProgressMessages",
    write: (p) => plain(p, (t, i) => `${t.join(" ")}\n${(i + 1) % p.width === 0 ? `row ${i} of 9 done\n` : ""}`),
  },
  "colour escapes": {
    tag: "ColorEscapes",
    write: (p) => plain(p, (t) => `${t.map((s) => `\x1b[33m${s}\x1b[39m`).join(" ")}\n`),
  },
  "decimal text under P6": {
    tag: "TextRaster",
    write: (p) => plain(p).replace(/^P(\d)/, (_, n) => `P${Number(n) + 3}`),
  },
  "UTF-8": { tag: "Utf8Raster", maxvals: [255, 65535], write: (p, pam) => new TextEncoder().encode(raw(p, pam)) },
};

const ROUNDS = Number(Deno.env.get("PPM_ROUNDS") ?? 40);

for (const [name, mistake] of Object.entries(MISTAKES)) {
  Deno.test(`repair gives back a picture that was written with ${name}`, () => {
    for (let seed = 0; seed < ROUNDS; seed++) {
      const random = seeded(seed);
      const pick = (choices: number[]) => choices[random(choices.length)];
      // One picture spans several batches.
      const [width, height] = seed === 0 ? [451, 401] : [5 + random(30), 4 + random(12)];
      const picture = noise(
        width,
        height,
        pick(mistake.channels ?? [1, 3]),
        pick(mistake.maxvals ?? [15, 255, 255, 1023, 65535]),
        seed,
      );
      if (mistake.applies?.(picture) === false) continue;
      const written = mistake.write(picture, random(3) === 0, random);
      const file = typeof written === "string" ? bytes(written) : written;
      const about = `seed ${seed}: ${JSON.stringify(text(file.subarray(0, 80)))}`;

      const streamed = Stream.runCollect(decodeImages(chunked(file, 1000 + random(9000)), { mode: "repair" }));
      for (const decoded of [decodeAll(file, { mode: "repair" }), streamed]) {
        const images = Effect.runSync(Effect.mapError(decoded, ({ message }) => new Error(`${about}: ${message}`)));
        assert(JSON.stringify(images.map(pixels)) === JSON.stringify([pixels(picture)]), about);
        assert(!mistake.tag || images[0].warnings.some(({ _tag }) => _tag === mistake.tag), about);
      }

      assert(Result.isFailure(Effect.runSync(Effect.result(decodeAll(file, { mode: "strict" })))), about);
      const lenient = Effect.runSync(Effect.result(decodeAll(file)));
      const said = Result.isFailure(lenient) ? [lenient.failure] : lenient.success[0].warnings;
      if (mistake.lossless) assertEquals(Result.getOrThrow(lenient).map(pixels), [pixels(picture)], about);
      else assert(said.some(({ help }) => help.includes("repair")), about);
    }
  });
}

Deno.test("repair drops progress lines, and then clamps an over-bright sample", () => {
  const file = bytes("P3\n2 2\n255\nrow 0\n1 2 3\n300 5 6\nrow 1\n7 8 9\n10 11 12\n");
  assertEquals(pixels(decodeSync(file, { mode: "repair" })).samples, [1, 2, 3, 255, 5, 6, 7, 8, 9, 10, 11, 12]);
});

Deno.test("a PAM that pamvalidate rejects is refused in strict mode, read in lenient mode, and never written", () => {
  for (
    const fields of [
      "WIDTH 1\nDEPTH 1\nTUPLTYPE RGB",
      "WIDTH 1\nDEPTH 1\nTUPLTYPE BLACKANDWHITE",
      "WIDTH 1 # wide\nDEPTH 1",
    ]
  ) {
    const file = bytes(`P7\n${fields}\nHEIGHT 1\nMAXVAL 255\nENDHDR\nA`);
    assertMatch(failure(decodeAll(file, { mode: "strict" }))._tag, /Nonconforming/);
    assertEquals([...decodeSync(encodeSync(decodeSync(file)), { mode: "strict" }).data], [65]);
  }
});

Deno.test("a word that is digits for longer than a piece, and then no number, is not called repairable", () => {
  const error = failure(decodeAll(bytes(`P2 2 1 255 ${"0".repeat(300)}x 7\n`)));
  assert(error._tag === "InvalidSample" && !error.repairable);
});

Deno.test("byteOrder reads two-byte samples either way, and a wrong one is named", () => {
  const file = bytes("P5 2 1 4095\n", [0xf4, 0x01, 0xa0, 0x0f]);
  assertEquals([...decodeSync(file, { byteOrder: "little", mode: "strict" }).data], [500, 4000]);
  assertMatch(
    failure(decodeAll(encodeSync(noise(9, 9, 1, 4095)), { byteOrder: "little" })).help,
    /byte order at its default/,
  );
});
