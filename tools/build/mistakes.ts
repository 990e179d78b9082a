/** The faulty files of docs/my-image-looks-wrong.md, in the order of its commands. */

import { readFileSync } from "node:fs";
import { decodeSync, generate, type Image } from "../../mod.ts";
import { latin1Bytes } from "../../src/bytes/bytes.ts";

const spheres = decodeSync(readFileSync(new URL("../../testdata/spheres.ppm", import.meta.url)));

/** What the program meant to write. */
export const MEANT: Image = generate({ width: 96, height: 64 }, (x, y) => {
  const at = 3 * (2 * y * spheres.width + 2 * x);
  return [...spheres.data.subarray(at, at + 3)].map((sample) => Math.min(Math.round(1.25 * sample), 255));
});

export interface Mistake {
  /** The name of its picture, if the page has one. */
  readonly picture?: string;
  readonly width: number;
  readonly height: number;
  readonly maxval: number;
  readonly samples: readonly number[];
  /** Changes the text of the file. */
  readonly edit?: (file: string) => string;
}

const { width, height } = MEANT;
const samples = [...MEANT.data];
const correct = { width, height, maxval: 255, samples };
const rows = Array.from({ length: height }, (_, y) => samples.slice(3 * width * y, 3 * width * (y + 1)));
const asLinearLight = (level: number): number => level <= 0.04045 ? level / 12.92 : ((level + 0.055) / 1.055) ** 2.4;

export const MISTAKES: Record<string, Mistake> = {
  noFinalNewline: { ...correct, edit: (file) => file.trimEnd() },
  powerShell: { ...correct, edit: (file) => `\xff\xfe${file.replace(/[^]/g, "$&\0")}` },
  empty: { ...correct, edit: () => "" },
  cutOff: { ...correct, picture: "cut-off", samples: samples.slice(0, 3 * width * 40) },
  tooBright: { ...correct, picture: "too-bright", samples: samples.map((sample) => sample === 255 ? 290 : sample) },
  extraByte: {
    ...correct,
    picture: "shifted",
    samples: [10, ...samples],
    edit: () => `P6\n${width} ${height}\n255\r\n${String.fromCharCode(...samples)}`,
  },
  fractions: { ...correct, picture: "black", samples: samples.map((sample) => sample / 255) },
  linear: {
    ...correct,
    picture: "dark",
    maxval: 65535,
    samples: samples.map((sample) => Math.round(65535 * asLinearLight(sample / 255))),
  },
  sums: { ...correct, picture: "white", samples: samples.map((sample) => 100 * sample) },
  oneColumnMore: { ...correct, picture: "sheared", width: width - 1 },
  exchanged: { ...correct, picture: "striped", width: height, height: width },
  upsideDown: { ...correct, picture: "upside-down", samples: rows.toReversed().flat() },
};

export function fileOf({ width, height, maxval, samples, edit = (file) => file }: Mistake): Uint8Array {
  const file = edit(`P3\n${width} ${height}\n${maxval}\n${samples.join("\n")}\n`);
  return latin1Bytes(file);
}

/** What a simple viewer shows. Some keep only the low byte of a sample that is too large, and others clamp it. */
export function pictureOf({ picture, width, height, maxval, samples }: Mistake): Image {
  return generate({ width, height }, (x, y) =>
    [0, 1, 2].map((channel) => {
      const level = Math.floor((samples[3 * (y * width + x) + channel] ?? 0) * 255 / maxval);
      return picture === "too-bright" ? level % 256 : level;
    }));
}
