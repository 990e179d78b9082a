import * as Effect from "effect/Effect";
import { checkedOptions, inputBytes } from "../../errors/arguments.ts";
import type { LimitExceeded } from "../../errors/errors.ts";
import type { Warning } from "../../errors/warnings.ts";
import { assembleAll } from "../../image/assemble.ts";
import type { Image } from "../../image/image.ts";
import { decodeJpegEvents, type JpegOptions } from "./decoder.ts";
import type { BadJpeg } from "./errors.ts";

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
    const { mode, limits, profile } = checkedOptions(options);
    const events = decodeJpegEvents(inputBytes(bytes), { mode, limits, profile, takesOne: true });
    return Effect.map(assembleAll(events), ([image]) => image);
  });
}

/** `decodeJpeg` without Effect. It returns the image, or throws `BadJpeg` or `LimitExceeded`. */
export function decodeJpegSync(bytes: Uint8Array | ArrayBuffer, options: JpegOptions = {}): JpegImage {
  return Effect.runSync(decodeJpeg(bytes, options));
}
