import { floatText } from "../../bytes/text.ts";
import type { Picture } from "../protocol.ts";
import type { Point } from "./viewport.ts";

/** The samples of a pixel as its file has them, one for each channel that has a name. */
export function samplesAt({ width, channels, channelNames, maxval, data }: Picture, { x, y }: Point): string[] {
  return channelNames.map((_, channel) => {
    const sample = data[(y * width + x) * channels + channel];
    return maxval === undefined ? floatText(sample) : String(sample);
  });
}
