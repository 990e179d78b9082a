/**
 * Opens a Netpbm, PNG or PFM image in one call, gzipped or not.
 *
 * @example
 * ```ts
 * import { generate, toRgba } from "@pixmap/ppm";
 * import { decodeAnySync } from "@pixmap/ppm/any";
 * import { encodePngSync } from "@pixmap/ppm/png";
 * import assert from "node:assert/strict";
 *
 * const image = decodeAnySync(encodePngSync(generate({ width: 1, height: 1 }, () => [1, 2, 3])));
 * assert.equal(image.format, "png");
 * assert.deepEqual([...toRgba(image).data], [1, 2, 3, 255]);
 * ```
 *
 * @module
 */

export { type AnyError, type AnyImage, type AnyOptions, decodeAny, decodeAnySync } from "./decode.ts";
export { BadGzip } from "./gzip/decoder.ts";
