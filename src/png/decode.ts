import * as Effect from "effect/Effect";
import { asBytes } from "../bytes/bytes.ts";
import type { Source } from "../bytes/source.ts";
import type { LimitExceeded } from "../errors/errors.ts";
import type { Warning } from "../errors/warnings.ts";
import type { Image } from "../image/image.ts";
import { type Limits, resolveLimits } from "../image/limits.ts";
import { feed, Input } from "../parser/input.ts";
import type { BadPng } from "./errors.ts";
import { decodePixels } from "./pixels.ts";
import { atSignature, placeAt, readPngFile } from "./structure.ts";

/** An image as read from a PNG. */
export interface PngImage extends Image {
  /** The lines of its `Comment` texts. */
  readonly comments: readonly string[];
  /** What was left unread: the frames of an animation, or data after the end. */
  readonly warnings: readonly Warning[];
}

/** Options of `decodePng`. */
export interface PngOptions {
  /** Bounds on memory, checked before anything is inflated. A PNG counts at its size as RGBA. */
  readonly limits?: Limits;
}

/**
 * Reads a PNG of any colour type and depth. Gray stays gray and 16 bits stay 16, a palette is looked up, and
 * transparency of any kind becomes an alpha channel. Samples get no gamma change.
 */
export function decodePng(
  bytes: Uint8Array | ArrayBuffer,
  options: PngOptions = {},
): Effect.Effect<PngImage, BadPng | LimitExceeded> {
  return Effect.suspend(() => {
    const input = new Input(asBytes(bytes));
    return Effect.map(readImage(input, resolveLimits(options.limits)), (image) => {
      return input.available > 0 ? { ...image, warnings: [...image.warnings, trailingData(input)] } : image;
    });
  });
}

/** The PNGs in a source, one after the other, as `ffmpeg -f image2pipe` writes them. */
export function decodePngs<E>(
  chunks: Source<Uint8Array, E>,
  options: PngOptions & { readonly images?: number; readonly onWarning: (warning: Warning) => void },
): Source<PngImage, BadPng | LimitExceeded | E> {
  const { input, run } = feed(chunks);
  input.locator.leaveText();
  return run(Effect.gen(function* () {
    if (input.item === options.images) return undefined;
    if (input.item > 0 && !(yield* atSignature(input))) {
      if (input.available > 0) options.onWarning({ ...trailingData(input), imageIndex: input.item - 1 });
      return undefined;
    }
    const image = yield* readImage(input, resolveLimits(options.limits));
    image.warnings.forEach((warning) => options.onWarning(warning));
    input.item++;
    return image;
  }));
}

const readImage = Effect.fnUntraced(function* (input: Input, limits: Required<Limits>) {
  const file = yield* readPngFile(input, limits);
  const animated: Warning = {
    _tag: "AnimatedPng",
    ...file.dataPlace,
    message: "the PNG is animated, and only its still image was read",
    help: "for every frame, use ffmpeg -i FILE -f image2pipe -c:v ppm -",
    count: 1,
  };
  return { ...(yield* decodePixels(file)), warnings: file.chunks.has("acTL") ? [animated] : [] };
});

function trailingData(input: Input): Warning {
  return {
    _tag: "TrailingData",
    ...placeAt(input),
    message: "data follows the end of the PNG and was not read",
    help: "check whether something was appended to the file",
    count: 1,
  };
}
