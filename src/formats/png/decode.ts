/** Decoding PNG, whole or as it arrives. */

import * as Effect from "effect/Effect";
import type { Source } from "../../bytes/source.ts";
import { inputBytes, inputChunks } from "../../errors/arguments.ts";
import type { LimitExceeded } from "../../errors/errors.ts";
import type { Warning } from "../../errors/warnings.ts";
import { assembleAll } from "../../image/assemble.ts";
import { limits, onWarning } from "../../image/call_options.ts";
import type { Image } from "../../image/image.ts";
import { listenTo } from "../../image/notes.ts";
import { type RowEvent, withOwnSamples } from "../../image/rows.ts";
import { type StreamFunction, streamFunction } from "../../image/stream_function.ts";
import { checkOptions } from "../../options/check.ts";
import type { InputOptions } from "../code.ts";
import { firstImageOnly } from "../first_image.ts";
import { mode, profile, significantBits } from "../read_options.ts";
import { zlibFor } from "../zlib/current.ts";
import type { PngHeader } from "./colors.ts";
import { decodePngEvents } from "./decoder.ts";
import type { BadPng } from "./errors.ts";

/** Options of everything that decodes PNG. `repair` reads past a wrong checksum, and keeps the rows of a cut file. */
export type PngOptions = Pick<InputOptions, "mode" | "significantBits" | "profile" | "limits" | "onWarning">;

function checkPngOptions(options: PngOptions): void {
  checkOptions(options, { mode, significantBits, profile, limits, onWarning });
}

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
    checkPngOptions(options);
    const events = decodePngEvents(inputBytes(bytes), { ...options, holds: "image" }, zlibFor(options.mode));
    return Effect.map(assembleAll(listenTo(firstImageOnly(events, "PNG"), options)), ([image]) => image);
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
    checkPngOptions(options);
    const events = listenTo(decodePngEvents(inputChunks(chunks), options, zlibFor(options.mode)), options);
    return Effect.map(events, (event) => event && withOwnSamples(event));
  });
