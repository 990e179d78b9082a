import { plural } from "../../bytes/text.ts";
import { OVERRIDE_HINT } from "../../errors/errors.ts";
import type { Explanation } from "../../errors/place.ts";
import { MAX_MAXVAL } from "../../image/image.ts";
import { isPbm } from "../formats.ts";
import { type Reading, storedRow, withHeader } from "../reading.ts";
import { type HeldImage, overridesSize } from "./held_image.ts";
import { byteOrderHelp } from "./layout.ts";
import { brightness, rasterLength, stripsUnder } from "./measures.ts";
import { isSmoother, type Roughness, roughness } from "./smoothness.ts";
import type { Strip } from "./strips.ts";

/** Readings that may be right, but that only a person can confirm. They are named in a message and never applied. */

/** For a raster that fits no layout: another width, or else the header's width with the rows that there are. */
export function suggestSize(image: HeldImage, reading: Reading): Explanation | undefined {
  const { width, height } = reading.header;
  if (overridesSize(image)) {
    return { message: "", help: `check that ${width}x${height} is the true size: --size does not resize a picture` };
  }
  const length = rasterLength(image, reading);
  if (length === undefined) return undefined;
  const better = smootherSize(image, reading, length);
  if (better) return { message: `the samples make a smoother picture as ${better}`, help: `try ${sizeFlag(better)}` };
  const rows = Math.floor(length / storedRow(reading));
  if (rows === 0 || rows === height) return undefined;
  const which = rows > height ? `all ${rows} rows` : `only the ${plural(rows, "whole row")}`;
  return { message: "", help: `to read ${which}, pass ${sizeFlag(`${width}x${rows}`)}` };
}

function sizeFlag(size: string): string {
  return `--size ${size}${OVERRIDE_HINT}`;
}

/** A picture that is longer than this, in either direction, is too rare to look for. */
const MOST_ASPECT = 32;

function smootherSize(image: HeldImage, reading: Reading, length: number): string | undefined {
  const strips = stripsUnder(image, reading);
  const withWidth = (width: number): Reading => withHeader(reading, { width, height: length });
  const roughnessAt = (width: number): Roughness | undefined => roughness(strips, withWidth(width));
  const stated = roughnessAt(reading.header.width);
  const side = Math.sqrt(length * reading.header.width / storedRow(reading));
  let best: { size: string; mean: number } | undefined;
  for (
    let width = Math.max(Math.ceil(side / Math.sqrt(MOST_ASPECT)), 3);
    width <= side * Math.sqrt(MOST_ASPECT);
    width++
  ) {
    const height = length / storedRow(withWidth(width));
    const own = Number.isInteger(height) ? roughnessAt(width) : undefined;
    if (!own || !isSmoother(own, stated, 2) || (best && best.mean <= own.mean)) continue;
    if ([-2, 2].every((step) => isSmoother(own, roughnessAt(width + step), 1.2))) {
      best = { size: `${width}x${height}`, mean: own.mean };
    }
  }
  return best?.size;
}

/** For samples above maxval that repair would clamp. */
export function suggestMaxval(image: HeldImage, reading: Reading): Explanation | undefined {
  const { total, above, greatest } = brightness(image, reading);
  if (above === 0 || greatest <= reading.header.maxval || isPbm(reading.header.magic)) return undefined;
  const percent = 100 * above / total;
  const share = percent < 0.1 ? "under 0.1" : percent.toFixed(percent < 10 ? 1 : 0);
  return {
    message: `${above} of ${total} samples (${share}%) exceed maxval, and the greatest is ${greatest}`,
    help: percent >= 10 && greatest <= MAX_MAXVAL
      ? `to keep the bright samples, pass --input-maxval ${greatest}${OVERRIDE_HINT}`
      : "",
  };
}

/** For a file that conforms. `lines` is the number of lines in a plain raster. */
export function misdescription(strips: readonly Strip[], reading: Reading, lines?: number): Explanation | undefined {
  const { width, height, maxval } = reading.header;
  const stated = roughness(strips, reading);
  const exchanged = withHeader(reading, { width: height, height: width });
  if (width !== height && lines !== height && storedRow(exchanged) * width === storedRow(reading) * height) {
    const other = roughness(strips, exchanged);
    const linesAgree = lines === width && width % height !== 0 && other && stated && other.mean <= stated.mean;
    // A picture that is a few pixels wide is smooth just because its rows are short.
    const standsOut = height > 4 && isSmoother(other, stated, 2) &&
      isSmoother(other, roughness(strips, withHeader(exchanged, { width: height - 2 })), 1.2);
    if (linesAgree || standsOut) {
      const evidence = standsOut ? "the picture is much smoother" : "each line holds one row";
      return {
        message: `the width and height may be exchanged: ${evidence} as ${height}x${width}`,
        help: `write the width first; to see that picture, pass ${sizeFlag(`${height}x${width}`)}`,
      };
    }
  }
  if (reading.plain || maxval <= 255) return undefined;
  const swapped = roughness(strips, { ...reading, littleEndian: !reading.littleEndian });
  // Swapping bytes can make all samples smaller, so each roughness is measured against its own contrast.
  const [own, other] = [stated, swapped].map((one) => one && { ...one, mean: one.mean / one.contrast });
  return isSmoother(other, own, 2)
    ? {
      message: "the picture is much smoother with the two bytes of each sample swapped",
      help: byteOrderHelp(reading),
    }
    : undefined;
}
