/** The words for a raster of the right length that makes a far better picture in another reading. */

import { withRemedies } from "../../errors/remedy_help.ts";
import { hasExchangedSides, hasSwappedBytes } from "../measure/better_reading.ts";
import type { Strip } from "../measure/strips.ts";
import type { Reading } from "../reading.ts";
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
