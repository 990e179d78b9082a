/**
 * Steps that change an image. You can run them on a whole image or on a stream of rows, and their errors are typed.
 *
 * @example
 * ```ts
 * import { decode } from "@pixmap/ppm";
 * import { gray, maxval, transform } from "@pixmap/ppm/transform";
 * import * as Effect from "effect/Effect";
 * import assert from "node:assert/strict";
 *
 * const small = decode(new TextEncoder().encode("P3 1 1 255 255 0 0\n")).pipe(
 *   Effect.flatMap(transform(gray, maxval(15))),
 * );
 * assert.deepEqual([...Effect.runSync(small).data], [5]);
 * ```
 *
 * @module
 */

export { channels } from "./channels.ts";
export { colormap } from "./colormap.ts";
export type { ColormapName } from "./colormap_tables.ts";
export { BadCrop, crop, type Rectangle } from "./crop.ts";
export type { FilterName } from "./filters.ts";
export { resize, type ResizeOptions } from "./resize.ts";
export { trim } from "./trim.ts";
export { mirror, rotate } from "./turn.ts";
export { compareTo } from "../measure/comparison/compare.ts";
export { type StepError, transform, transformRows } from "./effects.ts";
export { transformSync } from "./throwing.ts";
export type { Step } from "./step.ts";
export {
  bitmap,
  type ColorStep,
  flip,
  gamma,
  gray,
  type HoldingStep,
  ignore,
  invert,
  maxval,
  normalize,
  range,
  rgb,
  transfer,
} from "./steps.ts";
