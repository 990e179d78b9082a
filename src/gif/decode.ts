import * as Effect from "effect/Effect";
import { checkedOptions, inputBytes } from "../errors/arguments.ts";
import type { LimitExceeded } from "../errors/errors.ts";
import type { Warning } from "../errors/warnings.ts";
import { assembleAll } from "../image/assemble.ts";
import { type Image, imageBytes } from "../image/image.ts";
import { limitExceeded, resolveLimits } from "../image/limits.ts";
import { decodeGifEvents, type GifOptions } from "./decoder.ts";
import type { BadGif } from "./errors.ts";

/** A frame of a GIF as a browser shows it, at full size. It is RGB, with alpha if a pixel is transparent. */
export interface GifImage extends Image {
  /** How long it is shown, in milliseconds. */
  readonly delay: number;
  /** The warnings about the frame. */
  readonly warnings: readonly Warning[];
}

/** Reads every frame of a GIF. There is always at least one. Together they may take `limits.image` bytes. */
export function decodeGif(
  bytes: Uint8Array | ArrayBuffer,
  options: GifOptions = {},
): Effect.Effect<GifImage[], BadGif | LimitExceeded> {
  return Effect.suspend(() => {
    const limits = resolveLimits(checkedOptions(options).limits);
    let frames = 0;
    let held = 0;
    // A frame of a few bytes can stand for a whole picture.
    return assembleAll(Effect.tap(decodeGifEvents(inputBytes(bytes), options), (event) => {
      if (event?._tag !== "Header") return Effect.void;
      frames++;
      held += imageBytes(event.header);
      if (held <= limits.image) return Effect.void;
      return limitExceeded(limits, "image", { offset: 0, imageIndex: frames - 1 }, `holding ${frames} frames`, held);
    }));
  });
}

/** `decodeGif` without Effect. It returns the frames, or throws `BadGif` or `LimitExceeded`. */
export function decodeGifSync(bytes: Uint8Array | ArrayBuffer, options: GifOptions = {}): GifImage[] {
  return Effect.runSync(decodeGif(bytes, options));
}
