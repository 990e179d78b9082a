/** Decoding bytes that are all in memory. */

import * as Effect from "effect/Effect";
import { inputBytes } from "../../errors/arguments.ts";
import type { DecodeError } from "../../errors/errors.ts";
import { assembleAll } from "../../image/assemble.ts";
import type { DecodedHeader, DecodedImage } from "../../image/image.ts";
import { type DecodeOptions, userEvents } from "./user_events.ts";

/**
 * Reads the first image in `bytes`. Only strict mode also checks the images after it.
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
  return Effect.map(decodeUpTo(options?.mode === "strict" ? Infinity : 1, bytes, options), ([first]) => first);
}

/** Reads every image in `bytes`. There is always at least one. */
export function decodeAll(
  bytes: Uint8Array | ArrayBuffer,
  options: DecodeOptions = {},
): Effect.Effect<DecodedImage[], DecodeError> {
  return decodeUpTo(Infinity, bytes, options);
}

/**
 * Reads the header of the first image. The pixels may be missing; they are used only if the header can be read in more
 * than one way.
 */
export function decodeHeader(
  bytes: Uint8Array | ArrayBuffer,
  options: DecodeOptions = {},
): Effect.Effect<DecodedHeader, DecodeError> {
  return Effect.gen(function* () {
    const events = userEvents(inputBytes(bytes), options, { holds: "header" });
    while (true) {
      const event = yield* events;
      if (event?._tag === "Header") return event.header;
    }
  });
}

/**
 * `decode` without Effect. It returns the image, or throws a `DecodeError`.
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

/** `decodeAll` without Effect. It returns the result, or throws the error. */
export function decodeAllSync(bytes: Uint8Array | ArrayBuffer, options: DecodeOptions = {}): DecodedImage[] {
  return Effect.runSync(decodeAll(bytes, options));
}

/** `decodeHeader` without Effect. It returns the result, or throws the error. */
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
    return assembleAll(userEvents(bytes, options, { holds: "image", images }), bytes.length);
  });
}
