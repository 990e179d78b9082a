/** Writes a picture as a program with a mistake would. */

import { encodeSync, type Image } from "../../mod.ts";
import { bytes, text, utf16 } from "../helpers.ts";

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

export const MISTAKES: Record<string, Mistake> = {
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
  "maxval joined to the first sample": {
    tag: "JoinedMaxval",
    maxvals: [255],
    channels: [3],
    write: (p) => plain(p).replace("\n255\n", "\n255"),
  },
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
  "progress messages that touch the next sample": {
    tag: "ProgressMessages",
    write: (p) =>
      plain(p, (t, i) => `${i % p.width === 0 ? `\rProgress: ${(i / 7).toFixed(1)}%` : ""}${t.join(" ")}\n`),
  },
  "progress messages that touch the sample before": {
    tag: "ProgressMessages",
    write: (p) => plain(p, (t, i) => `${t.join(" ")}${(i + 1) % p.width === 0 ? "Rendering..." : "\n"}`),
  },
  "gray levels and a maxval under P1 or P4": {
    tag: "GrayUnderBitmap",
    channels: [1],
    write: (p, _, random) => random(2) === 0 ? plain(p).replace("P2", "P1") : raw(p).replace("P5", "P4"),
    maxvals: [15, 100, 255],
  },
  "progress lines": {
    tag: "ProgressMessages",
    write: (p) => plain(p, (t, i) => `${t.join(" ")}\n${(i + 1) % p.width === 0 ? `row ${i} of 9 done\n` : ""}`),
  },
  "NULs after pixels": { tag: "NulBytes", lossless: true, write: (p) => plain(p, (t) => `${t.join(" ")}\n\0`) },
  "a comment after the header": { tag: "LateComment", write: (p, pam) => `${rawHead(p, pam)}# by me\n${raster(p)}` },
  "signed bytes": {
    tag: "SignedBytes",
    maxvals: [255],
    applies: (p) => p.data.filter((s) => s > 127).length >= 8,
    write: (p) => plain(p, (t) => `${Int8Array.from(t).join(" ")}\n`),
  },
  "floats under P6": {
    tag: "FourByteSamples",
    maxvals: [255],
    write: (p, pam) => bytes(rawHead(p, pam), new Uint8Array(Float32Array.from(p.data, (s) => s / 255).buffer)),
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
