/** What `info` prints about one image. */

import { plural, printable } from "../../../bytes/text.ts";
import type { Warning } from "../../../errors/warnings.ts";
import { standardTupleType } from "../../../image/channels.ts";
import type { Header } from "../../../image/image.ts";
import { formatOf, isPlain, mediaType } from "../../../netpbm/formats.ts";
import type { ChannelStats, Stats } from "../../../transform/stats.ts";
import { displayName, findingAsJson } from "../../report/diagnostic.ts";
import { histogramLines } from "./histogram.ts";

export interface Description {
  readonly file: string;
  readonly index: number;
  /** It is the only image of its file. */
  readonly alone: boolean;
  readonly header: Header;
  readonly warnings: readonly Warning[];
  /** Absent unless asked for, and for an image that could not be read to its end. */
  readonly stats?: Stats;
}

export interface Detail {
  readonly stats: boolean;
  readonly histogram: boolean;
}

function formatFields({ magic }: Header): { format: string; magic?: string; plain: boolean; mediaType: string } {
  if (!magic) return { format: "png", plain: false, mediaType: "image/png" };
  return { format: formatOf(magic), magic, plain: isPlain(magic), mediaType: mediaType(magic) };
}

export function descriptionAsJson({ file, index, header, warnings, stats }: Description, detail: Detail): unknown {
  const { width, height, channels, maxval, tupleType, comments = [] } = header;
  const channelFields = ({ histogram, ...summary }: ChannelStats): unknown =>
    detail.histogram ? { ...summary, histogram } : summary;
  return {
    file,
    index,
    ...formatFields(header),
    ...{ width, height, channels, maxval, tupleType, comments },
    warnings: warnings.map(findingAsJson),
    stats: stats && { colors: stats.colors, channels: stats.channels.map(channelFields) },
  };
}

export function descriptionAsText({ file, index, alone, header, stats }: Description, detail: Detail): string {
  const { format, magic, plain, mediaType } = formatFields(header);
  const facts = [
    format.toUpperCase() + (magic ? ` ${plain ? "plain" : "raw"} (${magic})` : ""),
    `${header.width}x${header.height}`,
    channelsInWords(header),
    `maxval ${header.maxval}`,
    mediaType,
  ];
  const lines = (header.comments ?? []).map((comment) => `# ${printable(comment)}`.trimEnd());
  const parts = [
    lines,
    stats && detail.stats ? statsLines(stats) : [],
    stats && detail.histogram ? histogramLines(stats.channels) : [],
  ];
  const title = `${displayName(file)}${alone ? "" : `[${index}]`}: ${facts.join(", ")}`;
  return `${[title, ...parts.flat()].join("\n  ")}\n`;
}

function channelsInWords(header: Header): string {
  const meaning = header.tupleType ?? standardTupleType(header);
  return plural(header.channels, "channel") + (meaning ? ` (${printable(meaning)})` : "");
}

function statsLines({ channels, colors }: Stats): string[] {
  const width = channels.reduce((widest, { name }) => Math.max(widest, name.length), 0);
  return [
    ...channels.map(({ name, min, max, mean }) =>
      `${name.padEnd(width)}  min ${min}, max ${max}, mean ${mean.toFixed(2)}`
    ),
    plural(colors, "colour"),
  ];
}
