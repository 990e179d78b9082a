/** How far the colours of a picture reach. Alpha, NaN and infinities are left out. */

import { hasAlpha } from "../image/channels.ts";
import type { FloatImage } from "../image/float_image.ts";
import type { Picture } from "../image/image.ts";
import type { SampleRange } from "./tone.ts";

export interface ColorSpread {
  readonly low: number;
  readonly high: number;
  readonly samples: number;
  /** How many of those are below -1 or above 2. As floats, they are far from the usual 0 to 1. */
  readonly far: number;
}

export const NO_COLORS: ColorSpread = { low: Infinity, high: -Infinity, samples: 0, far: 0 };

/** Of this picture and the `earlier` rows together. */
export function colorSpread(image: Picture | FloatImage, earlier: ColorSpread = NO_COLORS): ColorSpread {
  const { channels, data } = image;
  const hasOther = hasAlpha({ maxval: 1, ...image });
  // Without alpha, one pass over all samples is enough.
  const step = hasOther ? channels : 1;
  const passes = step - Number(hasOther);
  let { low, high, far } = earlier;
  let samples = earlier.samples + data.length / step * passes;
  for (let c = 0; c < passes; c++) {
    for (let i = c; i < data.length; i += step) {
      const sample = data[i];
      const isFar = !(sample >= -1 && sample <= 2);
      if (isFar && !Number.isFinite(sample)) {
        samples--;
        continue;
      }
      if (isFar) far++;
      if (sample < low) low = sample;
      if (sample > high) high = sample;
    }
  }
  return { low, high, samples, far };
}

/** The least and the greatest sample, here and in `earlier`. `undefined` if there is none. */
export function colorRange(image: Picture | FloatImage, earlier?: SampleRange): SampleRange | undefined {
  const { low, high } = colorSpread(image, earlier && { ...NO_COLORS, low: earlier[0], high: earlier[1] });
  return low <= high ? [low, high] : undefined;
}
