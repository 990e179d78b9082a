import * as Effect from "effect/Effect";
import { LAZY_FORMATS } from "../../any_format/lazy_formats.ts";
import type { Codecs } from "../../any_format/read.ts";
import { zlib } from "../host/zlib.ts";

export const LAZY_CODECS: Codecs = {
  zlib: (mode) =>
    mode === "repair"
      ? Effect.promise(async () => (await import("../../zlib/current.ts")).zlibFor(mode))
      : Effect.sync(zlib),
  formats: LAZY_FORMATS,
};
