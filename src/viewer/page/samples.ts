/// <reference lib="dom" />
import { floatText, printable } from "../../bytes/text.ts";
import type { Originals, ShownImage } from "../protocol.ts";
import { make } from "./dom.ts";
import { isInside, type Point } from "./viewport.ts";

/** The samples of a pixel, as text. */

export interface Labelled {
  readonly label: string;
  readonly picture: ShownImage;
}

const MISSING = "–";

/** There is one for each channel that has a name. */
export function samplesAt(picture: ShownImage, { x, y }: Point): string[] {
  const { width, channels, channelNames, maxval, data, isPbm, missing = [] } = picture;
  return channelNames.map((_, channel) => {
    const index = (y * width + x) * channels + channel;
    if (countUpTo(missing, index) % 2 === 1) return MISSING;
    return maxval === undefined ? floatText(data[index]) : String(isPbm ? 1 - data[index] : data[index]);
  });
}

/** A line for each picture. Where repair changed a sample, it also gives what the file has. */
export function readoutOf(pictures: readonly Labelled[], pixel: Point): HTMLElement[] {
  const place = `${pixel.x}, ${pixel.y} `;
  const lines = pictures.filter(({ picture }) => isInside(pixel, picture)).map(({ label, picture }) => {
    const { width, channels, channelNames, maxval, originals, isPbm, isResized } = picture;
    const texts = samplesAt(picture, pixel);
    const unit = texts.includes(MISSING)
      ? "missing from the file"
      : isPbm
      ? `(${texts[0] === "1" ? "black" : "white"})`
      : maxval && `of ${maxval}`;
    const samples = texts.map((sample, channel) => {
      const name = channelNames[channel];
      const letter = isPbm
        ? "bit"
        : name === "gray"
        ? name
        : name.replace(/^channel (\d+)/, "#$1").replace(/(?<=^[a-z]).*/, "");
      const original = originals && originalAt(originals, (pixel.y * width + pixel.x) * channels + channel);
      const remark = original !== undefined && `${original}` !== sample && make("i", "", `(file: ${original}) `);
      return make("span", "", make("b", name.replace(" ", ""), letter), ` ${sample} `, remark);
    });
    return make(
      "span",
      pictures.length > 1 ? "line named" : "line",
      make("span", "quiet", pictures.length > 1 ? `${printable(label)} ` : place),
      ...samples,
      typeof unit === "string" && make("span", "quiet", `${unit} `),
      isResized && make("span", "quiet", "after resizing"),
    );
  });
  return pictures.length > 1 ? [make("span", "quiet", place), ...lines] : lines;
}

function originalAt({ indices, values }: Originals, index: number): number | undefined {
  const at = countUpTo(indices, index) - 1;
  return indices[at] === index ? values[at] : undefined;
}

/** How many of these rising numbers are not above `value`. */
function countUpTo(numbers: ArrayLike<number>, value: number): number {
  let low = 0;
  let high = numbers.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (numbers[middle] <= value) low = middle + 1;
    else high = middle;
  }
  return low;
}
