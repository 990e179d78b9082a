import { plural } from "../../bytes/text.ts";
import { OVERRIDE_HINT } from "../../errors/errors.ts";
import type { Explanation } from "../../errors/place.ts";
import { MAX_MAXVAL } from "../../image/image.ts";
import { isPbm } from "../formats.ts";
import { measuredWidth, widthOfLines } from "../measure/other_width.ts";
import type { Override } from "../override.ts";
import { type Reading, storedRow, withHeader } from "../reading.ts";
import { type HeldImage, overridesSize } from "./held_image.ts";
import { byteOrderHelp } from "./layout.ts";
import { brightness, rasterLength, stripsUnder, wordCounts } from "./measures.ts";
import { isSmoother, roughnessAt } from "../measure/width.ts";
import { rowLag, sampleRuns, type Strip } from "../measure/strips.ts";

/** Readings that may be right, but that only a person can confirm. They are named in a message and never applied. */

/** For a raster that fits no layout: its measured size, or else the header's width with the rows that there are. */
export function suggestSize(image: HeldImage, reading: Reading): Explanation | undefined {
  const { width, height } = reading.header;
  if (overridesSize(image)) {
    return { message: "", help: `check that ${width}x${height} is the true size: --input-size does not resize` };
  }
  const length = rasterLength(image, reading);
  const row = storedRow(reading);
  if (length === undefined) return undefined;
  const flag = (width: number, height: number): string => overrideFlag(image, reading, { width, height });
  const pixels = length * width / row;
  const times = length / row / height;
  // In a small file that is cut short, lines of a few pixels would pass for rows.
  const byLines = 16 * times > 1 ? widthOfLines(image.opening, reading, pixels) : undefined;
  const better = byLines ?? measuredWidth(stripsUnder(image, reading), reading, Math.floor(pixels));
  if (better && better !== width) {
    const rows = Math.floor(pixels / better);
    return { message: `the rows line up as ${better}x${rows}`, help: `try ${flag(better, rows)}` };
  }
  const rows = Math.floor(length / row);
  const surplus = Number.isInteger(times)
    ? `${times} times the samples that`
    : `${plural(length - row * height, reading.plain ? "sample" : "byte")} more than`;
  const which = rows > height ? `all ${rows} rows` : `only the ${plural(rows, "whole row")}`;
  return {
    message: times > 1 ? `the file has ${surplus} its header says` : "",
    help: [
      times > 1 && "docs/my-image-looks-wrong.md shows the usual causes",
      rows > 0 && rows !== height && `to read ${which}, pass ${flag(width, rows)}`,
    ].filter(Boolean).join("; "),
  };
}

/** The flag that changes the header so, with `--repair` if the image has other faults too. */
function overrideFlag(image: HeldImage, reading: Reading, change: Override): string {
  const changed = withHeader(reading, change);
  const isSound = reading === image.reading && wordCounts(image, reading).unusual.length === 0 &&
    (change.maxval
      ? (rasterLength(image, reading) ?? Infinity) >= storedRow(changed) * changed.header.height
      : brightness(image, changed).above === 0);
  const flag = change.maxval ? `maxval ${change.maxval}` : `size ${change.width}x${change.height}`;
  return `--input-${flag}${isSound ? "" : " --repair"}${OVERRIDE_HINT}`;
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
      ? `to keep the bright samples, pass ${overrideFlag(image, reading, { maxval: greatest })}`
      : "",
  };
}

/** For a raster of the right length. Of other sizes it suggests only the exchanged one: the rest give false alarms. */
export function misdescription(
  strips: readonly Strip[],
  reading: Reading,
  opening: string,
  image?: HeldImage,
): Explanation | undefined {
  const { width, height, maxval } = reading.header;
  const exchanged = { width: height, height: width };
  if (width !== height && storedRow(withHeader(reading, exchanged)) * width === storedRow(reading) * height) {
    const byLines = widthOfLines(opening, reading, width * height);
    if (
      byLines !== width &&
      ((byLines === height && width % height !== 0) || measuredWidth(strips, reading, width * height, height))
    ) {
      const flag = image ? overrideFlag(image, reading, exchanged) : `--input-size ${height}x${width}${OVERRIDE_HINT}`;
      return {
        message: `the width and height may be exchanged: the rows line up as ${height}x${width}`,
        help: `write the width first; to see that picture, pass ${flag}`,
      };
    }
  }
  if (reading.plain || maxval <= 255 || image) return undefined;
  // Swapping bytes can make all samples smaller, so each roughness is measured against that of distant samples.
  const [own, other] = [reading, { ...reading, littleEndian: !reading.littleEndian }].map((one) => {
    const runs = sampleRuns(strips, one);
    const near = roughnessAt(runs, rowLag(one));
    return { ...near, mean: near.mean / roughnessAt(runs, Math.floor(0.382 * (runs[0]?.length ?? 0))).mean };
  });
  const message = "the picture is much smoother with the two bytes of each sample swapped";
  return isSmoother(other, own, 2) ? { message, help: byteOrderHelp(reading) } : undefined;
}
