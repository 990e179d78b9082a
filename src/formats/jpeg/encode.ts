import type * as Effect from "effect/Effect";
import * as Result from "effect/Result";
import type { EncodeError } from "../../errors/errors.ts";
import { onWarning } from "../../image/call_options.ts";
import { encodeFile, encodeFileNow } from "../../image/encode_file.ts";
import type { FileWriter } from "../../image/encoder.ts";
import type { FloatImage } from "../../image/float_image.ts";
import type { ImageInput } from "../../image/image.ts";
import { checkOptions } from "../../options/check.ts";
import { withIntegers } from "../../transform/floats.ts";
import type { EncoderOptions } from "../code.ts";
import { quality } from "../write_options.ts";
import { jpegWriter } from "./writer.ts";

/** Options of `encodeJpeg`. */
export type JpegEncodeOptions = EncoderOptions<"quality">;

/** Writes a gray or colour image as a JPEG. Any maxval is scaled to 8 bits. Remove alpha first, with `toRgb`. */
export function encodeJpeg(
  image: ImageInput | FloatImage,
  options: JpegEncodeOptions = {},
): Effect.Effect<Uint8Array<ArrayBuffer>, EncodeError> {
  return encodeFile(() => withIntegers([image], options), () => userWriter(options));
}

/** `encodeJpeg` without Effect. It returns the bytes, or throws an `EncodeError`. */
export function encodeJpegSync(
  image: ImageInput | FloatImage,
  options: JpegEncodeOptions = {},
): Uint8Array<ArrayBuffer> {
  return Result.getOrThrow(encodeFileNow(withIntegers([image], options), userWriter(options)));
}

function userWriter(options: JpegEncodeOptions): FileWriter {
  checkOptions(options, { quality, onWarning });
  return jpegWriter(options);
}
