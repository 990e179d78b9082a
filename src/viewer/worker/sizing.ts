/** Counts the pixels of a file whatever its header says, and measures the widths at which they line up. */

import * as Effect from "effect/Effect";
import { drain, expand } from "../../bytes/source.ts";
import { measureFor } from "../../formats/raw/frame_size.ts";
import { frameBytes, isTextLayout, LAYOUT_NAMES, type LayoutName } from "../../formats/raw/layouts.ts";
import { channelsIn, likelyLayouts } from "../../formats/raw/likely_layouts.ts";
import { likelySizes } from "../../formats/table/size.ts";
import { TableText } from "../../formats/table/text.ts";
import type { PictureHeader } from "../../image/image.ts";
import { hasNoFloats } from "../../image/rows.ts";
import { alignedRuns, copyOfStrip, type Strip, stripsOf } from "../../repair/measure/strips.ts";
import { bestWidths, likelyWidths, type Runs, widthMeasure } from "../../repair/measure/width.ts";
import type { FileOptions, Jobs, Sizing, Snapshot } from "../protocol.ts";
import { chunksOf } from "./file_bytes.ts";
import { openSnapshot, writtenHeader } from "./open_snapshot.ts";

const MOST_WIDTHS = 4;
const WIDEST_TRIED = 4100;
/** No file has so many rows, so the decoder reads on to the end of the data. */
const ENDLESS = 2 ** 40;

export const measure: (question: Jobs["measure"]["question"]) => Effect.Effect<Sizing> = Effect.fnUntraced(
  function* ({ file, layout = file.options.raw?.layout }) {
    const multiple = (yield* writtenHeader(file))?.magic === "P4" ? 8 : 1;
    const override = { ...file.options.override, width: multiple, height: ENDLESS };
    const { header, count, runs } = yield* streamOf(file, { override, raw: undefined });
    if (!header || layout) {
      const table = !layout || isTextLayout(layout) ? yield* measureTable(file, layout) : undefined;
      return table ?? (yield* measureBytes(file, isTextLayout(layout) ? undefined : layout));
    }
    const pixels = count / header.channels;
    const widths = widthsIn(widthMeasure(runs, header.channels), pixels).filter((width) => width % multiple === 0);
    return { pixels, multiple, widths: widths.slice(0, MOST_WIDTHS) };
  },
);

/** `undefined` if the file is not numbers as text. */
const measureTable = Effect.fnUntraced(function* (file: Snapshot, given: LayoutName | undefined) {
  const table = new TableText();
  const { facts } = table;
  const text = expand(chunksOf(file, 0), (chunk) => Effect.succeed(facts.stray ? [] : table.push(chunk)));
  yield* Effect.ignore(drain(text, () => facts.stray ? Effect.fail("no table") : Effect.void));
  if (facts.stray || facts.numbers === 0) return undefined;
  const runs = alignedRuns(facts.strips);
  const sizes = likelySizes(facts);
  const layout = given ?? sizes[0]?.layout ?? (channelsIn(runs) === 3 ? "rgbtext" : "graytext");
  const channels = layout === "rgbtext" ? 3 : 1;
  const pixels = Math.floor(facts.numbers / channels);
  const suggested = sizes.filter((size) => size.layout === layout).map(({ width }) => width);
  const widths = [...new Set([...suggested, ...widthsIn(widthMeasure(runs, channels), pixels)])];
  return { pixels, multiple: 1, widths: widths.slice(0, MOST_WIDTHS), layout, layouts: LAYOUT_NAMES };
});

const measureBytes = Effect.fnUntraced(function* (file: Snapshot, given: LayoutName | undefined) {
  const { count, runs } = yield* streamOf(file, { raw: { width: 1, height: ENDLESS, layout: "gray" } });
  const layout = given ?? likelyLayouts(runs)[0];
  const bytesOf = (width: number): number => frameBytes({ width, height: 2, layout });
  const multiple = [1, 2].find((width) => bytesOf(width) * 8 === bytesOf(8) * width) ?? 8;
  const pixels = Math.floor(16 * count / bytesOf(8));
  // A bitmap is measured in bytes, each of which has 8 pixels.
  const each = multiple === 8 ? 8 : 1;
  const measure = each === 8 ? widthMeasure(runs, 1) : measureFor(runs, layout);
  const widths = widthsIn(measure, Math.floor(pixels / each)).map((width) => width * each);
  return { pixels, multiple, widths: widths.slice(0, MOST_WIDTHS), layout, layouts: LAYOUT_NAMES };
});

/** If the data is cut short, the true width divides nothing. The user judges by eye, so here any width may be offered. */
function widthsIn(measure: (width: number) => number, pixels: number): number[] {
  const divisors = likelyWidths(measure, pixels);
  const all = Array.from({ length: Math.min(3 * Math.sqrt(pixels), WIDEST_TRIED) }, (_, width) => width);
  const best = bestWidths(measure, all, pixels).slice(0, 1);
  return [...new Set([...best, ...divisors])];
}

/** The samples of the first image, up to its first fault that repair cannot get past. */
const streamOf = Effect.fnUntraced(function* (file: Snapshot, options: FileOptions) {
  const strips: Strip[] = [];
  let header: PictureHeader | undefined;
  let count = 0;
  yield* Effect.ignore(Effect.flatMap(
    openSnapshot(file, { ...options, mode: "repair", images: 1, dropsError: true }),
    ({ events }) =>
      drain(events, (event) =>
        Effect.sync(() => {
          if (event._tag === "Header") header = event.header;
          if (event._tag !== "Rows" || !hasNoFloats(event)) return;
          strips.push(...stripsOf({ first: count, values: event.data }).map(copyOfStrip));
          count += event.data.length;
        })),
  ));
  const runs: Runs = alignedRuns(strips);
  return { header, count, runs };
});
