/** Floats outside 0 to 1, on their way to integers. A few are highlights. If most are far outside, the scale is another. */

import * as Result from "effect/Result";
import { floatText } from "../bytes/text.ts";
import { UnsupportedFormat } from "../errors/errors.ts";
import type { Explanation } from "../errors/place.ts";
import type { Remedy } from "../errors/remedy.ts";
import { withRemedies } from "../errors/remedy_help.ts";
import { imageSamples, type Values } from "../image/image.ts";
import { type ColorSpread, colorSpread, NO_COLORS } from "./color_range.ts";
import type { Transform } from "./pipeline.ts";

const AS_BYTES: Remedy = { purpose: "make 255 white", options: { range: [0, 255] } };
const NORMALIZE: Remedy = { purpose: "keep all of them", options: { normalize: true } };

/** It changes nothing. It refuses a picture that the next step would spoil, and warns of a few clamped samples. */
export const checkClamping: Transform<UnsupportedFormat> = (header, { warn, refuse, imageIndex }) => {
  if (!header.floats || header.wereIntegers || (!warn && !refuse)) return Result.succeed(undefined);
  let left: number = imageSamples(header);
  let spread = NO_COLORS;
  const push = (data: Values): Values[] => {
    spread = colorSpread({ ...header, data }, spread);
    if ((left -= data.length) > 0 || (spread.low >= 0 && spread.high <= 1)) return [data];
    const error = refuse && otherScaleError(spread);
    if (error) refuse(error);
    else warn?.({ _tag: "ClampedSamples", imageIndex, ...clampedWords(spread) });
    return [data];
  };
  return Result.succeed({ header, push });
};

export function otherScaleError(spread: ColorSpread): UnsupportedFormat | undefined {
  if (2 * spread.far <= spread.samples) return undefined;
  const message = `${reachOf(spread)}, but 0 is black and 1 is white, so most of the picture would be lost`;
  const [black, white] = [Math.min(spread.low, 0), Math.max(spread.high, 0)].map((end) => Number(floatText(end)));
  const fromZero: Remedy = { purpose: `make ${black} black and ${white} white`, options: { range: [black, white] } };
  const remedies: Remedy[] = [
    mayBeBytes(spread) ? AS_BYTES : fromZero,
    { ...NORMALIZE, purpose: "make the darkest sample black and the brightest white" },
    { purpose: "clamp them all the same", options: { range: [0, 1] } },
  ];
  return new UnsupportedFormat(withRemedies({ message, help: "" }, remedies));
}

function clampedWords(spread: ColorSpread): Explanation {
  const message = `${reachOf(spread)}, and those outside 0 to 1 were clamped`;
  const clamp: Remedy = { purpose: "clamp without this warning", options: { range: [0, 1] } };
  return withRemedies({ message, help: "" }, [...mayBeBytes(spread) ? [AS_BYTES] : [], NORMALIZE, clamp]);
}

function reachOf({ low, high }: ColorSpread): string {
  return `the samples run from ${floatText(low)} to ${floatText(high)}`;
}

function mayBeBytes({ low, high }: ColorSpread): boolean {
  return low >= 0 && high >= 32 && high <= 256;
}
