/** The decoder of every format. They are all loaded, because a `Sync` function cannot wait for a module. */

import * as Effect from "effect/Effect";
import { GIF, JPEG, NPY } from "../formats/inputs.ts";
import { LOADED_CODECS } from "../formats/loaded_codecs.ts";
import type { Codecs } from "../formats/read.ts";
import { decodeGifEvents } from "../formats/gif/decoder.ts";
import { decodeSupposedJpeg } from "../formats/jpeg/decoder.ts";
import { decodeNpyEvents } from "../formats/npy/decoder.ts";
import { zlibFor } from "../formats/zlib/current.ts";

/** They never wait. */
export const CODECS: Codecs = {
  zlib: LOADED_CODECS.zlib,
  formats: [
    ...LOADED_CODECS.formats,
    { ...JPEG, load: () => Effect.succeed(decodeSupposedJpeg) },
    { ...GIF, load: () => Effect.succeed(decodeGifEvents) },
    { ...NPY, load: () => Effect.succeed(decodeNpyEvents) },
  ],
};

/** For input that comes in chunks. The runtime's own inflater waits, but it is several times as fast. */
export const STREAMING_CODECS: Codecs = { ...CODECS, zlib: (mode) => Effect.sync(() => zlibFor(mode)) };
