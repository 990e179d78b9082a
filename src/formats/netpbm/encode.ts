/** Encoding images that are all in memory. */

import type * as Effect from "effect/Effect";
import * as Result from "effect/Result";
import type { EncodeError } from "../../errors/errors.ts";
import { encodeFile, encodeFileNow } from "../../image/encode_file.ts";
import type { FloatImage } from "../../image/float_image.ts";
import type { ImageInput } from "../../image/image.ts";
import { withIntegers } from "../../transform/floats.ts";
import { type EncodeOptions, userWriter } from "./user_writer.ts";

/**
 * Writes an image as the bytes of a file. The same image always gives the same bytes.
 *
 * @example
 * ```ts
 * import { encode } from "@pixmap/ppm";
 * import * as Effect from "effect/Effect";
 * import assert from "node:assert/strict";
 *
 * const image = { width: 1, height: 1, channels: 3, maxval: 255, data: Uint8Array.of(255, 128, 0) };
 * const bytes = Effect.runSync(encode(image, { plain: true }));
 * assert.equal(new TextDecoder().decode(bytes), "P3\n1 1\n255\n255 128 0\n");
 * ```
 */
export function encode(
  image: ImageInput | FloatImage,
  options: EncodeOptions = {},
): Effect.Effect<Uint8Array<ArrayBuffer>, EncodeError> {
  return encodeAll([image], options);
}

/** Writes one or more images, one after the other, as the bytes of a file. */
export function encodeAll(
  images: Iterable<ImageInput | FloatImage>,
  options: EncodeOptions = {},
): Effect.Effect<Uint8Array<ArrayBuffer>, EncodeError> {
  return encodeFile(() => withIntegers(images, options), () => userWriter(options));
}

/** `encode` without Effect. It returns the bytes, or throws an `EncodeError`. */
export function encodeSync(image: ImageInput | FloatImage, options: EncodeOptions = {}): Uint8Array<ArrayBuffer> {
  return Result.getOrThrow(encodeFileNow(withIntegers([image], options), userWriter(options)));
}
