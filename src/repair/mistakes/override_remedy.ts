/** The remedies that put other values in place of those in the header. */

import type { Remedy } from "../../errors/remedy.ts";
import type { Size } from "../../image/image.ts";
import type { Override } from "../../image/override.ts";
import { type Reading, storedRow, withHeader } from "../reading.ts";
import type { HeldImage } from "./held_image.ts";
import { brightness, rasterLength, wordCounts } from "./measures.ts";

/** It changes the header so, and also repairs if the image has other faults. */
export function overrideRemedy(purpose: string, image: HeldImage, reading: Reading, change: Override): Remedy {
  const changed = withHeader(reading, change);
  const isSound = reading === image.reading && wordCounts(image, reading).unusual.length === 0 &&
    (change.maxval
      ? (rasterLength(image, reading) ?? Infinity) >= storedRow(changed) * changed.header.height
      : brightness(image, changed).above === 0);
  const override = { ...image.override, ...change };
  return { purpose, options: isSound ? { override } : { override, mode: "repair" } };
}

export function sizeRemedy(image: HeldImage, reading: Reading, { width, height }: Size): Remedy {
  return overrideRemedy(`read it as ${width}x${height}`, image, reading, { width, height });
}
