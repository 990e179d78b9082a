import * as Effect from "effect/Effect";
import { inputBytes } from "../../errors/arguments.ts";
import type { LimitExceeded } from "../../errors/errors.ts";
import type { Warning } from "../../errors/warnings.ts";
import { assembleAll, limitedTogether } from "../../image/assemble.ts";
import { limits, onWarning } from "../../image/call_options.ts";
import type { Image } from "../../image/image.ts";
import { resolveLimits } from "../../image/limits.ts";
import { listenTo } from "../../image/notes.ts";
import { checkOptions } from "../../options/check.ts";
import type { InputOptions } from "../code.ts";
import { mode } from "../read_options.ts";
import { decodeGifEvents } from "./decoder.ts";
import type { BadGif } from "./errors.ts";

/** Options of `decodeGif`. `repair` keeps what can be read of a damaged file. */
export type GifOptions = Pick<InputOptions, "mode" | "limits" | "onWarning">;

/** A frame of a GIF as a browser shows it, at full size. It is RGB, with alpha if a pixel is transparent. */
export interface GifImage extends Image {
  /** How long it is shown, in milliseconds. */
  readonly delay: number;
  /** How many times the animation is played. It is missing if that is for ever, and in a still picture. */
  readonly plays?: number;
  /** The warnings about the frame. */
  readonly warnings: readonly Warning[];
}

/** Reads every frame of a GIF. There is always at least one. Together they may take `limits.image` bytes. */
export function decodeGif(
  bytes: Uint8Array | ArrayBuffer,
  options: GifOptions = {},
): Effect.Effect<GifImage[], BadGif | LimitExceeded> {
  return Effect.suspend(() => {
    checkOptions(options, { mode, limits, onWarning });
    const events = listenTo(decodeGifEvents(inputBytes(bytes), options), options);
    return assembleAll(limitedTogether(events, resolveLimits(options.limits)));
  });
}

/** `decodeGif` without Effect. It returns the frames, or throws `BadGif` or `LimitExceeded`. */
export function decodeGifSync(bytes: Uint8Array | ArrayBuffer, options: GifOptions = {}): GifImage[] {
  return Effect.runSync(decodeGif(bytes, options));
}
