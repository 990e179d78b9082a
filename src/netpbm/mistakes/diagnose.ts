/** Finds the causes of the faults in a raster, and the reading that undoes them. */

import type { Reading } from "../reading.ts";
import type { FindCause, RasterCause } from "./cause.ts";
import { chooseReading, type Option } from "./choose_reading.ts";
import type { HeldImage } from "./held_image.ts";
import {
  blankLine,
  fourByteSamples,
  fourthSample,
  grayUnderRgb,
  paddedRows,
  rgbUnderGray,
  swappedBytes,
} from "./layout.ts";
import { maxval256, maxvalBeforeSize, maxvalInBitmap, noMaxval, oneByteSamples } from "./maxval.ts";
import { fits, isReadable } from "./measures.ts";
import { decimalCommas, pixelsTouch, punctuation, thousandsInSamples } from "./punctuation.ts";
import { colorEscapes, PROGRESS_MESSAGES } from "./stray_text.ts";
import { decimalText, textMode, throughUtf8 } from "./transport.ts";
import { fractionsOfOne } from "./values.ts";

export interface RasterReport {
  readonly causes: readonly RasterCause[];
  /** With all of them undone. */
  readonly reading: Reading;
  /** The one among them, if any, whose repair loses nothing and can start half way through a plain raster. */
  readonly lossless?: RasterCause;
  readonly fits: boolean;
  /** One of the causes can only be named. */
  readonly beyondRepair: boolean;
  /** Repair mode gets to the end of this image. */
  readonly repairable: boolean;
  /** The offset after the text of a plain raster. */
  readonly textEnd: number;
}

/** Each sees the image as those before it have repaired it: first its bytes, then its words, its shape and its values. */
const FINDERS: readonly FindCause[] = [
  textMode,
  throughUtf8,
  decimalText,

  colorEscapes,
  thousandsInSamples,
  decimalCommas,
  punctuation,
  ...PROGRESS_MESSAGES,

  noMaxval,
  maxval256,
  maxvalInBitmap,
  blankLine,
  rgbUnderGray,
  fourthSample,
  fourByteSamples,
  swappedBytes,
  paddedRows,

  oneByteSamples,
  maxvalBeforeSize,
  grayUnderRgb,
  pixelsTouch,

  fractionsOfOne,
];

interface Candidate extends Option {
  readonly reading: Reading;
  readonly causes: readonly RasterCause[];
}

/** The fewest causes after which the raster fits exactly. If there are none such, those that are certain anyway. */
export function diagnose(image: HeldImage): RasterReport {
  const { reading, causes, fit } = chooseReading([...candidates(image, image.reading, [], 0)]);
  const beyondRepair = causes.some((cause) => !cause.reading);
  const oneRewrite = image.reading.plain && reading.rewrites?.length === 1 && !beyondRepair;
  return {
    causes,
    reading,
    lossless: oneRewrite ? causes.find(({ rule }) => rule) : undefined,
    fits: fit === "exact" && !beyondRepair,
    beyondRepair,
    repairable: !beyondRepair && isReadable(image, reading),
    textEnd: image.reading.start + image.skipped + (image.text?.length ?? 0),
  };
}

/** Every combination for which there is evidence. That rules nearly all out, so there are only ever a few. */
function* candidates(image: HeldImage, reading: Reading, found: RasterCause[], next: number): Generator<Candidate> {
  for (let index = next; index < FINDERS.length; index++) {
    const cause = FINDERS[index](image, reading);
    if (!cause || found.some(({ tag }) => tag === cause.tag)) continue;
    const causes = [...found, cause];
    if (cause.reading) yield* candidates(image, cause.reading, causes, index + 1);
    else yield { reading, causes, differences: causes.length, fit: "exact" };
    if (cause.certain) return;
  }
  const fit = fits(image, reading) ? "exact" : found.every(({ certain }) => certain) ? "loose" : "impossible";
  yield { reading, causes: found, differences: found.length, fit };
}
