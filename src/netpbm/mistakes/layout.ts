/** Pixels that are laid out as the writer's memory had them, rather than as the header says. */

import { latin1, viewOf } from "../../bytes/bytes.ts";
import { imageSamples, type Magic, sampleBytes } from "../../image/image.ts";
import { isPbm } from "../formats.ts";
import { packed, type Reading, storedBytes } from "../reading.ts";
import type { Suspect } from "./inquiry/suspect.ts";
import type { PictureMistake } from "./mistake.ts";

export const blankLine: PictureMistake = {
  tag: "BlankLine",
  evidence: ({ reading, scene }) => !reading.plain && /^\r?\n/.test(scene.opening),
  explain: () => ({
    message: "a blank line follows the header, and counts as samples, which shifts the colours",
    help: "start the raster directly after the one line end that follows maxval",
  }),
  mend: ({ reading, scene }) => ({ ...reading, start: reading.start + scene.opening.indexOf("\n") + 1 }),
};

export const rgbUnderGray: PictureMistake = {
  tag: "RgbUnderGray",
  evidence: ({ header }) => header.channels === 1 && !isPbm(header.magic),
  explain: ({ header: { magic } }) => ({
    message: `there are three samples a pixel, so ${magic === "P7" ? "DEPTH 3" : inColor(magic)} was probably meant`,
    help: magic === "P7" ? "write DEPTH 3 and TUPLTYPE RGB" : `${magic} is for gray: change it to ${inColor(magic)}`,
  }),
  mend({ reading }): Reading {
    const { tupleType, magic, ...rest } = reading.header;
    return {
      ...reading,
      header: { ...rest, channels: 3, magic: inColor(magic), ...(tupleType && { tupleType: "RGB" }) },
    };
  },
};

function inColor(magic: Magic): Magic {
  return magic === "P2" ? "P3" : magic === "P5" ? "P6" : magic;
}

export const grayUnderRgb: PictureMistake = {
  // A third of an unfinished render has as many samples, but in threes.
  evidence: (suspect) =>
    suspect.reading.plain && suspect.header.channels === 3 && suspect.fitsAs({ channels: 1 }) &&
    suspect.scene.opening.split(/[\r\n]+/).slice(0, -1).some((line) => {
      const samples = line.match(/\S+/g)?.length ?? 0;
      return samples % 3 !== 0 && (samples > 1 || suspect.header.height % 3 !== 0);
    }),
  explain: () => ({
    message: "that is one sample a pixel",
    help: "write red, green and blue for each pixel, or use P2 for gray",
  }),
};

export const fourthSample: PictureMistake = {
  tag: "FourthSample",
  evidence: (suspect) => suspect.header.channels === 3 && comesInFours(suspect),
  explain: () => ({
    message: "each pixel has a fourth sample, probably alpha, for which the header has no room",
    help: "write only red, green and blue; to keep alpha, write a PAM of depth 4",
  }),
  mend: ({ reading }) => ({ ...reading, samplesInPixel: 4 }),
};

/** A height that is three quarters of the true one fits as well, but then samples resemble the third before them. */
function comesInFours({ samples: { first, values }, scene }: Suspect): boolean {
  const fourths = values.filter((_, i) => (first + i) % 4 === 3);
  const fourToLine = /^\s*(([\d.]+[ \t]+){3}[\d.]+[ \t]*\r?\n){2}/.test(scene.opening);
  if (fourToLine || fourths.every((value) => value === fourths[0])) return true;
  const change = (lag: number): number =>
    values.reduce((sum, value, i) => i < 4 ? 0 : sum + Math.abs(value - values[i - lag]), 0);
  return change(4) < 0.8 * change(3);
}

export const fourByteSamples: PictureMistake = {
  tag: "FourByteSamples",
  evidence({ reading, header, scene }): boolean {
    if (reading.plain || isPbm(header.magic)) return false;
    const opening = viewOf(Uint8Array.from(scene.opening, (character) => character.charCodeAt(0)));
    const count = Math.min(opening.byteLength >> 2, imageSamples(header));
    const small = Array.from({ length: count }, (_, i) => integerAt(opening, 4 * i) <= 16 * header.maxval);
    return count > 0 && small.every(Boolean);
  },
  explain: () => ({
    message: "each sample takes 4 bytes, as an int does",
    help: "write each sample as an unsigned char or uint8; above maxval 255, as two bytes, the most significant first",
  }),
  mend({ reading, header }): Reading {
    const size = sampleBytes(header.maxval);
    return packed({ ...reading, littleEndian: false }, {
      storedBytes: (rowBytes) => rowBytes / size * 4,
      unpack(stored, row): void {
        const [integers, full] = [viewOf(stored), 256 ** size - 1];
        for (let from = 0, to = 0; to < row.length; from += 4) {
          const sample = Math.min(integerAt(integers, from), full);
          if (size === 2) row[to++] = sample >> 8;
          row[to++] = sample;
        }
      },
    });
  },
};

/** In the wrong byte order, a small number is a huge one. A negative one is 0. */
function integerAt(bytes: DataView, at: number): number {
  const [little, big] = [bytes.getInt32(at, true), bytes.getInt32(at)];
  return Math.max(Math.abs(little) < Math.abs(big) ? little : big, 0);
}

export const swappedBytes: PictureMistake = {
  tag: "SwappedBytes",
  evidence: (suspect) =>
    !suspect.reading.plain && !suspect.reading.packings && suspect.header.maxval > 255 &&
    suspect.scene.witness.swappable &&
    suspect.shareAboveMaxval("asRead") > 0 && suspect.shareAboveMaxval("swapped") === 0,
  certain: (suspect) => suspect.shareAboveMaxval("asRead") > 0.5 && suspect.samples.values.length >= 16,
  explain: ({ reading }) => ({
    message: "the samples fit maxval only with their two bytes swapped",
    help: reading.littleEndian
      ? "leave the byte order at its default"
      : "write the most significant byte of each sample first, or read with the byte order little",
  }),
  mend: ({ reading }) => ({ ...reading, littleEndian: !reading.littleEndian }),
};

export const paddedRows: PictureMistake = {
  tag: "PaddedRows",
  // What follows a picture with a message after it is text, and padding is not.
  evidence: ({ reading, bytes, header }) =>
    !reading.plain && storedBytes(reading) / header.height % 4 !== 0 &&
    !/^[\t-\r -~]+$/.test(latin1(bytes.subarray(0, 256))),
  explain: () => ({
    message: "each row is padded to a multiple of 4 bytes, as in a BMP or from glReadPixels",
    help: "write rows without padding; in OpenGL, set GL_PACK_ALIGNMENT to 1",
  }),
  mend: ({ reading }) =>
    packed(reading, {
      storedBytes: (rowBytes) => 4 * Math.ceil(rowBytes / 4),
      unpack: (stored, row) => row.set(stored.subarray(0, row.length)),
    }),
};
