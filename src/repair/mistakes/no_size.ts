/** A plain header with no size. Its maxval then passes for the width, and its first two samples for height and maxval. */

import { withRemedies } from "../../errors/remedy_help.ts";
import { isMaxval } from "../../image/image.ts";
import { isPbm } from "../../netpbm/formats.ts";
import { measuredWidth } from "../measure/other_width.ts";
import { type Reading, withHeader } from "../reading.ts";
import type { FindCause, RasterCause } from "./cause.ts";
import { type HeldImage, overridesSize } from "./held_image.ts";
import { sampleCount, stripsUnder, wordCounts } from "./measures.ts";

const NO_SIZE = {
  tag: "NoSize",
  respect: "start",
  message: "the size is missing: the header has only maxval, and the samples begin where the size should be",
  help: "write the width and the height before maxval",
} as const;

/** Such as 255 or 65535. A side of a picture is rarely one of these. */
export function isUsualMaxval(value: number): boolean {
  return isMaxval(value) && value >= 255 && (value & (value + 1)) === 0;
}

/** It can be repaired only with a size that the user gives. Without one, the measured size is its remedy. */
export const noSize: FindCause = (image, reading) => {
  const maxval = image.written.width ?? reading.header.width;
  const [, taken] = /\d\s(\s*\d+\s+\d+\s+)$/.exec(image.lead) ?? [];
  const mayApply = reading.plain && !isPbm(reading.header.magic) && reading.start === image.reading.start;
  if (!mayApply || !isUsualMaxval(maxval) || taken === undefined || reading.lacksMaxval) return undefined;
  const meant = withHeader({ ...reading, start: reading.start - taken.length }, { maxval });
  return overridesSize(image) ? { ...NO_SIZE, reading: meant } : withMeasuredSize(image, meant);
};

function withMeasuredSize(image: HeldImage, meant: Reading): RasterCause | undefined {
  const { maxval, channels } = meant.header;
  const pixels = sampleCount(image, meant) / channels;
  const { strays, brightness } = wordCounts(image, meant);
  const isWithinMaxval = image.reading.header.maxval <= maxval && brightness.greatest <= maxval;
  if (!Number.isInteger(pixels) || strays.length > 0 || !isWithinMaxval) return undefined;

  // A picture of this width that is cut short can fit too, so there must be other evidence.
  const width = measuredWidth(stripsUnder(image, meant), meant, pixels);
  const standsAlone = /\d[ \t]*[\r\n]+[ \t]*\d+[ \t]+\d+[ \t]$/.test(image.lead) && /^[ \t]*\d/.test(image.opening);
  if (!width && !standsAlone) return undefined;
  const override = width && { width, height: pixels / width, maxval };
  const remedies = override
    ? [{ purpose: `read it as ${width}x${override.height}`, options: { override, mode: "repair" } } as const]
    : [];
  // Any layout that fits exactly with one difference is more likely.
  return { ...NO_SIZE, ...withRemedies(NO_SIZE, remedies), differences: 2 };
}
