import * as Effect from "effect/Effect";
import { inputBytes } from "../../errors/arguments.ts";
import { limits, onWarning } from "../../image/call_options.ts";
import { checkOptions } from "../../options/check.ts";
import type { InputOptions } from "../code.ts";
import { byteOrder, mode } from "../read_options.ts";
import { decodePfmImages, type PfmError, type PfmImage } from "./decoder.ts";

/** Options of `decodePfm`. `repair` pads a cut raster with zeros, and swaps bytes that are in the wrong order. */
export type PfmOptions = Pick<InputOptions, "mode" | "byteOrder" | "limits" | "onWarning">;

/** Reads the first image of a PFM: colour or gray, in either byte order. The samples are as stored, top row first. */
export function decodePfm(
  bytes: Uint8Array | ArrayBuffer,
  options: PfmOptions = {},
): Effect.Effect<PfmImage, PfmError> {
  return Effect.gen(function* () {
    checkOptions(options, { mode, byteOrder, limits, onWarning });
    const first = yield* decodePfmImages(inputBytes(bytes), options);
    if (!first) return yield* Effect.die("the decoder gave neither an image nor an error");
    for (const warning of first.warnings) options.onWarning?.(warning);
    return first;
  });
}

/** `decodePfm` without Effect. It returns the image, or throws a `PfmError`. */
export function decodePfmSync(bytes: Uint8Array | ArrayBuffer, options: PfmOptions = {}): PfmImage {
  return Effect.runSync(decodePfm(bytes, options));
}
