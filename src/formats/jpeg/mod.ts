/**
 * Reads and writes JPEG.
 *
 * @example
 * ```ts
 * import { compare, generate } from "@pixmap/ppm";
 * import { decodeJpegSync, encodeJpegSync } from "@pixmap/ppm/jpeg";
 * import assert from "node:assert/strict";
 *
 * const image = generate({ width: 64, height: 64 }, (x, y) => [x, y, 64]);
 * assert.ok(compare(image, decodeJpegSync(encodeJpegSync(image, { quality: 95 })), { tolerance: 4 }).equal);
 * ```
 *
 * @module
 */

export { decodeJpeg, decodeJpegSync, type JpegImage, type JpegOptions } from "./decode.ts";
export { encodeJpeg, encodeJpegSync, type JpegEncodeOptions } from "./encode.ts";
export { BadJpeg } from "./errors.ts";
