/** A maxval that is missing, misplaced or at odds with the samples. */

import { type DecodedHeader, imageSamples, isMaxval } from "../../image/image.ts";
import { isPbm } from "../../netpbm/formats.ts";
import { type Reading, withHeader } from "../reading.ts";
import type { FindCause } from "./cause.ts";
import type { HeldImage } from "./held_image.ts";
import { brightness, wordCounts } from "./measures.ts";

/** The reading in which the header has only two numbers, and what passed for maxval is the first sample. */
export function withTwoNumbers({ lead }: HeldImage, reading: Reading): Reading | undefined {
  const { header: { magic }, start, lacksMaxval } = reading;
  if (magic === "P7" || isPbm(magic)) return undefined;
  if (lacksMaxval) return { ...reading, lacksMaxval: false };
  const taken = /\d(?:\r\n|\s)(\s*\d+\s+)$/.exec(lead)?.[1];
  return taken === undefined ? undefined : { ...reading, start: start - taken.length };
}

export const noMaxval: FindCause = (image, reading) => {
  const shorter = withTwoNumbers(image, reading);
  if (!shorter || imageSamples(reading.header) === 1) return undefined;
  const word = /^\s*255(?=(0|[1-9]\d{0,2})\s)/.exec(
    image.lead.slice(shorter.start - reading.start || Infinity) + image.opening,
  )?.[0];
  if (word && reading.plain) {
    return {
      tag: "JoinedMaxval",
      respect: "start",
      message: "maxval is probably 255, with no whitespace between it and the first sample",
      help: "print a newline after maxval",
      reading: withHeader({ ...shorter, start: shorter.start + word.length }, { maxval: 255 }),
    };
  }
  // A file that has lost its last sample has the same length, so there must be other evidence.
  const sharesLineWithSamples = reading.plain && /\d[ \t]$/.test(image.lead) && /^[ \t]*[\d.-]/.test(image.opening);
  const { above, total } = brightness(image, reading);
  const isExceeded = reading.header.maxval < 255 && above > (reading.rewrites ? total / 4 : 0);
  if (!reading.lacksMaxval && !sharesLineWithSamples && !isExceeded) return undefined;
  return {
    tag: "NoMaxval",
    respect: "start",
    message: "the header has no maxval, so the samples begin where it should be",
    help: "write maxval, usually 255, on a line after the width and height",
    reading: withHeader(shorter, { maxval: image.override?.maxval ?? 255 }),
  };
};

export const maxvalInBitmap: FindCause = ({ opening }, reading) =>
  !isPbm(reading.header.magic) || reading.header.width === 1 || !/^(1|255) *\r?\n/.test(opening) ? undefined : {
    tag: "MaxvalInBitmap",
    respect: "start",
    evident: true,
    message: "the header has a maxval line, but a PBM has no maxval",
    help: "leave that line out",
    reading: { ...reading, start: reading.start + opening.indexOf("\n") + 1 },
  };

/** The maxval with which the raster of a PBM starts, if it does, and how many bytes it takes. */
export function maxvalOpening(
  opening: string,
  { magic }: DecodedHeader,
): { maxval: number; length: number } | undefined {
  const [line = "", digits] = isPbm(magic) ? /^\s*([1-9]\d*)(?: *\r?\n| )/.exec(opening) ?? [] : [];
  const maxval = Number(digits);
  return maxval > 1 && isMaxval(maxval) ? { maxval, length: line.length } : undefined;
}

export const grayUnderBitmap: FindCause = (image, reading) => {
  const found = maxvalOpening(image.opening, reading.header);
  if (!found || (reading.plain && image.skipped > 0)) return undefined;
  const { maxval, length } = found;
  const stated = reading.header.magic;
  const magic = reading.plain ? "P2" : "P5";
  const gray = withHeader({ ...reading, start: reading.start + length }, { magic, maxval });
  const { samples, withinOne, brightness: { above } } = wordCounts(image, gray);
  // One of the words is maxval itself. Rows of bits with no spaces look like numbers too.
  const hasGrays = samples - withinOne > 1 && /[2-9]/.test(image.opening);
  if (reading.plain && !hasGrays) return undefined;
  return {
    tag: "GrayUnderBitmap",
    respect: "start",
    evident: true,
    certain: reading.plain && samples - withinOne >= 16 && above === 0,
    message: `the file has a maxval and gray levels, so ${magic} was probably meant`,
    help: `${stated} is for black and white: change it to ${magic}`,
    reading: gray,
  };
};

export const maxvalBeforeSize: FindCause = (image, reading) => {
  const { width, height, maxval, magic } = reading.header;
  const misplaced = (width === 255 || width === 65535) && maxval !== width && magic !== "P7" && !isPbm(magic);
  return !misplaced || image.override || reading.start !== image.reading.start || reading.lacksMaxval ? undefined : {
    tag: "MaxvalBeforeSize",
    respect: "size",
    message: `the samples fit ${height}x${maxval} pixels, so maxval probably comes before the size`,
    help: "write the width, then the height, then maxval",
    reading: withHeader(reading, { width: height, height: maxval, maxval: width }),
  };
};
