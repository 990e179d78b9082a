/** A maxval that is missing, misplaced or at odds with the samples. */

import { imageSamples } from "../../image/image.ts";
import { isPbm } from "../formats.ts";
import { type Reading, withHeader } from "../reading.ts";
import type { FindCause } from "./cause.ts";
import type { HeldImage } from "./held_image.ts";
import { brightness } from "./measures.ts";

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
