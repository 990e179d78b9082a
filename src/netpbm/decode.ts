/** Decoding bytes that are all in memory. */

import * as Effect from "effect/Effect";
import { checkedOptions, inputBytes } from "../errors/arguments.ts";
import type { DecodeError } from "../errors/errors.ts";
import { assembleAll } from "../image/assemble.ts";
import type { DecodedHeader, DecodedImage } from "../image/image.ts";
import { decodeEvents } from "./decoder.ts";
import type { DecodeOptions } from "./options.ts";

/**
 * The first image in `bytes`. Later images are not read, except in strict mode, which vouches for the whole input.
 *
 * With one-byte raw samples, `data` is a view of `bytes` and not a copy: to change one is to change the other.
 *
 * @example
 * ```ts
 * import { decode } from "@pixmap/ppm";
 * import * as Effect from "effect/Effect";
 * import assert from "node:assert/strict";
 *
 * const outcome = decode(new TextEncoder().encode("P3 1 1 255 10 20")).pipe(
 *   Effect.map((image) => `${image.width}x${image.height}`),
 *   Effect.catchTag("TruncatedRaster", ({ actual, expected }) => Effect.succeed(`${actual} of ${expected} samples`)),
 * );
 * assert.equal(Effect.runSync(outcome), "2 of 3 samples");
 * ```
 */
export function decode(
  bytes: Uint8Array | ArrayBuffer,
  options: DecodeOptions = {},
): Effect.Effect<DecodedImage, DecodeError> {
  return Effect.map(decodeUpTo(options.mode === "strict" ? Infinity : 1, bytes, options), ([first]) => first);
}

/** Every image in `bytes`: at least one. As with `decode`, `data` may be a view of `bytes`. */
export function decodeAll(
  bytes: Uint8Array | ArrayBuffer,
  options: DecodeOptions = {},
): Effect.Effect<DecodedImage[], DecodeError> {
  return decodeUpTo(Infinity, bytes, options);
}

/** The header of the first image. The raster need not be there, though an ambiguous header is settled by it. */
export function decodeHeader(
  bytes: Uint8Array | ArrayBuffer,
  options: DecodeOptions = {},
): Effect.Effect<DecodedHeader, DecodeError> {
  return Effect.gen(function* () {
    const events = decodeEvents(inputBytes(bytes), { ...checkedOptions(options), holds: "header" });
    while (true) {
      const event = yield* events;
      if (event?._tag === "Header") return event.header;
    }
  });
}

/**
 * `decode` for callers without Effect: gives the image, or throws a `DecodeError`.
 *
 * @example
 * ```ts
 * import { decodeSync, SampleOutOfRange } from "@pixmap/ppm";
 * import assert from "node:assert/strict";
 *
 * const bytes = new TextEncoder().encode("P3 1 1 255 10 20 300\n");
 * assert.throws(() => decodeSync(bytes), SampleOutOfRange);
 * assert.deepEqual([...decodeSync(bytes, { mode: "repair" }).data], [10, 20, 255]);
 * ```
 */
export function decodeSync(bytes: Uint8Array | ArrayBuffer, options: DecodeOptions = {}): DecodedImage {
  return Effect.runSync(decode(bytes, options));
}

/** `decodeAll` for callers without Effect. */
export function decodeAllSync(bytes: Uint8Array | ArrayBuffer, options: DecodeOptions = {}): DecodedImage[] {
  return Effect.runSync(decodeAll(bytes, options));
}

/** `decodeHeader` for callers without Effect. */
export function decodeHeaderSync(bytes: Uint8Array | ArrayBuffer, options: DecodeOptions = {}): DecodedHeader {
  return Effect.runSync(decodeHeader(bytes, options));
}

function decodeUpTo(
  images: number,
  input: Uint8Array | ArrayBuffer,
  options: DecodeOptions,
): Effect.Effect<DecodedImage[], DecodeError> {
  return Effect.suspend(() => {
    const bytes = inputBytes(input);
    return assembleAll(decodeEvents(bytes, { ...checkedOptions(options), holds: "image", images }), bytes);
  });
}
