import * as Result from "effect/Result";
import { checkedOptions } from "../../errors/arguments.ts";
import { InvalidOption } from "../../errors/errors.ts";
import { channelName } from "../../image/channels.ts";
import { checkFloats, type FloatImage, isFloats } from "../../image/float_image.ts";
import { type Header, type ImageInput, MAX_MAXVAL, type Samples } from "../../image/image.ts";
import { checkImage } from "../../image/invariants.ts";
import { type ColorSet, colorSet } from "./color_set.ts";
import { floatStats } from "./float_stats.ts";
import type { ChannelStats, Stats, StatsOptions } from "./stats_types.ts";

/** The memory that the histograms of an image take. */
export function histogramBytes({ channels, maxval }: Header): number {
  return 2 * Float64Array.BYTES_PER_ELEMENT * channels * (maxval + 1);
}

/** Measures an image as its rows go by. */
export class StatsMeter {
  readonly #header: Header;
  readonly #ignore: number | undefined;
  readonly #counts: Float64Array;
  readonly #colors: ColorSet;

  constructor(header: Header, { ignore }: StatsOptions) {
    this.#ignore = ignore;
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
    const { maxval } = this.#header;
    const ignore = this.#ignore;
    const channels = Array.from({ length: this.#header.channels }, (_, c): ChannelStats => {
      const all = this.#counts.subarray(c * (maxval + 1), (c + 1) * (maxval + 1));
      const histogram = Array.from(all, (count, value) => value === ignore ? 0 : count);
      const sum = (term: (value: number) => number): number =>
        histogram.reduce((sum, count, value) => sum + count * term(value), 0);
      const total = sum(() => 1);
      const mean = sum((value) => value) / total;
      const atRank = (rank: number): number => total > 0 ? histogram.findIndex((count) => (rank -= count) < 0) : NaN;
      return {
        name: channelName(this.#header, c),
        min: atRank(0),
        max: atRank(total - 1),
        mean,
        median: (atRank(Math.floor((total - 1) / 2)) + atRank(Math.floor(total / 2))) / 2,
        standardDeviation: Math.sqrt(sum((value) => (value - mean) ** 2) / total),
        ...(ignore !== undefined && { ignored: all[ignore] ?? 0 }),
        histogram,
      };
    });
    return { channels, colors: this.#colors.size };
  }
}

/**
 * Measures the minimum, maximum, mean, median, standard deviation and histogram of each channel, and counts the colours.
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
export function stats(input: ImageInput | FloatImage, options: StatsOptions = {}): Stats {
  const { ignore } = checkedOptions(options);
  if (ignore !== undefined && !Number.isFinite(ignore)) {
    throw new InvalidOption({ option: "ignore", value: ignore, expected: "a number" });
  }
  if (isFloats(input)) {
    Result.getOrThrow(checkFloats(input));
    // To count colours, each float is taken as two 16-bit samples.
    const colors = colorSet({ ...input, channels: 2 * input.channels, maxval: MAX_MAXVAL });
    colors.add(new Uint16Array(input.data.buffer, input.data.byteOffset, 2 * input.data.length));
    return { ...floatStats(input, options), colors: colors.size };
  }
  const image = Result.getOrThrow(checkImage(input));
  const meter = new StatsMeter(image, options);
  meter.add(image.data);
  return meter.result();
}
