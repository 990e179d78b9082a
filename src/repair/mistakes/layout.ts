/** Pixels that are laid out as the writer's memory had them, rather than as the header says. */

import { latin1, latin1Bytes, viewOf } from "../../bytes/bytes.ts";
import type { Explanation } from "../../errors/place.ts";
import { byteOrderRemedy } from "../../errors/remedy.ts";
import { withRemedies } from "../../errors/remedy_help.ts";
import { sampleBytes } from "../../image/image.ts";
import { isPbm } from "../../netpbm/formats.ts";
import { rowLag, sampleRuns, type Strip, wholeUnits } from "../measure/strips.ts";
import { isSmoother, roughnessAt } from "../measure/width.ts";
import { packed, type Reading, storedBytes, storedRow, withHeader } from "../reading.ts";
import type { Cause, FindCause } from "./cause.ts";
import { type HeldImage, overridesSize } from "./held_image.ts";
import { brightness, rasterLength, rawBytes, stripsUnder } from "./measures.ts";
import { nearSize } from "./near_size.ts";
import { sizeRemedy } from "./override_remedy.ts";

export const linesAfterHeader: FindCause = ({ opening }, reading) => {
  const lines = reading.plain ? undefined : LINES_AFTER_HEADER.exec(opening)?.[0];
  const isComment = lines?.[0] === "#";
  return lines === undefined ? undefined : {
    tag: isComment ? "LateComment" : "BlankLine",
    respect: "start",
    evident: isComment,
    message: `a ${
      isComment ? "comment" : "blank line"
    } follows the header; it is read as samples, which shifts the colours`,
    help: "write exactly one newline after maxval, and then the pixels",
    reading: { ...reading, start: reading.start + lines.length },
  };
};

export const LINES_AFTER_HEADER = /^(\r?\n|(#[\t\r -\xff]*\n)+)/;

export const otherChannels: FindCause = (image, reading) => {
  const { tupleType, magic, ...rest } = reading.header;
  const meant = ({ P2: "P3", P3: "P2", P5: "P6", P6: "P5", P7: "P7", P1: undefined, P4: undefined } as const)[magic];
  if (!meant || (rest.channels !== 1 && rest.channels !== 3)) return undefined;
  const gray = rest.channels === 3;
  // A third of an unfinished render has as many samples as a gray picture, but has them in threes.
  const inThrees = reading.plain && rest.width !== 3 && /^\s*(\S+[ \t]+){2}\S+[ \t]*(\r?\n|$)/.test(image.opening);
  const length = rasterLength(image, reading) ?? 0;
  if (gray && (inThrees || (2 * length < storedRow(reading) * rest.height && hasColors(image, reading)))) {
    return undefined;
  }
  const [channels, type] = gray ? [1, "GRAYSCALE"] : [3, "RGB"];
  return {
    tag: gray ? "GrayUnderRgb" : "RgbUnderGray",
    respect: "channels",
    message: `there ${gray ? "is one sample" : "are three samples"} for each pixel, so ${
      magic === "P7" ? `DEPTH ${channels}` : meant
    } was probably meant`,
    help: magic === "P7"
      ? `write DEPTH ${channels} and TUPLTYPE ${type}`
      : `${magic} is for ${gray ? "colour" : "gray"}: change it to ${meant}`,
    reading: { ...reading, header: { ...rest, channels, magic: meant, ...(tupleType && { tupleType: type }) } },
  };
};

/** In colour, a sample is more like the one a pixel or a row further on than like the next. In gray it is not. */
function hasColors(image: HeldImage, reading: Reading): boolean {
  const runs = sampleRuns(stripsUnder(image, reading), reading);
  const [next, pixel, third, row] = [1, 3, reading.header.width, rowLag(reading)].map((lag) => roughnessAt(runs, lag));
  return isSmoother(pixel, next, 1) || isSmoother(row, third, 1) || (next.pairs > 64 && next.mean === 0);
}

export const fourthSample: FindCause = (image, reading) => {
  if (reading.header.channels !== 3) return undefined;
  const wider = { ...reading, samplesInPixel: 4 };
  const size = reading.plain ? 1 : sampleBytes(reading.header.maxval);
  const fourths = endsOfUnits(stripsUnder(image, wider), wider, 4 * size, size);
  return {
    tag: "FourthSample",
    respect: "channels",
    evident: isConstant(fourths) && /[^\0]/.test(fourths[0]),
    message: "each pixel has a fourth sample, probably alpha, which the header does not allow",
    help: "write only red, green and blue; to keep alpha, write a PAM of depth 4",
    reading: wider,
  };
};

/** The last `length` values of some of the pixels or rows, which are `unit` values long. */
function endsOfUnits(strips: readonly Strip[], reading: Reading, unit: number, length: number): string[] {
  return wholeUnits(strips, reading, unit).flatMap((run) => {
    // Steps of a prime length do not keep to one column or one channel.
    const ends = Array.from(
      { length: Math.min(run.length / unit, 128) },
      (_, i) => i * 7919 * unit % run.length + unit,
    );
    return ends.map((end) => String.fromCharCode(...run.subarray(end - length, end)));
  });
}

function isConstant(values: readonly string[]): boolean {
  return values.join("").length >= 4 && values.every((value) => value === values[0]);
}

export const oneByteSamples: FindCause = (image, reading) => {
  const { plain, header: { maxval } } = reading;
  if (plain || maxval <= 255 || image.override?.maxval || isTwoBytesEach(image.opening, maxval)) return undefined;
  return {
    tag: maxval === 256 ? "Maxval256" : "OneByteSamples",
    respect: "sampleSize",
    message: "the samples are one byte each, so maxval should be 255",
    help: "write maxval 255: a maxval above 255 means two bytes for each sample, the most significant first",
    reading: withHeader(reading, { maxval: 255 }),
  };
};

/** True two-byte samples have a small first byte, and a second byte that may be anything. */
function isTwoBytesEach(opening: string, maxval: number): boolean {
  const bytes = latin1Bytes(opening);
  const most = maxval >> 8;
  return bytes.length > 16 && bytes.every((byte, i) => i % 2 === 1 || byte <= most) &&
    bytes.filter((byte) => byte > 2 * most).length >= bytes.length / 8;
}

export const fourByteSamples: FindCause = (image, reading) => {
  const { header: { magic, maxval }, plain } = reading;
  if (plain || isPbm(magic)) return undefined;
  const size = sampleBytes(maxval);
  const wider = (sampleAt: (words: DataView, at: number) => number): Reading =>
    packed({ ...reading, littleEndian: false }, {
      storedBytes: (rowBytes) => rowBytes / size * 4,
      unpack(stored, row): void {
        for (let words = viewOf(stored), from = 0, to = 0; to < row.length; from += 4) {
          const sample = Math.min(Math.max(sampleAt(words, from), 0), 256 ** size - 1);
          if (size === 2) row[to++] = sample >> 8;
          row[to++] = sample;
        }
      },
    });
  const words = endsOfUnits(stripsUnder(image, reading), wider(integerAt), 4, 4).filter((word) => word !== "\0\0\0\0");
  const views = words.map((word) => viewOf(latin1Bytes(word)));
  const most = (test: (word: DataView) => boolean): boolean => views.filter(test).length >= 0.95 * words.length;
  const areFloats = (high: number): boolean =>
    most((word) => word.getFloat32(0, true) > 1e-6 && word.getFloat32(0, true) < high);
  const isInt = most((word) => Math.abs(integerAt(word, 0)) <= 16 * maxval);
  // Four bytes of a dark gray are a likely float too.
  if (!isInt && (!areFloats(16 * maxval) || !/[^0-G]/.test(words.join("")))) return undefined;
  const scale = areFloats(2) ? maxval : 1;
  return {
    tag: "FourByteSamples",
    respect: "sampleSize",
    evident: words.length > 0,
    certain: new Set(words).size >= 32,
    message: `each sample takes 4 bytes, as ${isInt ? "an int" : "a float"} does`,
    help: "write each sample as an unsigned char or uint8; above maxval 255, as two bytes, the most significant first",
    reading: wider(isInt ? integerAt : (words, at) => Math.round(scale * words.getFloat32(at, true))),
  };
};

/** In the wrong byte order, a small number is a huge one. */
function integerAt(bytes: DataView, at: number): number {
  const little = bytes.getInt32(at, true);
  const big = bytes.getInt32(at);
  return Math.abs(little) < Math.abs(big) ? little : big;
}

export const swappedBytes: FindCause = (image, reading) => {
  if (reading.plain || reading.header.maxval <= 255 || !image.earlier.swappable) return undefined;
  const swapped = { ...reading, littleEndian: !reading.littleEndian };
  const { above, total } = brightness(image, reading);
  if (above === 0 || brightness(image, swapped).above > 0) return undefined;
  return {
    tag: "SwappedBytes",
    respect: "byteOrder",
    certain: 2 * above > total && total >= 16,
    evident: true,
    ...otherByteOrder(reading, "the samples fit maxval only with their two bytes swapped"),
    reading: swapped,
  };
};

export function otherByteOrder({ littleEndian }: Reading, message: string): Explanation {
  const help = littleEndian
    ? "the byte order was right without a setting"
    : "write the most significant byte of each sample first";
  return withRemedies({ message, help }, [byteOrderRemedy(littleEndian ? "big" : "little")]);
}

export const paddedRows: FindCause = (image, reading) => {
  if (reading.plain) return undefined;
  // What follows a picture with a message after it is text, and padding is not.
  if (/^[\t-\r -~]+$/.test(latin1(rawBytes(image, reading).bytes.subarray(0, 256)))) return undefined;
  const padded = packed(reading, {
    storedBytes: (rowBytes) => 4 * Math.ceil(rowBytes / 4),
    unpack: (stored, row) => row.set(stored.subarray(0, row.length)),
  });
  if (storedRow(padded) === storedRow(reading)) return undefined;
  const padding = endsOfUnits(
    stripsUnder(image, padded),
    padded,
    storedRow(padded),
    storedRow(padded) - storedRow(reading),
  );
  const evident = isConstant([...padding.join("")]);
  const found = {
    message: "each row is padded to a multiple of 4 bytes, as in a BMP or from glReadPixels",
    help: "write rows without padding; in OpenGL, set GL_PACK_ALIGNMENT to 1",
  };
  // Padding of whole pixels cannot be told from the edge of a wider picture.
  const size = overridesSize(image) ? undefined : nearSize(image, reading);
  const words = size?.height === reading.header.height
    ? withRemedies({ ...found, message: `${found.message}, or the width is ${size.width}` }, [
      sizeRemedy(image, reading, size),
    ])
    : found;
  return {
    ...words,
    tag: "PaddedRows",
    respect: "padding",
    evident,
    // Padding that varies looks like pixels, so a reading that keeps those bytes is more likely.
    differences: evident ? 1 : 2,
    reading: padded,
  };
};

export const FORTRAN_RECORDS: Cause = {
  tag: "FortranRecords",
  message: "the data is in Fortran records, each with its length before and after it",
  help: "open the file with access='stream'",
};

/** One record holds the whole raster, or a row, or an equal part of a row. */
export const recordMarks: FindCause = ({ opening }, reading) => {
  if (reading.plain || opening.length < 4) return undefined;
  const length = integerAt(viewOf(latin1Bytes(opening.slice(0, 4))), 0);
  const cause = { ...FORTRAN_RECORDS, respect: "padding", evident: true } as const;
  if (length === storedBytes(reading)) {
    return {
      ...cause,
      reading: { ...reading, start: reading.start + 4, trailer: 4, packings: reading.packings ?? [] },
    };
  }
  const closes = length + 8 > opening.length || opening.startsWith(opening.slice(0, 4), length + 4);
  return length < 1 || storedRow(reading) % length !== 0 || !closes ? undefined : {
    ...cause,
    reading: packed(reading, {
      storedBytes: (rowBytes) => rowBytes / length * (length + 8),
      unpack(stored, row): void {
        for (let i = 0; i < row.length; i++) row[i] = stored[i + 4 + 8 * Math.floor(i / length)];
      },
    }),
  };
};
