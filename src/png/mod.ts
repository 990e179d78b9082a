/**
 * PNG in and out, for the images of the main entry point. It needs `node:zlib`, so it runs on Deno, Node and Bun but
 * not in a browser.
 *
 * @example
 * ```ts
 * import { generate } from "@pixmap/ppm";
 * import { decodePng, encodePng } from "@pixmap/ppm/png";
 * import * as Effect from "effect/Effect";
 * import assert from "node:assert/strict";
 *
 * const image = generate({ width: 64, height: 64, maxval: 65535 }, (x, y) => [x * 1000, y * 1000, 0]);
 * const png = Effect.runSync(encodePng(image));
 * assert.deepEqual(Effect.runSync(decodePng(png)).data, image.data);
 * ```
 *
 * @module
 */

export { decodePng, type PngImage, type PngOptions } from "./decode.ts";
export { encodePng, encodePngRows } from "./encode.ts";
export { BadPng } from "./errors.ts";
