import * as Result from "effect/Result";
import { channelName } from "../image/channels.ts";
import { checkFloats, type FloatImage, isFloats } from "../image/float_image.ts";
import { type Header, type ImageInput, MAX_MAXVAL, type Samples } from "../image/image.ts";
import { checkImage } from "../image/invariants.ts";
import { type ColorSet, colorSet } from "./color_set.ts";
import { floatStats } from "./float_stats.ts";
import type { ChannelStats, Stats } from "./stats_types.ts";

/** The memory that the histograms of an image take. */
export function histogramBytes({ channels, maxval }: Header): number {
  return 2 * Float64Array.BYTES_PER_ELEMENT * channels * (maxval + 1);
}

/** Measures an image as its rows go by. */
export class StatsMeter {
  readonly #header: Header;
  readonly #counts: Float64Array;
  readonly #colors: ColorSet;

  constructor(header: Header) {
    this.#header = header;
    this.#counts = new Float64Array(header.channels * (header.maxval + 1));
    this.#colors = colorSet(header);
  }

  add(rows: Samples): void {
    const { channels, maxval } = this.#header;
    const counts = this.#counts;
    for (let c = 0; c < channels; c++) {
      for (let i = c, first = c * (maxval + 1); i < rows.length; i += channels) counts[first + rows[i]]++;
    }
    this.#colors.add(rows);
  }

  result(): Stats {
    const { width, height, maxval } = this.#header;
    const channels = Array.from({ length: this.#header.channels }, (_, c): ChannelStats => {
      const histogram = [...this.#counts.subarray(c * (maxval + 1), (c + 1) * (maxval + 1))];
      return {
        name: channelName(this.#header, c),
        min: histogram.findIndex((count) => count > 0),
        max: histogram.findLastIndex((count) => count > 0),
        mean: histogram.reduce((sum, count, value) => sum + count * value, 0) / (width * height),
        histogram,
      };
    });
    return { channels, colors: this.#colors.size };
  }
}

/**
 * Measures the minimum, maximum, mean and histogram of each channel, and counts the colours.
 *
 * @example
 * ```ts
 * import { generate, stats } from "@pixmap/ppm";
 * import assert from "node:assert/strict";
 *
 * const { channels: [red], colors } = stats(generate({ width: 4, height: 2 }, (x) => [10 * x, 0, 0]));
 * assert.deepEqual([red.min, red.max, red.mean, colors], [0, 30, 15, 4]);
 * ```
 */
export function stats(input: ImageInput | FloatImage): Stats {
  if (isFloats(input)) {
    Result.getOrThrow(checkFloats(input));
    // To count colours, each float is taken as two 16-bit samples.
    const colors = colorSet({ ...input, channels: 2 * input.channels, maxval: MAX_MAXVAL });
    colors.add(new Uint16Array(input.data.buffer, input.data.byteOffset, 2 * input.data.length));
    return { ...floatStats(input), colors: colors.size };
  }
  const image = Result.getOrThrow(checkImage(input));
  const meter = new StatsMeter(image);
  meter.add(image.data);
  return meter.result();
}
