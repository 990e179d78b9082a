/** Data that is left over after a raster: an error if it shows that the picture was read wrongly, and else a warning. */

import * as Effect from "effect/Effect";
import { Nonconforming } from "../../errors/errors.ts";
import type { Explanation, Place } from "../../errors/place.ts";
import { withRemedies } from "../../errors/remedy_help.ts";
import { rowSamples } from "../../image/image.ts";
import { overridesSize } from "../mistakes/held_image.ts";
import { explain, withSize, withStatedSize } from "./explanations.ts";
import type { FaultyImage } from "./faulty_image.ts";

const CHECK_HEADER = "check that the width, the height and maxval in the header match what was written";

export const TRAILING_DATA: Explanation = {
  message: "data follows the last image and was not read",
  help: CHECK_HEADER,
};

const TOO_LONG: Explanation = { message: "the raster is longer than the header says", help: CHECK_HEADER };

export interface Surplus {
  readonly place: Place;
  readonly words: Explanation;
  readonly repairable: boolean;
  /** The picture, as it was read, is not the one that was meant. */
  readonly misleads: boolean;
}

/** All that is known of the data at `place`. The cursor of a plain file must still be there. */
export function surplusAt(image: FaultyImage, place: Place): Surplus {
  const misleads = image.report?.misleads === true;
  if (image.causes.length > 0) {
    const { repairable, ...words } = explain(image, TOO_LONG, { fixable: false, ofLength: true });
    return { place, words, repairable, misleads };
  }
  const hasOtherWidth = image.report?.suggestions.size?.isOtherWidth;
  const line = hasOtherWidth ? undefined : image.raster.watcher.lines?.firstLongLine(image.file, place);
  if (!line) return { place, words: withSize(image, misleads ? TOO_LONG : TRAILING_DATA), repairable: false, misleads };
  const words = withRemedies({
    message: `each line holds one row, but line ${line.line} has more than the ${
      rowSamples(image.reading.header)
    } samples of a row, which shifts all later rows`,
    help: "correct that line, and any other that is too long; look for a sample that was printed as two numbers",
  }, []);
  return { place: line, words, repairable: false, misleads: true };
}

/** Repair mode has made its guesses, and a user who gives a size gets that size. Strict mode has its own error. */
export function refuseIfMisleading(image: FaultyImage, surplus: Surplus): Effect.Effect<void, Nonconforming> {
  const { context } = image;
  const { mode } = context.findings;
  const refuses = mode === "lenient" || (mode === "repair" && image.report?.beyondRepair);
  if (!surplus.misleads || !refuses || overridesSize(context)) return Effect.void;
  const { place, words, repairable } = surplus;
  return Effect.fail(
    new Nonconforming({ ...place, ...withStatedSize(image, words), rule: "TrailingData", repairable }),
  );
}
