/** Samples that are all on another scale than the header says. */

import { MAX_MAXVAL } from "../../image/image.ts";
import { isPbm } from "../../netpbm/formats.ts";
import { withHeader } from "../reading.ts";
import type { FindCause } from "./cause.ts";
import { brightness, sampleCount, stripsUnder, wordCounts } from "./measures.ts";

export const fractionsOfOne: FindCause = (image, reading) => {
  // Bare numbers are read with the largest maxval, in case one of them needs it. These do not.
  const maxval = reading.isBare ? image.override?.maxval ?? 255 : reading.header.maxval;
  const { fractions, withinOne } = wordCounts(image, reading);
  if (maxval === 1 || fractions === 0 || withinOne + image.earlier.withinOne < 0.9 * sampleCount(image, reading)) {
    return undefined;
  }
  return {
    tag: "FractionalColors",
    certain: true,
    message: `the colours are in 0..1 rather than 0..${maxval}`,
    help: `multiply each by ${maxval}, and print it as an integer`,
    reading: { ...withHeader(reading, { maxval }), scale: maxval },
  };
};

/** A renderer adds up many rays for each pixel, and forgets to divide by their number. */
export const undividedSums: FindCause = (image, reading) => {
  const { total, aboveTwice, greatest } = brightness(image, reading);
  if (2 * aboveTwice <= total || isPbm(reading.header.magic) || image.override?.maxval) return undefined;
  const brighter = withHeader(reading, { maxval: Math.min(greatest, MAX_MAXVAL) });
  return {
    tag: "UndividedSums",
    // One-byte samples that are read in pairs are huge too.
    certain: reading.plain || reading.header.maxval <= 255,
    differences: 0,
    message: `most samples are more than twice maxval, and the greatest is ${greatest}`,
    help: "if each sample is a sum, divide it by the number of values that were added; if not, write the true maxval",
    reading: greatest > MAX_MAXVAL ? { ...brighter, scale: MAX_MAXVAL / greatest } : brighter,
  };
};

export const signedBytes: FindCause = (image, reading) => {
  const { negatives, least, samples, fractions } = wordCounts(image, reading);
  // A dark render may have samples a little below 0, and one or two far below.
  const wraps = negatives >= 8 && least >= -128 && (least <= -32 ? 100 : 4) * negatives > samples;
  const isLow = (): boolean => stripsUnder(image, reading).every(({ values }) => values.every((value) => value < 128));
  return !wraps || reading.header.maxval !== 255 || fractions > 0 || !isLow() ? undefined : {
    tag: "SignedBytes",
    certain: true,
    message: "all samples are from -128 to 127, so they are probably signed bytes",
    help: "print each as an unsigned number: b & 0xff",
    reading: { ...reading, signed: true },
  };
};

export const hexadecimal: FindCause = (image, reading) => {
  const { strays, samples } = wordCounts(image, reading);
  const count = strays.reduce((sum, kind) => sum + kind.count, 0);
  // A message can be a word such as "add" too, but then there are many more samples than words.
  if (8 * count < Math.max(samples, 9) || !strays.every(({ word }) => /^(0x)?[\da-f]{1,8}$/i.test(word))) {
    return undefined;
  }
  return { certain: true, message: "the samples are hexadecimal", help: "print them in decimal: %d, not %x" };
};
