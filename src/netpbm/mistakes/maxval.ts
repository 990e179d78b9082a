/** A maxval that is missing, misplaced or at odds with the samples. */

import type { Explanation } from "../../errors/place.ts";
import { imageSamples } from "../../image/image.ts";
import { isPbm } from "../formats.ts";
import type { Reading } from "../reading.ts";
import type { PictureMistake } from "./mistake.ts";

const TWO_BYTES = "a maxval above 255 means two bytes a sample, the most significant first";

/** Whether anybody would choose it, as opposed to its being a sample by chance. */
function isUsual(maxval: number): boolean {
  return (maxval & (maxval + 1)) === 0 || maxval === 100 || maxval > 255;
}

export const NO_MAXVAL: Explanation = {
  message: "the header has no maxval, so the samples begin where it should be",
  help: "write maxval, usually 255, on a line after the width and height",
};

/** Here the first sample has passed for maxval. Where it cannot, `readHeader` tries this mistake itself. */
export const noMaxval: PictureMistake = {
  tag: "NoMaxval",
  evidence({ header, reading, scene, words }): boolean {
    if (header.magic === "P7" || isPbm(header.magic) || imageSamples(header) === 1) return false;
    // Once words have been dropped from the text, a count of samples proves too little by itself.
    if (!isUsual(header.maxval) && !reading.rewrites) return true;
    const sharesLineWithSamples = /[\r\n]\d+[ \t]$/.test(scene.lead) && /^[ \t]*[\d.-]/.test(scene.opening);
    return reading.plain && (sharesLineWithSamples || 4 * words.aboveMaxval > imageSamples(header));
  },
  explain: () => NO_MAXVAL,
  mend({ reading, scene }): Reading {
    const taken = /\d(?:\r\n|\s)(\s*\d+\s+)$/.exec(scene.lead)?.[1] ?? "";
    return { ...reading, header: { ...reading.header, maxval: 255 }, start: reading.start - taken.length };
  },
};

export const maxval256: PictureMistake = {
  tag: "Maxval256",
  evidence: ({ header, reading, scene }) =>
    // Under a true maxval of 256 every other byte is 0 or 1. So is every byte of a black picture.
    !reading.plain && header.maxval === 256 && !isTwoBytesEach(scene.opening),
  explain: () => ({
    message: "the samples are one byte each, so maxval should be 255",
    help: `write maxval 255: ${TWO_BYTES}`,
  }),
  mend: ({ reading }) => ({ ...reading, header: { ...reading.header, maxval: 255 } }),
};

function isTwoBytesEach(opening: string): boolean {
  const bytes = Array.from(opening, (character) => character.charCodeAt(0));
  return bytes.length > 16 && bytes.every((byte, i) => i % 2 === 1 || byte <= 1) && bytes.some((byte) => byte > 1);
}

export const oneByteSamples: PictureMistake = {
  evidence: (suspect) =>
    !suspect.reading.plain && suspect.header.maxval > 256 && suspect.shareAboveMaxval("asRead") > 0.25 &&
    suspect.fitsAs({ maxval: 255 }),
  explain: () => ({
    message: "the raster has half the bytes that it needs, so the samples are probably one byte each",
    help: `write two bytes for each, or scale them to maxval 255: ${TWO_BYTES}`,
  }),
};

export const maxvalInBitmap: PictureMistake = {
  tag: "MaxvalInBitmap",
  evidence: ({ header, scene }) => isPbm(header.magic) && header.width > 1 && /^(1|255) *\r?\n/.test(scene.opening),
  explain: () => ({ message: "the header has a maxval line, which a PBM must not", help: "leave that line out" }),
  mend: ({ reading, scene }) => ({ ...reading, start: reading.start + scene.opening.indexOf("\n") + 1 }),
};

export const maxvalBeforeSize: PictureMistake = {
  evidence(suspect): boolean {
    const { width, height, maxval, magic } = suspect.header;
    const misplaced = (width === 255 || width === 65535) && maxval !== width && magic !== "P7" && !isPbm(magic);
    return misplaced && suspect.fitsAs({ width: height, height: maxval, maxval: width });
  },
  explain: ({ header }) => ({
    message: `the samples fit ${header.height}x${header.maxval} pixels, so maxval probably comes before the size`,
    help: "write the width, then the height, then maxval",
  }),
};
