/**
 * Reads and writes PNG, with the same images as the main entry point. It uses `node:zlib` on Deno, Node and Bun, and
 * pako in a browser.
 *
 * @example
 * ```ts
 * import { generate } from "@pixmap/ppm";
 * import { decodePngSync, encodePngSync } from "@pixmap/ppm/png";
 * import assert from "node:assert/strict";
 *
 * const image = generate({ width: 64, height: 64, maxval: 65535 }, (x, y) => [x * 1000, y * 1000, 0]);
 * assert.deepEqual(decodePngSync(encodePngSync(image)).data, image.data);
 * ```
 *
 * @module
 */

export { decodePng, decodePngRows, decodePngSync, type PngImage, type PngOptions } from "./decode.ts";
export type { PngHeader } from "./colors.ts";
export { encodePng, encodePngRows, encodePngSync, type PngEncodeOptions } from "./encode.ts";
export { BadPng } from "./errors.ts";
