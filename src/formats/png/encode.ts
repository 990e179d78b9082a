import type * as Effect from "effect/Effect";
import * as Result from "effect/Result";
import type { Source } from "../../bytes/source.ts";
import type { EncodeError } from "../../errors/errors.ts";
import { onWarning } from "../../image/call_options.ts";
import { encodeFile, encodeFileNow } from "../../image/encode_file.ts";
import { encodeEvents, type FileWriter } from "../../image/encoder.ts";
import type { FloatImage } from "../../image/float_image.ts";
import type { ImageInput } from "../../image/image.ts";
import type { AnyRowInput } from "../../image/rows.ts";
import { type StreamFunction, streamFunction } from "../../image/stream_function.ts";
import { checkOptions } from "../../options/check.ts";
import { withIntegers } from "../../transform/floats.ts";
import type { EncoderOptions } from "../code.ts";
import { compressor } from "../zlib/current.ts";
import { pngWriter } from "./writer.ts";

/** Options of `encodePng`. */
export type PngEncodeOptions = EncoderOptions;

/**
 * Writes a gray or colour image, with or without alpha, as the bytes of a PNG file. A bitmap takes 1 bit for each
 * pixel. Any other maxval is scaled with rounding to 8 bits, or above 255 to 16. Samples get no gamma change, and
 * comments are kept. Floats from 0 to 1 become 0 to 255, and others are clamped with a warning.
 */
export function encodePng(
  image: ImageInput | FloatImage,
  options: PngEncodeOptions = {},
): Effect.Effect<Uint8Array<ArrayBuffer>, EncodeError> {
  return encodeFile(() => withIntegers([image], options), () => userWriter(options));
}

/** `encodePng` without Effect. It returns the bytes, or throws an `EncodeError`. */
export function encodePngSync(image: ImageInput | FloatImage, options: PngEncodeOptions = {}): Uint8Array<ArrayBuffer> {
  return Result.getOrThrow(encodeFileNow(withIntegers([image], options), userWriter(options)));
}

/** `encodePng` in constant memory: takes one header and its rows, as `decodeRows` emits them. */
export const encodePngRows: StreamFunction<AnyRowInput, Uint8Array<ArrayBuffer>, EncodeError> =
  /* @__PURE__ */ streamFunction(<E>(events: Source<AnyRowInput, E>) => encodeEvents(events, pngWriter(compressor())));

function userWriter(options: PngEncodeOptions): FileWriter {
  checkOptions(options, { onWarning });
  return pngWriter(compressor());
}
