import * as Effect from "effect/Effect";
import { checkedOptions, inputBytes } from "../../errors/arguments.ts";
import { decodePfmImages, type PfmError, type PfmImage, type PfmOptions } from "./decoder.ts";

/** Reads the first image of a PFM: colour or gray, in either byte order. The samples are as stored, top row first. */
export function decodePfm(
  bytes: Uint8Array | ArrayBuffer,
  options: PfmOptions = {},
): Effect.Effect<PfmImage, PfmError> {
  return Effect.flatMap(
    Effect.suspend(() => decodePfmImages(inputBytes(bytes), checkedOptions(options))),
    (first) => first ? Effect.succeed(first) : Effect.die("the decoder gave neither an image nor an error"),
  );
}

/** `decodePfm` without Effect. It returns the image, or throws a `PfmError`. */
export function decodePfmSync(bytes: Uint8Array | ArrayBuffer, options: PfmOptions = {}): PfmImage {
  return Effect.runSync(decodePfm(bytes, options));
}
