/** The readers and writers for the command. It loads each when a file needs it. */

import * as Effect from "effect/Effect";
import type { Code, MakeWriter, Readers } from "../../formats/code.ts";
import type { Family } from "../../formats/formats.ts";
import { readNetpbm } from "../../formats/netpbm/reader.ts";
import { nativeZlibFor } from "../../formats/zlib/native.ts";
import { netpbmWriter } from "../../netpbm/writer.ts";
import { type RecoveryFor, recoveryWith } from "../../repair/recovery.ts";
import type { RecoverySettings } from "../../repair/settings.ts";
import { compressor } from "../host/zlib.ts";
import { loadedOnce } from "./loaded_once.ts";

const READERS: Readers = {
  netpbm: Effect.succeed(readNetpbm),
  png: loadedOnce(async () => (await import("../../formats/png/decoder.ts")).readPng),
  jpeg: loadedOnce(async () => (await import("../../formats/jpeg/decoder.ts")).decodeSupposedJpeg),
  gif: loadedOnce(async () => (await import("../../formats/gif/decoder.ts")).decodeGifEvents),
  pfm: loadedOnce(async () => (await import("../../formats/pfm/decoder.ts")).decodePfmEvents),
  npy: loadedOnce(async () => (await import("../../formats/npy/decoder.ts")).decodeNpyEvents),
  raw: loadedOnce(async () => (await import("../../formats/raw/decoder.ts")).readRaw),
  unknown: loadedOnce(async () => (await import("../../formats/raw/suggestion.ts")).readUnknown),
};

export const WRITERS: { readonly [Name in Family]: Effect.Effect<MakeWriter> } = {
  netpbm: Effect.succeed(netpbmWriter),
  png: loadedOnce(() => import("../../formats/png/writer.ts").then(({ pngWriter }) => () => pngWriter(compressor()))),
  jpeg: loadedOnce(async () => (await import("../../formats/jpeg/writer.ts")).jpegWriter),
  gif: loadedOnce(async () => (await import("../../formats/gif/writer.ts")).gifWriter),
  pfm: loadedOnce(async () => (await import("../../formats/pfm/writer.ts")).pfmWriter),
  npy: loadedOnce(async () => (await import("../../formats/npy/writer.ts")).npyWriter),
  raw: loadedOnce(async () => (await import("../../formats/raw/writer.ts")).rawWriter),
  csv: loadedOnce(async () => (await import("../../formats/table/writer.ts")).csvWriter),
};

const portableZlib = loadedOnce(async () => (await import("../../formats/zlib/portable.ts")).portableZlib);
const handleFaults = loadedOnce(async () => (await import("../../repair/recovery/handle_faults.ts")).handleFaults);

export function recoveryOnDemand(settings?: RecoverySettings): RecoveryFor {
  return recoveryWith(handleFaults, settings);
}

export const CODE: Code = {
  readers: READERS,
  zlib: (mode) =>
    Effect.suspend(() => {
      const native = nativeZlibFor(mode);
      return native ? Effect.succeed(native) : portableZlib;
    }),
  recovery: recoveryOnDemand(),
};
