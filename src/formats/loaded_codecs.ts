import * as Effect from "effect/Effect";
import type { DecodeError } from "../errors/errors.ts";
import { decodePfmEvents } from "./pfm/decoder.ts";
import { decodePngEvents } from "./png/decoder.ts";
import type { BadPng } from "./png/errors.ts";
import { zlibFor } from "./zlib/current.ts";
import { portableZlib } from "./zlib/portable.ts";
import { PFM, PNG } from "./inputs.ts";
import type { Codecs } from "./read.ts";

/**
 * The formats of `decodeAny`. They never wait, so `runSync` can use them: the runtime's own inflater waits unless it has
 * all of its input.
 */
export const LOADED_CODECS: Codecs<DecodeError | BadPng> = {
  zlib: (mode) => Effect.sync(() => ({ ...zlibFor(mode), inflate: portableZlib.inflate })),
  formats: [
    { ...PFM, load: () => Effect.succeed(decodePfmEvents) },
    {
      ...PNG,
      load: (zlib) => Effect.map(zlib, (loaded) => (bytes, options) => decodePngEvents(bytes, options, loaded)),
    },
  ],
};
