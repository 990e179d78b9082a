/** The decoder and the writer of each format, and the inflater. The command loads each when a file needs it. */

import * as Effect from "effect/Effect";
import { GIF, JPEG, NPY, PFM, PNG } from "../../formats/inputs.ts";
import type { Codecs, ReadableFormat } from "../../formats/read.ts";
import type { MakeWriter, WriterName } from "../../convert/output_file.ts";
import { netpbmWriter } from "../../netpbm/writer.ts";
import { nativeZlibFor } from "../../formats/zlib/native.ts";
import { zlib } from "../host/zlib.ts";
import { loadedOnce } from "./loaded_once.ts";

const portable = loadedOnce(() => import("../../formats/zlib/portable.ts"));
const png = loadedOnce(() => import("../../formats/png/decoder.ts"));
const pfm = loadedOnce(() => import("../../formats/pfm/decoder.ts"));
const jpeg = loadedOnce(() => import("../../formats/jpeg/decoder.ts"));
const npy = loadedOnce(() => import("../../formats/npy/decoder.ts"));
const gif = loadedOnce(() => import("../../formats/gif/decoder.ts"));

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
  raw: loadedOnce(() => import("../../formats/raw/writer.ts").then(({ rawWriter }) => rawWriter)),
  png: loadedOnce(() => import("../../formats/png/writer.ts").then(({ pngWriter }) => () => pngWriter(zlib()))),
  jpeg: loadedOnce(() => import("../../formats/jpeg/writer.ts").then(({ jpegWriter }) => jpegWriter)),
  gif: loadedOnce(() => import("../../formats/gif/writer.ts").then(({ gifWriter }) => gifWriter)),
  pfm: loadedOnce(() => import("../../formats/pfm/encode.ts").then(({ pfmWriter }) => pfmWriter)),
  csv: loadedOnce(() => import("../../formats/table/writer.ts").then(({ csvWriter }) => csvWriter)),
  npy: loadedOnce(() => import("../../formats/npy/writer.ts").then(({ npyWriter }) => npyWriter)),
};
