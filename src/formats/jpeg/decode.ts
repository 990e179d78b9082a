import * as Effect from "effect/Effect";
import { inputBytes } from "../../errors/arguments.ts";
import type { LimitExceeded } from "../../errors/errors.ts";
import type { Warning } from "../../errors/warnings.ts";
import { assembleAll } from "../../image/assemble.ts";
import { limits, onWarning } from "../../image/call_options.ts";
import type { Image } from "../../image/image.ts";
import { listenTo } from "../../image/notes.ts";
import { checkOptions } from "../../options/check.ts";
import type { InputOptions } from "../code.ts";
import { firstImageOnly } from "../first_image.ts";
import { mode, profile } from "../read_options.ts";
import { decodeJpegEvents } from "./decoder.ts";
import type { BadJpeg } from "./errors.ts";

/** Options of `decodeJpeg`. `repair` keeps what can be read of a damaged file. */
export type JpegOptions = Pick<InputOptions, "mode" | "profile" | "limits" | "onWarning">;

/** An image as read from a JPEG. It is gray or RGB, with maxval 255. */
export interface JpegImage extends Image {
  /** The warnings about the image. */
  readonly warnings: readonly Warning[];
}

/**
 * Reads a JPEG, and turns it as its EXIF orientation says. Gray stays gray, CMYK becomes RGB, and colours such as those of
 * Display P3 become sRGB.
 */
export function decodeJpeg(
  bytes: Uint8Array | ArrayBuffer,
  options: JpegOptions = {},
): Effect.Effect<JpegImage, BadJpeg | LimitExceeded> {
  return Effect.suspend(() => {
    checkOptions(options, { mode, profile, limits, onWarning });
    const events = firstImageOnly(decodeJpegEvents(inputBytes(bytes), options), "JPEG");
    return Effect.map(assembleAll(listenTo(events, options)), ([image]) => image);
  });
}

/** `decodeJpeg` without Effect. It returns the image, or throws `BadJpeg` or `LimitExceeded`. */
export function decodeJpegSync(bytes: Uint8Array | ArrayBuffer, options: JpegOptions = {}): JpegImage {
  return Effect.runSync(decodeJpeg(bytes, options));
}
