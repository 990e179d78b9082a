/**
 * The readers and writers for the library and the viewer. They are all loaded, because a `Sync` function cannot wait for a
 * module. They are two lists, so that a bundle which only reads has no writer.
 */

import * as Effect from "effect/Effect";
import { netpbmWriter } from "../netpbm/writer.ts";
import { bundledRecovery } from "../repair/bundled_recovery.ts";
import type { Code, MakeWriter, Readers } from "./code.ts";
import type { Family } from "./formats.ts";
import { decodeGifEvents } from "./gif/decoder.ts";
import { gifWriter } from "./gif/writer.ts";
import { decodeSupposedJpeg } from "./jpeg/decoder.ts";
import { jpegWriter } from "./jpeg/writer.ts";
import { readNetpbm } from "./netpbm/reader.ts";
import { decodeNpyEvents } from "./npy/decoder.ts";
import { npyWriter } from "./npy/writer.ts";
import { decodePfmEvents } from "./pfm/decoder.ts";
import { pfmWriter } from "./pfm/writer.ts";
import { readPng } from "./png/decoder.ts";
import { pngWriter } from "./png/writer.ts";
import { readRaw } from "./raw/decoder.ts";
import { readUnknown } from "./raw/suggestion.ts";
import { rawWriter } from "./raw/writer.ts";
import { csvWriter } from "./table/writer.ts";
import { compressor, zlibFor } from "./zlib/current.ts";
import { portableZlib } from "./zlib/portable.ts";

const READERS: Readers = {
  netpbm: /* @__PURE__ */ Effect.succeed(readNetpbm),
  png: /* @__PURE__ */ Effect.succeed(readPng),
  jpeg: /* @__PURE__ */ Effect.succeed(decodeSupposedJpeg),
  gif: /* @__PURE__ */ Effect.succeed(decodeGifEvents),
  pfm: /* @__PURE__ */ Effect.succeed(decodePfmEvents),
  npy: /* @__PURE__ */ Effect.succeed(decodeNpyEvents),
  raw: /* @__PURE__ */ Effect.succeed(readRaw),
  unknown: /* @__PURE__ */ Effect.succeed(readUnknown),
};

export const WRITERS: { readonly [Name in Family]: MakeWriter } = {
  netpbm: netpbmWriter,
  png: () => pngWriter(compressor()),
  jpeg: jpegWriter,
  gif: gifWriter,
  pfm: pfmWriter,
  npy: npyWriter,
  raw: rawWriter,
  csv: csvWriter,
};

/** For input that comes in chunks. The runtime's own inflater waits, but it is several times as fast. */
export const STREAMING_CODE: Code = {
  readers: READERS,
  zlib: (mode) => Effect.sync(() => zlibFor(mode)),
  recovery: /* @__PURE__ */ bundledRecovery(),
};

/** It never waits, so `runSync` can use it. */
export const SYNC_CODE: Code = {
  readers: READERS,
  zlib: (mode) => Effect.sync(() => ({ ...zlibFor(mode), inflate: portableZlib.inflate })),
  recovery: /* @__PURE__ */ bundledRecovery(),
};
