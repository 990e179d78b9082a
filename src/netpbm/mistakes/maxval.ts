/** A maxval that is missing, misplaced or at odds with the samples. */

import { imageSamples } from "../../image/image.ts";
import { isPbm } from "../formats.ts";
import { withHeader } from "../reading.ts";
import type { Cause, FindCause } from "./cause.ts";
import { fits, shareAboveMaxval, wordCounts } from "./measures.ts";

const TWO_BYTES = "a maxval above 255 means two bytes a sample, the most significant first";

/** Whether anybody would choose it, as opposed to its being a sample by chance. */
function isUsual(maxval: number): boolean {
  return (maxval & (maxval + 1)) === 0 || maxval === 100 || maxval > 255;
}

export const NO_MAXVAL: Cause = {
  tag: "NoMaxval",
  message: "the header has no maxval, so the samples begin where it should be",
  help: "write maxval, usually 255, on a line after the width and height",
};

/** Here the first sample has passed for maxval. Where it cannot, the header has already failed. */
export const noMaxval: FindCause = (image, reading) => {
  const { header } = reading;
  if (header.magic === "P7" || isPbm(header.magic) || imageSamples(header) === 1) return undefined;
  const sharesLineWithSamples = /[\r\n]\d+[ \t]$/.test(image.lead) && /^[ \t]*[\d.-]/.test(image.opening);
  // Once words have been dropped from the text, a count of samples proves too little by itself.
  const likely = (!isUsual(header.maxval) && !reading.rewrites) ||
    (reading.plain && (sharesLineWithSamples || 4 * wordCounts(image, reading).aboveMaxval > imageSamples(header)));
  if (!likely) return undefined;
  const taken = /\d(?:\r\n|\s)(\s*\d+\s+)$/.exec(image.lead)?.[1] ?? "";
  return { ...NO_MAXVAL, reading: { ...withHeader(reading, { maxval: 255 }), start: reading.start - taken.length } };
};

// Under a true maxval of 256 every other byte is 0 or 1. So is every byte of a black picture.
export const maxval256: FindCause = ({ opening }, reading) =>
  reading.plain || reading.header.maxval !== 256 || isTwoBytesEach(opening) ? undefined : {
    tag: "Maxval256",
    message: "the samples are one byte each, so maxval should be 255",
    help: `write maxval 255: ${TWO_BYTES}`,
    reading: withHeader(reading, { maxval: 255 }),
  };

function isTwoBytesEach(opening: string): boolean {
  const bytes = Array.from(opening, (character) => character.charCodeAt(0));
  return bytes.length > 16 && bytes.every((byte, i) => i % 2 === 1 || byte <= 1) && bytes.some((byte) => byte > 1);
}

export const oneByteSamples: FindCause = (image, reading) =>
  !reading.plain && reading.header.maxval > 256 && shareAboveMaxval(image, reading) > 0.25 &&
    fits(image, withHeader(reading, { maxval: 255 }))
    ? {
      message: "the raster has half the bytes that it needs, so the samples are probably one byte each",
      help: `write two bytes for each, or scale them to maxval 255: ${TWO_BYTES}`,
    }
    : undefined;

export const maxvalInBitmap: FindCause = ({ opening }, reading) =>
  !isPbm(reading.header.magic) || reading.header.width === 1 || !/^(1|255) *\r?\n/.test(opening) ? undefined : {
    tag: "MaxvalInBitmap",
    message: "the header has a maxval line, which a PBM must not",
    help: "leave that line out",
    reading: { ...reading, start: reading.start + opening.indexOf("\n") + 1 },
  };

export const maxvalBeforeSize: FindCause = (image, reading) => {
  const { width, height, maxval, magic } = reading.header;
  const misplaced = (width === 255 || width === 65535) && maxval !== width && magic !== "P7" && !isPbm(magic);
  if (!misplaced || !fits(image, withHeader(reading, { width: height, height: maxval, maxval: width }))) {
    return undefined;
  }
  return {
    message: `the samples fit ${height}x${maxval} pixels, so maxval probably comes before the size`,
    help: "write the width, then the height, then maxval",
  };
};
