/** Measures the size of binary pixels that have no header. */

import { alignedRuns, type Strip } from "../../repair/measure/strips.ts";
import { bestWidths, hasUsualShape, roughnessAt, type Runs, widthMeasure } from "../../repair/measure/width.ts";
import { frameBytes, type LayoutName, LAYOUTS, MOST_LAYOUTS_OFFERED, type RawFrames, rawRowLength } from "./layouts.ts";
import { floatsIn, likelyLayouts } from "./likely_layouts.ts";

/** The ways to read a file of `size` bytes as one frame, the best first. `tail` is from the last sixth of the file. */
export function likelyFrames(size: number, strips: readonly Strip[], tail: Float32Array): RawFrames[] {
  // The last third may be planes of U and V, which would mislead.
  const end = Math.floor(2 * size / 3);
  const early = alignedRuns(
    strips.map(({ first, values }) => ({ first, values: values.subarray(0, Math.max(end - first, 0)) })),
  );
  const all = alignedRuns(strips);
  const fitting = likelyLayouts(early).flatMap((layout) => [
    ...layout === "gray" ? planarFrames(size, early, tail) : [],
    ...measuredFrames(size, all, layout),
  ]);
  // Several rows side by side line up too, but that is no evidence for another layout.
  return fitting.filter((frames) => rawRowLength(frames) <= rawRowLength(fitting[0])).slice(0, MOST_LAYOUTS_OFFERED);
}

/** The best size, if any stands out. */
function measuredFrames(size: number, runs: Runs, layout: LayoutName): RawFrames[] {
  const withWidth = (width: number): RawFrames => {
    const height = Math.floor(2 * size / frameBytes({ width, height: 2, layout }));
    return { width, height, layout };
  };
  const widths = Array.from({ length: Math.min(size, 3 * Math.sqrt(size)) }, (_, index) => index + 1)
    .filter((width) => frameBytes(withWidth(width)) === size);
  const pixels = 16 * size / frameBytes({ width: 8, height: 2, layout });
  const liningUp = bestWidths(measureFor(runs, layout), widths, pixels);
  // A pattern of dithering repeats after two rows, so those line up even better than one.
  const isDoubled = LAYOUTS[layout].kind === "rgb565" && liningUp.includes(liningUp[0] / 2);
  const best = isDoubled ? liningUp[0] / 2 : liningUp[0];
  return hasUsualShape(best, pixels) ? [withWidth(best)] : [];
}

/** A frame of 4:2:0 starts as a gray picture does. It ends with U and V, side by side or in rows of half the width. */
function planarFrames(size: number, runs: Runs, tail: Float32Array): RawFrames[] {
  const [frames] = measuredFrames(size, runs, "yuv420p");
  if (!frames || !tail.every((byte) => byte >= 16 && byte <= 240)) return [];
  const at = (lag: number): number => roughnessAt([tail], lag).mean;
  if (1.5 * at(2) < at(1)) return [{ ...frames, layout: "nv12" }, { ...frames, layout: "nv21" }];
  const half = Math.ceil(frames.width / 2);
  const hasNoColor = tail.every((byte) => Math.abs(byte - 128) <= 1);
  return hasNoColor || at(half) < 0.8 * at(2 * half) ? [frames] : [];
}

/** Gives the roughness at any width in pixels. The runs are bytes, and the layout has at least one for each pixel. */
export function measureFor(runs: Runs, layout: LayoutName): (width: number) => number {
  const bytes = rawRowLength({ width: 2, height: 1, layout }) / 2;
  const stored = LAYOUTS[layout];
  if (stored.kind === "floats") {
    return widthMeasure(runs.map((run) => floatsIn(run).map((value) => Number.isFinite(value) ? value : 0)), 1);
  }
  const byteOrder = "byteOrder" in stored ? stored.byteOrder : undefined;
  if (!byteOrder) return widthMeasure(runs, bytes);
  // The less significant byte is mostly noise.
  const high = byteOrder === "big" ? 0 : 1;
  return widthMeasure(runs.map((run) => run.filter((_, index) => index % 2 === high)), bytes / 2);
}
