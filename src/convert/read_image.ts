/** From the bytes of any format to images. */

import * as Effect from "effect/Effect";
import { drain } from "../bytes/source.ts";
import { inputBytes } from "../errors/arguments.ts";
import type { Warning } from "../errors/warnings.ts";
import { limitedTogether, RowGatherer } from "../image/assemble.ts";
import { type FloatImage, imageOf } from "../image/float_image.ts";
import type { Image, Labels } from "../image/image.ts";
import { resolveLimits } from "../image/limits.ts";
import { checkCall } from "./check_options.ts";
import type { ConvertError } from "./errors.ts";
import { openInput } from "./input.ts";
import type { ReadImageOptions } from "./options.ts";
import { changedEvents } from "./pipeline.ts";
import { warningsFor } from "./warnings.ts";

/** What is known about the reading of an image. */
interface Origin {
  /** The format of the input. Later releases may add more. */
  readonly format: "netpbm" | "png" | "jpeg" | "gif" | "pfm" | "npy" | "raw" | (string & Record<never, never>);
  /** The warnings about the image. */
  readonly warnings: readonly Warning[];
}

/** An image from `readImage`. It has integers and a `maxval`, unless it has floats, as from a PFM. */
export type LoadedImage = (Image | (FloatImage & { readonly maxval?: undefined })) & Labels & Origin;

/**
 * Reads one image of a file in any format, and runs the steps on it. It is the first, unless `frame` names another. No
 * later one is decoded.
 *
 * @example
 * ```ts
 * import { readImage } from "@pixmap/ppm/convert";
 * import * as Effect from "effect/Effect";
 * import assert from "node:assert/strict";
 *
 * const image = Effect.runSync(readImage(new TextEncoder().encode("P2 2 1 9 3 4\n"), { rotate: 90 }));
 * assert.deepEqual([image.format, image.width, image.height], ["netpbm", 1, 2]);
 * ```
 */
export function readImage(
  bytes: Uint8Array | ArrayBuffer,
  options: ReadImageOptions = {},
): Effect.Effect<LoadedImage, ConvertError> {
  return Effect.map(read(bytes, options, 0), ([image]) => image);
}

/** `readImage` without Effect. It returns the image, or throws a `ConvertError`. */
export function readImageSync(bytes: Uint8Array | ArrayBuffer, options: ReadImageOptions = {}): LoadedImage {
  return Effect.runSync(readImage(bytes, options));
}

/** Reads every image of a file, and runs the steps on each. There is at least one. Together they may take `limits.image`. */
export function readImages(
  bytes: Uint8Array | ArrayBuffer,
  options: ReadImageOptions = {},
): Effect.Effect<LoadedImage[], ConvertError> {
  return read(bytes, options, undefined);
}

/** `readImages` without Effect. It returns the images, or throws a `ConvertError`. */
export function readImagesSync(bytes: Uint8Array | ArrayBuffer, options: ReadImageOptions = {}): LoadedImage[] {
  return Effect.runSync(readImages(bytes, options));
}

const read = /* @__PURE__ */ Effect.fnUntraced(function* (
  bytes: Uint8Array | ArrayBuffer,
  given: ReadImageOptions,
  defaultFrame: number | undefined,
): Effect.fn.Return<LoadedImage[], ConvertError> {
  const input = inputBytes(bytes);
  checkCall(given, "readImage");
  const options = { ...given, frame: given.frame ?? defaultFrame };
  const warnings: Warning[][] = [];
  const warn = warningsFor(options, (warning) => (warnings[warning.imageIndex] ??= []).push(warning));
  const { format, events } = yield* openInput(input, options, warn);
  const changed = changedEvents(events, options, { channels: "any", samples: "any" }, warn);

  const gatherer = new RowGatherer(input.length);
  const images: (Image | FloatImage)[] = [];
  yield* drain(limitedTogether(changed, resolveLimits(options.limits)), (event) => {
    if (event._tag !== "Rows") return Effect.void;
    const data = gatherer.add(event);
    if (data) images.push(imageOf({ ...event.header, data }));
    return Effect.void;
  });
  const first = options.frame ?? 0;
  return images.map((image, index) => ({ ...image, format: format.family, warnings: warnings[first + index] ?? [] }));
});
