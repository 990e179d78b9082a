import type * as Effect from "effect/Effect";
import * as Result from "effect/Result";
import { checkedOptions } from "../../errors/arguments.ts";
import type { EncodeError } from "../../errors/errors.ts";
import { encodeFile, encodeFileNow } from "../../image/encode_file.ts";
import type { FloatImage } from "../../image/float_image.ts";
import type { ImageInput } from "../../image/image.ts";
import { withIntegers } from "../../transform/floats.ts";
import { type JpegEncodeOptions, jpegWriter } from "./writer.ts";

/** Writes a gray or colour image as a JPEG. Any maxval is scaled to 8 bits. Remove alpha first, with `toRgb`. */
export function encodeJpeg(
  image: ImageInput | FloatImage,
  options: JpegEncodeOptions = {},
): Effect.Effect<Uint8Array<ArrayBuffer>, EncodeError> {
  return encodeFile(() => withIntegers([image]), () => jpegWriter(checkedOptions(options)));
}

/** `encodeJpeg` without Effect. It returns the bytes, or throws an `EncodeError`. */
export function encodeJpegSync(
  image: ImageInput | FloatImage,
  options: JpegEncodeOptions = {},
): Uint8Array<ArrayBuffer> {
  return Result.getOrThrow(encodeFileNow(withIntegers([image]), jpegWriter(checkedOptions(options))));
}
