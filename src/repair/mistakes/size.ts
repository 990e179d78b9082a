import { withRemedies } from "../../errors/remedy_help.ts";
import { type Reading, withHeader } from "../reading.ts";
import type { FindCause, RasterCause } from "./cause.ts";
import { overridesSize } from "./held_image.ts";
import { withTwoNumbers } from "./maxval.ts";
import { wordCounts } from "./measures.ts";
import { nearSize } from "./near_size.ts";
import { isUsualMaxval } from "./no_size.ts";
import { sizeRemedy } from "./override_remedy.ts";

/** Other sizes that the numbers of the header could mean. No size is ever taken from the length of the data. */

function resized(reading: Reading, width: number, height: number, why: string, help: string): RasterCause {
  return {
    tag: "ImageSize",
    respect: "size",
    message: `the samples fit ${width}x${height} pixels, ${why}`,
    help,
    reading: withHeader(reading, { width, height }),
  };
}

const TOO_LONG = "check the loops that write the pixels: they may use <= where they need <";
const TOO_SHORT = "check the loop over the pixels of a row: it may start at 1, or stop before width - 1";

/** A loop with `<=` writes one more column, one more row, or both. */
function oneMore(columns: number, rows: number, what: string): FindCause {
  return (image, reading) => {
    const { width, height } = reading.header;
    if (overridesSize(image) || width === 1 || height === 1) return undefined;
    const cause = resized(
      reading,
      width + columns,
      height + rows,
      `which is ${what} more than the header says`,
      TOO_LONG,
    );
    return { ...cause, differences: columns + rows, keepsPicture: columns === 0 };
  };
}

/** For a column more or fewer that `nearSize` has found. It is then sure enough to have the size as a remedy too. */
const oneColumnOff: FindCause = (image, reading) => {
  const size = overridesSize(image) ? undefined : nearSize(image, reading);
  const { width, height } = reading.header;
  if (size?.height !== height || Math.abs(size.width - width) !== 1) return undefined;
  // A message that ends in a number may have taken the first pixel of each row with it.
  if (size.width < width && wordCounts(image, image.reading).strays.some(({ word }) => /\d$/.test(word))) {
    return undefined;
  }
  const [which, help] = size.width > width ? ["more", TOO_LONG] : ["fewer", TOO_SHORT];
  const cause = resized(reading, size.width, height, `which is one column ${which} than the header says`, help);
  return { ...cause, ...withRemedies(cause, [sizeRemedy(image, reading, size)]), measured: true };
};

function splitAt(digits: string, place: number): [number, number] | undefined {
  return /^[1-9]/.test(digits.slice(place)) ? [Number(digits.slice(0, place)), Number(digits.slice(place))] : undefined;
}

/** With no space between width and height, maxval passes for the height. */
function joinedDigits(place: number): FindCause {
  return (image, reading) => {
    const { width, height } = reading.header;
    const size = splitAt(`${width}`, place);
    const shorter = withTwoNumbers(image, reading);
    if (!size || !shorter || overridesSize(image) || reading.start !== image.reading.start) {
      return undefined;
    }
    // A file that is cut short may fit by chance, but its height is rarely a maxval that anybody would choose.
    if (!isUsualMaxval(height)) return undefined;
    const why = `so ${width} is probably the width and height with no space between them`;
    return resized(withHeader(shorter, { maxval: height }), ...size, why, "print a space between the width and height");
  };
}

function movedSpace(place: number): FindCause {
  return (image, reading) => {
    const { width, height, magic } = reading.header;
    const size = splitAt(`${width}${height}`, place);
    if (!size || size[0] === width || magic === "P7" || overridesSize(image)) return undefined;
    const why = "so the space between the width and height is probably in the wrong place";
    return { ...resized(reading, ...size, why, "correct the size in the header"), needsSmoother: true };
  };
}

const PLACES = [1, 2, 3, 4, 5];

/** Those that keep the header's width come first, and so win a tie. */
export const OTHER_SIZES: readonly FindCause[] = /* @__PURE__ */ (() => [
  oneMore(0, 1, "one row"),
  oneColumnOff,
  oneMore(1, 0, "one column"),
  oneMore(1, 1, "one row and one column"),
  ...PLACES.map(joinedDigits),
  ...PLACES.map(movedSpace),
])();
