/** Decoding PNG, whole or as it arrives. */

import * as Effect from "effect/Effect";
import type * as Stream from "effect/Stream";
import { throughStream } from "../bytes/effect_stream.ts";
import { checkedOptions, inputBytes, inputChunks } from "../errors/arguments.ts";
import type { LimitExceeded } from "../errors/errors.ts";
import type { Warning } from "../errors/warnings.ts";
import { assembleAll } from "../image/assemble.ts";
import type { Image } from "../image/image.ts";
import { type RowEvent, withOwnSamples } from "../image/rows.ts";
import { zlibFor } from "../zlib/current.ts";
import type { PngHeader } from "./colors.ts";
import { decodePngEvents, type PngOptions } from "./decoder.ts";
import type { BadPng } from "./errors.ts";

/** An image as read from a PNG. */
export interface PngImage extends Image {
  /** The lines of its `Comment` texts. */
  readonly comments: readonly string[];
  /** The warnings about the image, such as a damaged optional chunk or data after the end. */
  readonly warnings: readonly Warning[];
}

/**
 * Reads a PNG of any colour type and depth. Gray stays gray and 16 bits stay 16, a palette is looked up, and
 * transparency of any kind becomes an alpha channel. Samples get no gamma change.
 */
export function decodePng(
  bytes: Uint8Array | ArrayBuffer,
  options: PngOptions = {},
): Effect.Effect<PngImage, BadPng | LimitExceeded> {
  return Effect.suspend(() =>
    Effect.map(
      assembleAll(decodePngEvents(inputBytes(bytes), checkedOptions(options), zlibFor(options.mode))),
      ([image]) => image,
    )
  );
}

/** `decodePng` without Effect. It returns the image, or throws `BadPng` or `LimitExceeded`. */
export function decodePngSync(bytes: Uint8Array | ArrayBuffer, options: PngOptions = {}): PngImage {
  return Effect.runSync(decodePng(bytes, options));
}

/**
 * Reads a stream of bytes as events. Each PNG gives a header and then batches of rows, with any warnings among them.
 * Memory does not grow with the height, unless the image is interlaced. Each batch has its own copy of the samples.
 */
export function decodePngRows<E, R>(
  chunks: Stream.Stream<Uint8Array, E, R>,
  options: PngOptions = {},
): Stream.Stream<RowEvent<PngHeader>, BadPng | LimitExceeded | E, R> {
  return throughStream(
    chunks,
    (source) =>
      Effect.map(
        decodePngEvents(inputChunks(source), options, zlibFor(options.mode)),
        (event) => event && withOwnSamples(event),
      ),
  );
}
