import * as Effect from "effect/Effect";
import type { Codecs } from "../../any_format/read.ts";
import { zlib } from "../host/zlib.ts";

/** Each is loaded only for a file that needs it, because on a small file loading takes most of the time. */
export const LAZY_CODECS: Codecs = {
  zlib: (mode) =>
    mode === "repair"
      ? Effect.promise(async () => (await import("../../zlib/current.ts")).zlibFor(mode))
      : Effect.sync(zlib),
  png: Effect.promise(async () => (await import("../../png/decoder.ts")).decodePngEvents),
  pfm: Effect.promise(async () => (await import("../../pfm/decoder.ts")).decodePfmEvents),
};
