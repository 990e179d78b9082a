/** Whether a raster of the right length makes a far better picture in another reading. Every sound file is asked about. */

import { type Reading, storedRow, withHeader } from "../reading.ts";
import { measuredWidth, widthOfLines } from "./other_width.ts";
import { mayBeExchanged, mayBeSwapped } from "./quick_look.ts";
import { joinStrips, rowLag, sampleRuns, type Strip } from "./strips.ts";
import { isSmoother, roughnessAt } from "./width.ts";

/** `opening` is the start of a plain raster. */
export function hasExchangedSides(strips: readonly Strip[], reading: Reading, opening: string): boolean {
  const { width, height } = reading.header;
  // The rows of a raw bitmap are padded, so the exchanged size may need more bytes or fewer.
  const keepsLength = (): boolean =>
    storedRow(withHeader(reading, { width: height })) * width === storedRow(reading) * height;
  if (width === height) return false;
  const byLines = widthOfLines(opening, reading, width * height);
  if (byLines === width) return false;
  if (byLines === height && width % height !== 0) return true;
  return mayBeExchanged(strips, reading) && keepsLength() &&
    measuredWidth(joinStrips(strips), reading, width * height, height) !== undefined;
}

export function hasSwappedBytes(strips: readonly Strip[], reading: Reading): boolean {
  if (reading.plain || reading.header.maxval <= 255 || !mayBeSwapped(strips, reading)) return false;
  // Swapping bytes can make all samples smaller, so each roughness is measured against that of distant samples.
  const [own, other] = [reading, { ...reading, littleEndian: !reading.littleEndian }].map((one) => {
    const runs = sampleRuns(joinStrips(strips), one);
    const near = roughnessAt(runs, rowLag(one));
    return { ...near, mean: near.mean / roughnessAt(runs, Math.floor(0.382 * (runs[0]?.length ?? 0))).mean };
  });
  return isSmoother(other, own, 2);
}
