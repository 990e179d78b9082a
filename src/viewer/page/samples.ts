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
  const { width, channels, channelNames, maxval, data, isPbm, missing: [from, to] = [0, 0] } = picture;
  return channelNames.map((_, channel) => {
    const index = (y * width + x) * channels + channel;
    if (index >= from && index < to) return MISSING;
    return maxval === undefined ? floatText(data[index]) : String(isPbm ? 1 - data[index] : data[index]);
  });
}

/** A line for each picture. Where repair changed a sample, it also gives what the file has. */
export function readoutOf(pictures: readonly Labelled[], pixel: Point): HTMLElement[] {
  return pictures.filter(({ picture }) => isInside(pixel, picture)).map(({ label, picture }, line) => {
    const { width, channels, channelNames, maxval, originals, isPbm } = picture;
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
      "line",
      make("span", line === 0 ? "quiet" : "unseen", `${pixel.x}, ${pixel.y} `),
      ...samples,
      typeof unit === "string" && make("span", "quiet", `${unit} `),
      pictures.length > 1 && make("span", "quiet", printable(label)),
    );
  });
}

function originalAt({ indices, values }: Originals, index: number): number | undefined {
  let low = 0;
  let high = indices.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (indices[middle] < index) low = middle + 1;
    else high = middle;
  }
  return indices[low] === index ? values[low] : undefined;
}
