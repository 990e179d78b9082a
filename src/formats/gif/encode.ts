import type * as Effect from "effect/Effect";
import * as Result from "effect/Result";
import type { EncodeError } from "../../errors/errors.ts";
import { onWarning } from "../../image/call_options.ts";
import { encodeFile, encodeFileNow } from "../../image/encode_file.ts";
import type { FileWriter } from "../../image/encoder.ts";
import type { FloatImage } from "../../image/float_image.ts";
import type { ImageInput, Labels } from "../../image/image.ts";
import { asMany } from "../../image/invariants.ts";
import { checkOptions } from "../../options/check.ts";
import { withIntegers } from "../../transform/floats.ts";
import type { EncoderOptions } from "../code.ts";
import { fps } from "../write_options.ts";
import { gifWriter } from "./writer.ts";

/** Options of `encodeGif`. */
export type GifEncodeOptions = EncoderOptions<"fps">;

/** What `encodeGif` takes: an image, which may say how long it is shown, and how many times the GIF is played. */
export type GifInput = ImageInput & Pick<Labels, "delay" | "plays">;

type Frame = GifInput | FloatImage;

/**
 * Writes one image, or several of one size, as a GIF, which loops unless the first has `plays`. Up to 256 colours are kept exactly, and more are dithered.
 * A pixel that is less than half opaque becomes transparent. A generator is asked for one frame at a time.
 */
export function encodeGif(
  frames: Frame | Iterable<Frame>,
  options: GifEncodeOptions = {},
): Effect.Effect<Uint8Array<ArrayBuffer>, EncodeError> {
  return encodeFile(() => withIntegers(asMany(frames), options), () => userWriter(options));
}

/** `encodeGif` without Effect. It returns the bytes, or throws an `EncodeError`. */
export function encodeGifSync(
  frames: Frame | Iterable<Frame>,
  options: GifEncodeOptions = {},
): Uint8Array<ArrayBuffer> {
  return Result.getOrThrow(encodeFileNow(withIntegers(asMany(frames), options), userWriter(options)));
}

function userWriter(options: GifEncodeOptions): FileWriter {
  checkOptions(options, { fps, onWarning });
  return gifWriter(options);
}
