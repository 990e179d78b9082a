/** Decoding PNG, whole or as it arrives. */

import * as Effect from "effect/Effect";
import type { Source } from "../../bytes/source.ts";
import { checkedOptions, inputBytes, inputChunks } from "../../errors/arguments.ts";
import type { LimitExceeded } from "../../errors/errors.ts";
import type { Warning } from "../../errors/warnings.ts";
import { assembleAll } from "../../image/assemble.ts";
import type { Image } from "../../image/image.ts";
import { type RowEvent, withOwnSamples } from "../../image/rows.ts";
import { type StreamFunction, streamFunction } from "../../image/stream_function.ts";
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
 * transparency of any kind becomes an alpha channel. It is turned as its eXIf chunk says, and colours with other
 * primaries become sRGB.
 */
export function decodePng(
  bytes: Uint8Array | ArrayBuffer,
  options: PngOptions = {},
): Effect.Effect<PngImage, BadPng | LimitExceeded> {
  return Effect.suspend(() => {
    const input = inputBytes(bytes);
    const { mode, limits, significantBits, profile } = checkedOptions(options);
    const reading = { mode, limits, significantBits, profile, holds: "image", takesOne: true } as const;
    return Effect.map(assembleAll(decodePngEvents(input, reading, zlibFor(mode))), ([image]) => image);
  });
}

/** `decodePng` without Effect. It returns the image, or throws `BadPng` or `LimitExceeded`. */
export function decodePngSync(bytes: Uint8Array | ArrayBuffer, options: PngOptions = {}): PngImage {
  return Effect.runSync(decodePng(bytes, options));
}

/**
 * Reads a stream of bytes as events. Each PNG gives a header and then batches of rows, with any warnings among them.
 * Memory does not grow with the height, unless the image is interlaced or turned. Each batch has its own copy of the samples.
 */
export const decodePngRows: StreamFunction<Uint8Array, RowEvent<PngHeader>, BadPng | LimitExceeded, PngOptions> =
  /* @__PURE__ */ streamFunction(<E>(chunks: Source<Uint8Array, E>, options: PngOptions = {}) => {
    const { mode, limits, significantBits, profile } = options;
    const events = decodePngEvents(inputChunks(chunks), { mode, limits, significantBits, profile }, zlibFor(mode));
    return Effect.map(events, (event) => event && withOwnSamples(event));
  });
