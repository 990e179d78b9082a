import * as Effect from "effect/Effect";
import { decodePfmEvents } from "../pfm/decoder.ts";
import { decodePngEvents } from "../png/decoder.ts";
import { zlibFor } from "../zlib/current.ts";
import { portableZlib } from "../zlib/portable.ts";
import type { Codecs } from "./read.ts";

/**
 * Codecs that never wait, so `runSync` can use them. The runtime's own inflater waits unless it has all of its input.
 * `wholePng` is the input, if that is a PNG in memory, which that faster inflater can then take.
 */
export function loadedCodecs(wholePng?: Uint8Array): Codecs {
  return {
    zlib: (mode) => Effect.sync(() => ({ ...zlibFor(mode), inflate: portableZlib.inflate })),
    png: Effect.succeed((chunks, options, zlib) => decodePngEvents(wholePng ?? chunks, options, zlib)),
    pfm: Effect.succeed(decodePfmEvents),
  };
}
