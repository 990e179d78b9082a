/**
 * Reads and writes PFM. It is like PPM, but has floating-point samples. Renderers and stereo data sets use it.
 *
 * @example
 * ```ts
 * import { fromFloats } from "@pixmap/ppm";
 * import { decodePfmSync, encodePfmSync } from "@pixmap/ppm/pfm";
 * import assert from "node:assert/strict";
 *
 * const depth = decodePfmSync(encodePfmSync({ width: 2, height: 1, channels: 1, data: Float32Array.of(2.5, 10) }));
 * assert.deepEqual([...fromFloats(depth, { range: [0, 10] }).data], [64, 255]);
 * ```
 *
 * @module
 */

export { decodePfm, decodePfmSync, type PfmOptions } from "./decode.ts";
export type { PfmError, PfmImage } from "./decoder.ts";
export { encodePfm, encodePfmSync } from "./encode.ts";
export type { PfmInput } from "./writer.ts";
