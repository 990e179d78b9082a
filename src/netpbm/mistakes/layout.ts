/** Pixels that are laid out as the writer's memory had them, rather than as the header says. */

import { latin1, viewOf } from "../../bytes/bytes.ts";
import { imageSamples, sampleBytes } from "../../image/image.ts";
import { isPbm } from "../formats.ts";
import { packed, type Reading, storedBytes, withHeader } from "../reading.ts";
import type { FindCause } from "./cause.ts";
import type { HeldImage } from "./held_image.ts";
import { fits, rawBytes, shareAboveMaxval, someSamples } from "./measures.ts";

export const blankLine: FindCause = ({ opening }, reading) =>
  reading.plain || !/^\r?\n/.test(opening) ? undefined : {
    tag: "BlankLine",
    message: "a blank line follows the header, and counts as samples, which shifts the colours",
    help: "start the raster directly after the one line end that follows maxval",
    reading: { ...reading, start: reading.start + opening.indexOf("\n") + 1 },
  };

export const rgbUnderGray: FindCause = (_, reading) => {
  const { tupleType, magic, ...rest } = reading.header;
  if (rest.channels !== 1 || isPbm(magic)) return undefined;
  const meant = magic === "P2" ? "P3" : magic === "P5" ? "P6" : magic;
  return {
    tag: "RgbUnderGray",
    message: `there are three samples a pixel, so ${magic === "P7" ? "DEPTH 3" : meant} was probably meant`,
    help: magic === "P7" ? "write DEPTH 3 and TUPLTYPE RGB" : `${magic} is for gray: change it to ${meant}`,
    reading: { ...reading, header: { ...rest, channels: 3, magic: meant, ...(tupleType && { tupleType: "RGB" }) } },
  };
};

export const grayUnderRgb: FindCause = (image, reading) => {
  const { header, plain } = reading;
  if (!plain || header.channels !== 3 || !fits(image, withHeader(reading, { channels: 1 }))) return undefined;
  // A third of an unfinished render has as many samples, but in threes.
  const notInThrees = image.opening.split(/[\r\n]+/).slice(0, -1).some((line) => {
    const samples = line.match(/\S+/g)?.length ?? 0;
    return samples % 3 !== 0 && (samples > 1 || header.height % 3 !== 0);
  });
  if (!notInThrees) return undefined;
  return {
    message: "that is one sample a pixel",
    help: "write red, green and blue for each pixel, or use P2 for gray",
  };
};

export const fourthSample: FindCause = (image, reading) =>
  reading.header.channels !== 3 || !comesInFours(image, reading) ? undefined : {
    tag: "FourthSample",
    message: "each pixel has a fourth sample, probably alpha, for which the header has no room",
    help: "write only red, green and blue; to keep alpha, write a PAM of depth 4",
    reading: { ...reading, samplesInPixel: 4 },
  };

/** A height that is three quarters of the true one fits as well, but then samples resemble the third before them. */
function comesInFours(image: HeldImage, reading: Reading): boolean {
  const { first, values } = someSamples(image, reading);
  const fourths = values.filter((_, i) => (first + i) % 4 === 3);
  const fourToLine = /^\s*(([\d.]+[ \t]+){3}[\d.]+[ \t]*\r?\n){2}/.test(image.opening);
  if (fourToLine || fourths.every((value) => value === fourths[0])) return true;
  const change = (lag: number): number =>
    values.reduce((sum, value, i) => i < 4 ? 0 : sum + Math.abs(value - values[i - lag]), 0);
  return change(4) < 0.8 * change(3);
}

export const fourByteSamples: FindCause = (image, reading) => {
  const { header, plain } = reading;
  if (plain || isPbm(header.magic)) return undefined;
  const opening = viewOf(Uint8Array.from(image.opening, (character) => character.charCodeAt(0)));
  const count = Math.min(opening.byteLength >> 2, imageSamples(header));
  const small = Array.from({ length: count }, (_, i) => integerAt(opening, 4 * i) <= 16 * header.maxval);
  if (count === 0 || !small.every(Boolean)) return undefined;
  const size = sampleBytes(header.maxval);
  return {
    tag: "FourByteSamples",
    message: "each sample takes 4 bytes, as an int does",
    help: "write each sample as an unsigned char or uint8; above maxval 255, as two bytes, the most significant first",
    reading: packed({ ...reading, littleEndian: false }, {
      storedBytes: (rowBytes) => rowBytes / size * 4,
      unpack(stored, row): void {
        const [integers, full] = [viewOf(stored), 256 ** size - 1];
        for (let from = 0, to = 0; to < row.length; from += 4) {
          const sample = Math.min(integerAt(integers, from), full);
          if (size === 2) row[to++] = sample >> 8;
          row[to++] = sample;
        }
      },
    }),
  };
};

/** In the wrong byte order, a small number is a huge one. A negative one is 0. */
function integerAt(bytes: DataView, at: number): number {
  const [little, big] = [bytes.getInt32(at, true), bytes.getInt32(at)];
  return Math.max(Math.abs(little) < Math.abs(big) ? little : big, 0);
}

export const swappedBytes: FindCause = (image, reading) => {
  if (reading.plain || reading.packings || reading.header.maxval <= 255 || !image.earlier.swappable) return undefined;
  const swapped = { ...reading, littleEndian: !reading.littleEndian };
  const share = shareAboveMaxval(image, reading);
  if (share === 0 || shareAboveMaxval(image, swapped) > 0) return undefined;
  return {
    tag: "SwappedBytes",
    certain: share > 0.5 && someSamples(image, reading).values.length >= 16,
    message: "the samples fit maxval only with their two bytes swapped",
    help: reading.littleEndian
      ? "leave the byte order at its default"
      : "write the most significant byte of each sample first, or read with the byte order little",
    reading: swapped,
  };
};

export const paddedRows: FindCause = (image, reading) => {
  if (reading.plain || storedBytes(reading) / reading.header.height % 4 === 0) return undefined;
  // What follows a picture with a message after it is text, and padding is not.
  if (/^[\t-\r -~]+$/.test(latin1(rawBytes(image, reading).bytes.subarray(0, 256)))) return undefined;
  return {
    tag: "PaddedRows",
    message: "each row is padded to a multiple of 4 bytes, as in a BMP or from glReadPixels",
    help: "write rows without padding; in OpenGL, set GL_PACK_ALIGNMENT to 1",
    reading: packed(reading, {
      storedBytes: (rowBytes) => 4 * Math.ceil(rowBytes / 4),
      unpack: (stored, row) => row.set(stored.subarray(0, row.length)),
    }),
  };
};
