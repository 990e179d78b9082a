/** Measures floats. Infinities and NaN are counted, and left out of the other figures. */

import { floatText } from "../../bytes/text.ts";
import { channelName, hasAlpha } from "../../image/channels.ts";
import type { FloatImage } from "../../image/float_image.ts";
import { MAX_MAXVAL } from "../../image/image.ts";
import type { Stats, StatsOptions } from "./stats_types.ts";

const BINS = 256;

export function floatStats(image: FloatImage, { ignore }: StatsOptions): Omit<Stats, "colors"> {
  const header = { ...image, maxval: MAX_MAXVAL };
  const sorted = Array.from({ length: image.channels }, (_, c) => sortedChannel(image, c, Math.fround(ignore ?? NaN)));
  const ends = sorted.slice(0, hasAlpha(header) ? -1 : undefined).flatMap(({ samples }) =>
    samples.length > 0 ? [samples[0], samples[samples.length - 1]] : []
  );
  const [low, high] = ends.length > 0 ? [Math.min(...ends), Math.max(...ends)] : [0, 1];
  const short = (value = NaN): number => Number(floatText(value));
  const channels = sorted.map(({ samples, ignored }, c) => {
    const { length } = samples;
    const mean = samples.reduce((sum, sample) => sum + sample, 0) / length;
    const histogram = new Array<number>(BINS).fill(0);
    let squares = 0;
    for (let i = 0; i < length; i++) {
      squares += (samples[i] - mean) ** 2;
      histogram[Math.max(Math.min(Math.floor(BINS * (samples[i] - low) / (high - low)) || 0, BINS - 1), 0)]++;
    }
    return {
      name: channelName(header, c),
      min: short(samples[0]),
      max: short(samples[length - 1]),
      mean,
      median: short(Math.fround((samples[(length - 1) >> 1] + samples[length >> 1]) / 2)),
      standardDeviation: Math.sqrt(squares / length),
      ...(ignore !== undefined && { ignored }),
      notFinite: image.width * image.height - length - ignored,
      histogram,
    };
  });
  return { channels, span: [short(low), short(high)] };
}

function sortedChannel(
  { data, channels }: FloatImage,
  channel: number,
  ignore: number,
): { samples: Float32Array; ignored: number } {
  const samples = new Float32Array(data.length / channels);
  let length = 0;
  let ignored = 0;
  for (let i = channel; i < data.length; i += channels) {
    if (data[i] === ignore) ignored++;
    else if (Number.isFinite(data[i])) samples[length++] = data[i];
  }
  return { samples: samples.subarray(0, length).sort(), ignored };
}
