/** A raster of the right length that makes a far better picture in another reading. Every sound file is asked about. */

import { withRemedies } from "../../errors/remedy_help.ts";
import { measuredWidth, widthOfLines } from "../measure/other_width.ts";
import { mayBeExchanged, mayBeSwapped } from "../measure/quick_look.ts";
import { joinStrips, rowLag, sampleRuns, type Strip } from "../measure/strips.ts";
import { isSmoother, roughnessAt } from "../measure/width.ts";
import { type Reading, storedRow, withHeader } from "../reading.ts";
import type { HeldImage } from "./held_image.ts";
import { otherByteOrder } from "./layout.ts";
import { overrideRemedy } from "./override_remedy.ts";
import type { Suggestion } from "./suggestions.ts";

/** Of other sizes it suggests only the exchanged one, because the rest give false alarms. `opening` is for plain text. */
export function misdescription(
  strips: readonly Strip[],
  reading: Reading,
  opening: string,
  image?: HeldImage,
): Suggestion | undefined {
  if (hasExchangedSides(strips, reading, opening)) {
    const exchanged = { width: reading.header.height, height: reading.header.width };
    const size = `${exchanged.width}x${exchanged.height}`;
    const purpose = `read it as ${size}`;
    const remedy = image
      ? overrideRemedy(purpose, image, reading, exchanged)
      : { purpose, options: { override: exchanged } };
    const message = `the width and height may be exchanged: the rows line up as ${size}`;
    return { ...withRemedies({ message, help: "write the width first" }, [remedy]), isOtherWidth: true };
  }
  if (image || !hasSwappedBytes(strips, reading)) return undefined;
  return otherByteOrder(reading, "the picture is much smoother with the two bytes of each sample swapped");
}

function hasExchangedSides(strips: readonly Strip[], reading: Reading, opening: string): boolean {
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

function hasSwappedBytes(strips: readonly Strip[], reading: Reading): boolean {
  if (reading.plain || reading.header.maxval <= 255 || !mayBeSwapped(strips, reading)) return false;
  // Swapping bytes can make all samples smaller, so each roughness is measured against that of distant samples.
  const [own, other] = [reading, { ...reading, littleEndian: !reading.littleEndian }].map((one) => {
    const runs = sampleRuns(joinStrips(strips), one);
    const near = roughnessAt(runs, rowLag(one));
    return { ...near, mean: near.mean / roughnessAt(runs, Math.floor(0.382 * (runs[0]?.length ?? 0))).mean };
  });
  return isSmoother(other, own, 2);
}
