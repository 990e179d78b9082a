/**
 * Reads and writes GIF, with all the frames of an animation.
 *
 * @example
 * ```ts
 * import { generate } from "@pixmap/ppm";
 * import { decodeGifSync, encodeGifSync } from "@pixmap/ppm/gif";
 * import assert from "node:assert/strict";
 *
 * const frames = [0, 1, 2].map((frame) => generate({ width: 64, height: 64 }, (x) => [4 * x, 100 * frame, 0]));
 * const decoded = decodeGifSync(encodeGifSync(frames, { fps: 30 }));
 * assert.deepEqual(decoded.map(({ delay }) => delay), [30, 40, 30]);
 * assert.deepEqual(decoded[2].data, frames[2].data);
 * ```
 *
 * @module
 */

export { decodeGif, decodeGifSync, type GifImage, type GifOptions } from "./decode.ts";
export { encodeGif, encodeGifSync, type GifEncodeOptions, type GifInput } from "./encode.ts";
export { BadGif } from "./errors.ts";
