import * as Effect from "effect/Effect";
import * as Result from "effect/Result";
import type { EncodeError } from "../../errors/errors.ts";
import { checkFloats } from "../../image/float_image.ts";
import { invalid } from "../../image/invariants.ts";
import { pfmBytes, type PfmInput } from "./writer.ts";

/** Writes gray or colour floats as the bytes of a little-endian PFM. The samples are written as they are. */
export function encodePfm(floats: PfmInput): Effect.Effect<Uint8Array<ArrayBuffer>, EncodeError> {
  return Effect.suspend(() => Effect.fromResult(encoded(floats)));
}

/** `encodePfm` without Effect. It returns the bytes, or throws an `EncodeError`. */
export function encodePfmSync(floats: PfmInput): Uint8Array<ArrayBuffer> {
  return Result.getOrThrow(encoded(floats));
}

function encoded(floats: PfmInput): Result.Result<Uint8Array<ArrayBuffer>, EncodeError> {
  return Result.flatMap(
    checkFloats(floats),
    () =>
      "maxval" in floats
        ? invalid("the image has a maxval, so its samples are integers; convert it with toFloats")
        : pfmBytes(floats),
  );
}
