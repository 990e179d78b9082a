import * as Effect from "effect/Effect";
import type { DecodeError } from "../errors/errors.ts";
import { decodePfmEvents } from "../pfm/decoder.ts";
import { decodePngEvents } from "../png/decoder.ts";
import type { BadPng } from "../png/errors.ts";
import { zlibFor } from "../zlib/current.ts";
import { portableZlib } from "../zlib/portable.ts";
import { PFM, PNG } from "./inputs.ts";
import type { Codecs } from "./read.ts";

/**
 * `CODECS` for `decodeAny`: these never wait, so `runSync` can use them, and a bundle gets no JPEG or GIF code.
 * The runtime's own inflater waits unless it has all of its input.
 * `wholePng` is the input, if that is a PNG in memory, which that faster inflater can then take.
 */
export function loadedCodecs(wholePng?: Uint8Array): Codecs<DecodeError | BadPng> {
  return {
    zlib: (mode) => Effect.sync(() => ({ ...zlibFor(mode), inflate: portableZlib.inflate })),
    formats: [
      { ...PFM, load: () => Effect.succeed(decodePfmEvents) },
      {
        ...PNG,
        load: Effect.map((zlib) => (chunks, options) => decodePngEvents(wholePng ?? chunks, options, zlib)),
      },
    ],
  };
}
