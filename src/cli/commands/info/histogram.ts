/** Histograms as text that fits a terminal of 80 by 24. */

import type { ChannelStats } from "../../../measure/statistics/stats_types.ts";
import type { SampleRange } from "../../../transform/tone.ts";

const BARS = 16;
const LONGEST_BAR = 40;
const COLUMNS = 77;
const SIDE_BY_SIDE = 4;

/**
 * The channels stand side by side, each scaled to its own tallest bar. With a `span`, a bar is labelled with where in
 * it it starts.
 */
export function histogramLines(channels: readonly ChannelStats[], span?: SampleRange): string[] {
  const groups = Array.from(
    { length: Math.ceil(channels.length / SIDE_BY_SIDE) },
    (_, group) => channels.slice(group * SIDE_BY_SIDE, (group + 1) * SIDE_BY_SIDE),
  );
  return groups.flatMap((group) => sideBySide(group, span));
}

function sideBySide(channels: readonly ChannelStats[], span: SampleRange | undefined): string[] {
  // Integers get the range that the samples use, so that 12 bits in 16 do not fall into one bar.
  const used = span ? [] : channels.flatMap(({ min, max }) => Number.isNaN(min) ? [] : [min, max]);
  const [lowest, levels] = used.length > 0
    ? [Math.min(...used), Math.max(...used) + 1]
    : [0, channels[0].histogram.length];
  const step = Math.ceil((levels - lowest) / BARS);
  const starts = Array.from({ length: Math.ceil((levels - lowest) / step) }, (_, bin) => lowest + bin * step);
  const ranges = starts.map((first) =>
    span
      ? (span[0] + (span[1] - span[0]) * first / levels).toPrecision(4)
      : [...new Set([first, Math.min(first + step, levels) - 1])].join("-")
  );
  const margin = 2 + Math.max(...ranges.map((range) => range.length));
  const room = Math.floor((COLUMNS - margin) / channels.length) - 1;

  const columns = channels.map(({ name, histogram }) => {
    const counts = starts.map((first) => histogram.slice(first, first + step).reduce((sum, count) => sum + count));
    const tallest = Math.max(...counts, 1);
    const longest = Math.min(room - `${tallest}`.length - 1, LONGEST_BAR);
    const bar = (count: number): string => "█".repeat(Math.ceil(longest * count / tallest)).padEnd(longest);
    return [name, ...counts.map((count) => `${bar(count)} ${count}`)];
  });
  return ["", ...ranges].map((range, line) =>
    [range.padStart(margin), ...columns.map((column) => column[line].padEnd(room))].join(" ").trimEnd()
  );
}
