/**
 * Does what `ppm convert` does, in one call. It reads and writes Netpbm, PNG, JPEG, GIF, PFM, NumPy arrays, tables and
 * bare pixels. It needs no permission, and runs on Deno, Node and Bun and in a browser.
 *
 * @example
 * ```ts
 * import { convertSync, readImageSync } from "@pixmap/ppm/convert";
 * import assert from "node:assert/strict";
 *
 * const upload = new TextEncoder().encode("P3 2 1 255 255 0 0 0 0 255\n");
 * const thumbnail = convertSync(upload, { to: "jpeg", resize: { width: 200, height: 200, fit: true } });
 * const { format, width, height } = readImageSync(thumbnail);
 * assert.deepEqual([format, width, height], ["jpeg", 200, 100]);
 * ```
 *
 * @module
 */

export { convert, convertChunks, ConvertStream, convertSync } from "./convert.ts";
export { type ConvertError, isConvertError } from "./errors.ts";
export { NoSuchFrame, SeveralImages } from "./frame_errors.ts";
export type { ConvertOptions, ReadImageOptions, WriteImageOptions } from "./options.ts";
export { type LoadedImage, readImage, readImages, readImagesSync, readImageSync } from "./read_image.ts";
export { writeImage, writeImageSync } from "./write_image.ts";
