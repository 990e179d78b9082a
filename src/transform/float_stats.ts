import { floatText } from "../bytes/text.ts";
import { channelName } from "../image/channels.ts";
import type { FloatImage } from "../image/float_image.ts";
import { MAX_MAXVAL } from "../image/image.ts";
import { colorRange } from "./floats.ts";
import type { Stats } from "./stats_types.ts";

/** Measures floats. Infinities and NaN are counted, and left out of the other figures. */

const BINS = 256;

export function floatStats(image: FloatImage): Omit<Stats, "colors"> {
  const { data, width, height } = image;
  const [low, high] = colorRange(image) ?? [0, 1];
  const channels = Array.from({ length: image.channels }, (_, c) => {
    const histogram = new Array<number>(BINS).fill(0);
    let [min, max, sum, count] = [Infinity, -Infinity, 0, 0];
    for (let i = c; i < data.length; i += image.channels) {
      if (!Number.isFinite(data[i])) continue;
      min = Math.min(min, data[i]);
      max = Math.max(max, data[i]);
      sum += data[i];
      count++;
      histogram[Math.max(Math.min(Math.floor(BINS * (data[i] - low) / (high - low)) || 0, BINS - 1), 0)]++;
    }
    const name = channelName({ ...image, maxval: MAX_MAXVAL }, c);
    const [least, greatest] = [min, max].map((end) => count > 0 ? Number(floatText(end)) : NaN);
    return { name, min: least, max: greatest, mean: sum / count, notFinite: width * height - count, histogram };
  });
  return { channels, span: [Number(floatText(low)), Number(floatText(high))] };
}
