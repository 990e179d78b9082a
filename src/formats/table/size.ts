/** What the counts of a table say about its size, and about what keeps it from being a picture. */

import { plural, quote } from "../../bytes/text.ts";
import type { Remedy } from "../../errors/remedy.ts";
import { alignedRuns } from "../../repair/measure/strips.ts";
import { hasUsualShape, likelyWidths, widthMeasure } from "../../repair/measure/width.ts";
import { type RawFrames, rawRemedy } from "../raw/layouts.ts";
import { channelsIn } from "../raw/likely_layouts.ts";
import type { TableFacts, Word } from "./text.ts";

/** A program that keeps its lines short puts no more numbers than this in one. */
const MOST_IN_SHORT_LINE = 36;

/** For a table that has been read to its end. The best comes first. */
export function tableRemedies(facts: TableFacts): Remedy[] {
  if (facts.stray) return [];
  return likelySizes(facts).map(rawRemedy).map((remedy) => {
    if (!facts.title && !facts.inexact) return remedy;
    return { purpose: `${remedy.purpose} and repair it`, options: { ...remedy.options, mode: "repair" } };
  });
}

export function likelySizes({ numbers, lines, inFirstLine, otherLine, strips }: TableFacts): RawFrames[] {
  const runs = alignedRuns(strips);
  const framesOf = (channels: number, width: number | undefined): RawFrames[] => {
    const layout = channels === 3 ? "rgbtext" : "graytext";
    return width && Number.isInteger(width) ? [{ width, height: numbers / channels / width, layout }] : [];
  };
  const isUsual = ({ width, height }: RawFrames): boolean => hasUsualShape(width, width * height);
  const hasPixelLines = !otherLine && inFirstLine === 3 && lines > 3;
  const channels = hasPixelLines ? 3 : channelsIn(runs);
  const hasRows = !otherLine && lines > 1 && !hasPixelLines;
  const byLines = hasRows ? [channels, 4 - channels].flatMap((each) => framesOf(each, inFirstLine / each)) : [];
  if (byLines.length > 0 && (isUsual(byLines[0]) || inFirstLine > MOST_IN_SHORT_LINE)) return byLines;

  const pixels = numbers / channels;
  const [width] = Number.isInteger(pixels) ? likelyWidths(widthMeasure(runs, channels), pixels) : [];
  const measured = framesOf(channels, width).filter(isUsual);
  if (measured.length > 0) return measured;
  // There are too few numbers to measure, or they are all the same.
  return hasPixelLines ? framesOf(3, Math.sqrt(pixels)) : byLines.filter(() => inFirstLine > lines);
}

/** Such as "1792 numbers in 32 lines of 56". */
export function describeTable({ numbers, lines, inFirstLine, otherLine }: TableFacts): string {
  const all = plural(numbers, "number");
  if (lines <= 1) return all;
  if (!otherLine) return `${all} in ${lines} lines of ${inFirstLine}`;
  return `${all}, with ${inFirstLine} in the first line and ${otherLine.count} in line ${otherLine.line}`;
}

export function titlesIn({ title }: TableFacts): string | undefined {
  return title && `line ${title.line} has titles, such as ${quote(title.text)}`;
}

export function isFraction({ text }: Word): boolean {
  return Math.abs(Number(text) % 1) > 0;
}

export function inexactIn({ inexact }: TableFacts): string | undefined {
  if (!inexact) return undefined;
  const kind = isFraction(inexact) ? "the fraction" : "the value";
  return `line ${inexact.line} has ${kind} ${quote(inexact.text)}, but a sample is an integer from 0 to 65535`;
}

export const KEEP_VALUES = "to keep such values as they are, save them with numpy.save and read the .npy file";
export const NO_TITLES = "save only the numbers; in pandas, pass header=False and index=False";

/** For a table that has been read to its end, and whose lines may differ in length. */
export function adviceOnLines({ numbers, lines, inFirstLine, otherLine }: TableFacts): string | undefined {
  if (!otherLine) return undefined;
  const hasLabels = lines > 2 && numbers === inFirstLine + (lines - 1) * (inFirstLine + 1);
  return hasLabels
    ? `the first line and the first column seem to be labels, so ${NO_TITLES}`
    : "if this is a table, look for empty cells";
}
