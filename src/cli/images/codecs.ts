/** The decoder and the writer of each format, and the inflater. The command loads each when a file needs it. */

import * as Effect from "effect/Effect";
import { GIF, JPEG, NPY, PFM, PNG } from "../../any_format/inputs.ts";
import type { Codecs, ReadableFormat } from "../../any_format/read.ts";
import type { MakeWriter, WriterName } from "../../convert/output_file.ts";
import { netpbmWriter } from "../../netpbm/writer.ts";
import { nativeZlibFor } from "../../zlib/native.ts";
import { zlib } from "../host/zlib.ts";
import { loadedOnce } from "./loaded_once.ts";

const portable = loadedOnce(() => import("../../zlib/portable.ts"));
const png = loadedOnce(() => import("../../png/decoder.ts"));
const pfm = loadedOnce(() => import("../../pfm/decoder.ts"));
const jpeg = loadedOnce(() => import("../../jpeg/decoder.ts"));
const npy = loadedOnce(() => import("../../npy/decoder.ts"));
const gif = loadedOnce(() => import("../../gif/decoder.ts"));

const FORMATS: readonly ReadableFormat[] = [
  { ...PFM, load: () => Effect.map(pfm, ({ decodePfmEvents }) => decodePfmEvents) },
  {
    ...PNG,
    load: (inflater) =>
      Effect.zipWith(
        png,
        inflater,
        ({ decodePngEvents }, loaded) => (chunks, options) => decodePngEvents(chunks, options, loaded),
      ),
  },
  { ...JPEG, load: () => Effect.map(jpeg, ({ decodeSupposedJpeg }) => decodeSupposedJpeg) },
  { ...GIF, load: () => Effect.map(gif, ({ decodeGifEvents }) => decodeGifEvents) },
  { ...NPY, load: () => Effect.map(npy, ({ decodeNpyEvents }) => decodeNpyEvents) },
];

export const CODECS: Codecs = {
  zlib: (mode) =>
    Effect.suspend(() => {
      const native = nativeZlibFor(mode);
      return native ? Effect.succeed(native) : Effect.map(portable, ({ portableZlib }) => portableZlib);
    }),
  formats: FORMATS,
};

export const WRITERS: Readonly<Record<WriterName, Effect.Effect<MakeWriter>>> = {
  netpbm: Effect.succeed(netpbmWriter),
  raw: loadedOnce(() => import("../../any_format/raw/writer.ts").then(({ rawWriter }) => rawWriter)),
  png: loadedOnce(() => import("../../png/writer.ts").then(({ pngWriter }) => () => pngWriter(zlib()))),
  jpeg: loadedOnce(() => import("../../jpeg/writer.ts").then(({ jpegWriter }) => jpegWriter)),
  gif: loadedOnce(() => import("../../gif/writer.ts").then(({ gifWriter }) => gifWriter)),
  pfm: loadedOnce(() => import("../../pfm/encode.ts").then(({ pfmWriter }) => pfmWriter)),
  csv: loadedOnce(() => import("../../csv/writer.ts").then(({ csvWriter }) => csvWriter)),
  npy: loadedOnce(() => import("../../npy/writer.ts").then(({ npyWriter }) => npyWriter)),
};
