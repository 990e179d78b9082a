/** Samples that are all on another scale than the header says. */

import type { FindCause } from "./cause.ts";
import { sampleCount, wordCounts } from "./measures.ts";

export const fractionsOfOne: FindCause = (image, reading) => {
  const { maxval } = reading.header;
  const { fractions, withinOne } = wordCounts(image, reading);
  if (maxval === 1 || fractions === 0 || withinOne + image.earlier.withinOne < 0.9 * sampleCount(image, reading)) {
    return undefined;
  }
  return {
    tag: "FractionalColors",
    certain: true,
    message: `the colours are in 0..1 rather than 0..${maxval}`,
    help: `multiply each by ${maxval}, and print it as an integer`,
    reading: { ...reading, scale: maxval },
  };
};
