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

const NORMALIZE: Remedy = { purpose: "keep all of them", options: { normalize: true } };

/** It changes nothing. It refuses a picture that the next step would spoil, and warns of a few clamped samples. */
export const checkClamping: Transform<UnsupportedFormat> = (header, { warn, refuse, imageIndex }) => {
  if (!header.floats || header.wereIntegers || (!warn && !refuse)) return Result.succeed(undefined);
  let left: number = imageSamples(header);
  let spread = NO_COLORS;
  const push = (data: Values): Values[] => {
    spread = colorSpread({ ...header, data }, spread);
    const message = (left -= data.length) > 0 ? undefined : clampingIn(spread);
    if (message && refuse && isOtherScale(spread)) refuse(otherScaleError(message, spread));
    else if (message) warn?.({ _tag: "ClampedSamples", imageIndex, ...clampedWords(message, spread) });
    return [data];
  };
  return Result.succeed({ header, push });
};

export function isOtherScale({ far, samples }: ColorSpread): boolean {
  return 2 * far > samples;
}

/** What clamping would do to these samples, if anything. */
export function clampingIn(spread: ColorSpread): string | undefined {
  const { low, high } = spread;
  if (low >= 0 && high <= 1) return undefined;
  const effect = isOtherScale(spread)
    ? "but 0 is black and 1 is white, so most of the picture would be lost"
    : "and those outside 0 to 1 were clamped";
  return `the samples run from ${floatText(low)} to ${floatText(high)}, ${effect}`;
}

/** The values that were probably meant as black and white. */
export function likelyRange(spread: ColorSpread): [black: number, white: number] {
  if (mayBeBytes(spread)) return [0, 255];
  return [Number(floatText(Math.min(spread.low, 0))), Number(floatText(Math.max(spread.high, 0)))];
}

function rangeRemedy(spread: ColorSpread): Remedy {
  const [black, white] = likelyRange(spread);
  const purpose = mayBeBytes(spread) ? "make 255 white" : `make ${black} black and ${white} white`;
  return { purpose, options: { range: [black, white] } };
}

function otherScaleError(message: string, spread: ColorSpread): UnsupportedFormat {
  return new UnsupportedFormat(withRemedies({ message, help: "" }, [
    rangeRemedy(spread),
    { ...NORMALIZE, purpose: "make the darkest sample black and the brightest white" },
    { purpose: "clamp them all the same", options: { range: [0, 1] } },
  ]));
}

function clampedWords(message: string, spread: ColorSpread): Explanation {
  const clamp: Remedy = { purpose: "clamp without this warning", options: { range: [0, 1] } };
  return withRemedies({ message, help: "" }, [...mayBeBytes(spread) ? [rangeRemedy(spread)] : [], NORMALIZE, clamp]);
}

function mayBeBytes({ low, high }: ColorSpread): boolean {
  return low >= 0 && high >= 32 && high <= 256;
}
