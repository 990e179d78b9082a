/** What `info` prints about one image. */

import { plural, printable } from "../../../bytes/text.ts";
import type { Warning } from "../../../errors/warnings.ts";
import type { FileFormat } from "../../../formats/formats.ts";
import { mediaType } from "../../../formats/names.ts";
import { standardTupleType } from "../../../image/channels.ts";
import { type Header, MAX_MAXVAL, type PictureHeader } from "../../../image/image.ts";
import type { ChannelStats, Stats, StatsOptions } from "../../../measure/statistics/stats_types.ts";
import { formatOf, isPlain } from "../../../netpbm/formats.ts";
import { displayName } from "../../report/finding.ts";
import type { Reporter } from "../../report/reporter.ts";
import { histogramLines } from "./histogram.ts";

export interface Description {
  readonly file: string;
  readonly index: number;
  /** It is the only image of its file. */
  readonly alone: boolean;
  readonly facts: Facts;
  readonly warnings: readonly Warning[];
  /** Absent unless asked for, and for an image that could not be read to its end. */
  readonly stats?: Measures;
}

export interface Detail extends StatsOptions {
  readonly stats: boolean;
  readonly histogram: boolean;
}

/** The colours of floats are not counted, which would take much memory. */
export type Measures = Omit<Stats, "colors"> & { readonly colors?: number };

/** In the order of their JSON. Floats have no `maxval`, and those of a PFM have a `scale`. */
export interface Facts extends Omit<Header, "maxval"> {
  readonly format: string;
  readonly plain: boolean;
  readonly mediaType: string;
  readonly maxval?: number;
  readonly scale?: number;
}

export function factsOf(header: PictureHeader, source: FileFormat): Facts {
  const { magic, width, height, channels, maxval, floats, scale, tupleType, dpi, dpiXY, comments = [] } = header;
  const format = source.family === "netpbm" && magic
    ? { format: formatOf(magic), magic, plain: isPlain(magic), mediaType: mediaType(magic) }
    : { format: source.name, plain: false, mediaType: source.mediaType };
  return { ...format, width, height, channels, ...floats ? { scale } : { maxval }, tupleType, dpi, dpiXY, comments };
}

export function descriptionAsJson(
  { file, index, facts, warnings, stats }: Description,
  detail: Detail,
  reporter: Reporter,
): unknown {
  const channelFields = ({ histogram, ...summary }: ChannelStats): unknown =>
    detail.histogram ? { ...summary, histogram } : summary;
  return {
    file,
    index,
    ...facts,
    warnings: warnings.map((warning) => reporter.asJson(warning, file)),
    stats: stats && { colors: stats.colors, span: stats.span, channels: stats.channels.map(channelFields) },
  };
}

export function descriptionAsText({ file, index, alone, facts, stats }: Description, detail: Detail): string {
  const { format, magic, plain, width, height, channels, maxval, scale, tupleType, comments = [] } = facts;
  const meaning = tupleType ?? standardTupleType({ ...facts, maxval: maxval ?? MAX_MAXVAL });
  const summary = [
    format.toUpperCase() + (magic ? ` ${plain ? "plain" : "raw"} (${magic})` : ""),
    `${width}x${height}`,
    plural(channels, "channel") + (meaning ? ` (${printable(meaning)})` : ""),
    maxval === undefined ? `floats${scale === undefined ? "" : ` with scale ${scale}`}` : `maxval ${maxval}`,
    ...facts.dpi || facts.dpiXY ? [`${facts.dpi ?? facts.dpiXY?.join("x")} dpi`] : [],
    facts.mediaType,
  ];
  const parts = [
    comments.map((comment) => `# ${printable(comment)}`.trimEnd()),
    stats && detail.stats ? statsLines(stats) : [],
    stats && detail.histogram ? histogramLines(stats.channels, stats.span) : [],
  ];
  const title = `${displayName(file)}${alone ? "" : `[${index}]`}: ${summary.join(", ")}`;
  return `${[title, ...parts.flat()].join("\n  ")}\n`;
}

function statsLines({ channels, colors }: Measures): string[] {
  const width = channels.reduce((widest, { name }) => Math.max(widest, name.length), 0);
  const short = (value: number): string => colors === undefined ? `${Number(value.toPrecision(6))}` : value.toFixed(2);
  const lines = channels.map(({ name, min, max, mean, median, standardDeviation, ignored, notFinite }) =>
    `${name.padEnd(width)}  ` +
    (Number.isNaN(mean)
      ? "no sample to measure"
      : `min ${min}, max ${max}, mean ${short(mean)}, median ${median}, standard deviation ${
        short(standardDeviation)
      }`) +
    (ignored === undefined ? "" : `, ${ignored} ignored`) + (notFinite ? `, and ${notFinite} infinite or NaN` : "")
  );
  return colors === undefined ? lines : [...lines, plural(colors, "colour")];
}
