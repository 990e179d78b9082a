import * as Effect from "effect/Effect";
import { decodePfmEvents } from "../pfm/decoder.ts";
import { decodePngEvents } from "../png/decoder.ts";
import { zlibFor } from "../zlib/current.ts";
import type { Codecs } from "./read.ts";

/** Every codec, already loaded, so that reading never has to wait. */
export function loadedCodecs(): Codecs {
  return {
    zlib: (mode) => Effect.sync(() => zlibFor(mode)),
    png: Effect.succeed(decodePngEvents),
    pfm: Effect.succeed(decodePfmEvents),
  };
}
