import { plural } from "../../bytes/text.ts";
import type { Explanation } from "../../errors/place.ts";
import { withRemedies } from "../../errors/remedy_help.ts";
import { MAX_MAXVAL, type Size } from "../../image/image.ts";
import { isPbm } from "../../netpbm/formats.ts";
import { measuredWidth, widthOfLines } from "../measure/other_width.ts";
import { type Reading, storedRow, withHeader } from "../reading.ts";
import { type HeldImage, overridesSize } from "./held_image.ts";
import { brightness, fits, rasterLength, stripsUnder } from "./measures.ts";
import { nearSize } from "./near_size.ts";
import { overrideRemedy, sizeRemedy } from "./override_remedy.ts";

/** Readings that may be right, but that only a person can confirm. They are named in a message and never applied. */

export interface Suggestion extends Explanation {
  /** The header's width gives a slanted picture, and so would a repair that keeps that width. */
  readonly isOtherWidth?: boolean;
  /** The header's height leaves out more than one whole row. */
  readonly isTaller?: boolean;
}

/** Whether the header's size gives a slanted picture, or only a part of it. */
export function isOtherSize(suggestion: Suggestion | undefined): boolean {
  return suggestion?.isOtherWidth === true || suggestion?.isTaller === true;
}

/** For a raster that fits no layout: its measured size, or else the header's width with the rows that there are. */
export function suggestSize(image: HeldImage, reading: Reading): Suggestion | undefined {
  const { width, height } = reading.header;
  if (overridesSize(image)) {
    return {
      message: "",
      help: `check that ${width}x${height} is the true size: a size that you give does not resize the picture`,
    };
  }
  const length = rasterLength(image, reading);
  const row = storedRow(reading);
  const fitting = suggestNearSize(image, reading);
  if (length === undefined) return fitting;
  const pixels = length * width / row;
  const times = length / row / height;
  // In a small file that is cut short, lines of a few pixels would pass for rows.
  const byLines = 16 * times > 1 ? widthOfLines(image.opening, reading, pixels) : undefined;
  const better = byLines ?? measuredWidth(stripsUnder(image, reading), reading, Math.floor(pixels));
  if (better && better !== width) {
    return otherWidth(image, reading, { width: better, height: Math.floor(pixels / better) }, "the rows line up as");
  }
  if (fitting && !byLines) return fitting;
  const rows = Math.floor(length / row);
  const surplus = Number.isInteger(times)
    ? `${times} times the samples that`
    : `${plural(length - row * height, reading.plain ? "sample" : "byte")} more than`;
  const which = rows > height ? `all ${rows} rows` : `only the ${plural(rows, "whole row")}`;
  const found = times > 1
    ? {
      message: `the file has ${surplus} its header says`,
      help: "docs/my-image-looks-wrong.md shows the usual causes",
    }
    : { message: "", help: "" };
  if (rows === 0 || rows === height) return found;
  // Data that is not whole rows is more likely the end of another file.
  if (rows > height && length % row > 0 && !fits(image, withHeader(reading, { height: rows }))) return found;
  const remedy = overrideRemedy(`read ${which}`, image, reading, { width, height: rows });
  return { ...withRemedies(found, [remedy]), isTaller: rows > height + 1 };
}

export function suggestNearSize(image: HeldImage, reading: Reading): Suggestion | undefined {
  const size = nearSize(image, reading);
  return size && otherWidth(image, reading, size, "the samples fit exactly");
}

function otherWidth(image: HeldImage, reading: Reading, size: Size, evidence: string): Suggestion {
  const message = `${evidence} ${size.width}x${size.height}`;
  return { ...withRemedies({ message, help: "" }, [sizeRemedy(image, reading, size)]), isOtherWidth: true };
}

/**
 * Whether the size that the caller gave is the header's own, or leaves over no more than a suggested size would: a part
 * of a row at the header's width, or a part of a pixel at another width.
 */
export function isCutAsAsked(image: HeldImage, reading: Reading): boolean {
  if (!overridesSize(image)) return false;
  const { width, height } = reading.header;
  if (width === image.written.width && height === image.written.height) return true;
  const row = storedRow(reading);
  const left = (rasterLength(image, reading) ?? 0) - row * height;
  return left > 0 && left < (width === image.written.width ? row : row / width);
}

/** For samples above maxval that repair would clamp. */
export function suggestMaxval(image: HeldImage, reading: Reading): Explanation | undefined {
  const { total, above, greatest } = brightness(image, reading);
  if (above === 0 || greatest <= reading.header.maxval || isPbm(reading.header.magic)) return undefined;
  const percent = 100 * above / total;
  const share = percent < 0.1 ? "under 0.1" : percent.toFixed(percent < 10 ? 1 : 0);
  const message = `${above} of ${total} samples (${share}%) exceed maxval, and the greatest is ${greatest}`;
  if (percent < 10 || greatest > MAX_MAXVAL) return { message, help: "" };
  return withRemedies({ message, help: "" }, [
    overrideRemedy("keep the bright samples", image, reading, { maxval: greatest }),
  ]);
}
