/** The decoder of each input format, and the inflater, each loaded when a file needs it. */

import * as Effect from "effect/Effect";
import { nativeZlibFor } from "../zlib/native.ts";
import { GIF, JPEG, PFM, PNG } from "./inputs.ts";
import { loadedOnce } from "./loaded_once.ts";
import type { Codecs, ReadableFormat } from "./read.ts";

const portable = /* @__PURE__ */ loadedOnce(() => import("../zlib/portable.ts"));
const png = /* @__PURE__ */ loadedOnce(() => import("../png/decoder.ts"));
const pfm = /* @__PURE__ */ loadedOnce(() => import("../pfm/decoder.ts"));
const jpeg = /* @__PURE__ */ loadedOnce(() => import("../jpeg/decoder.ts"));
const gif = /* @__PURE__ */ loadedOnce(() => import("../gif/decoder.ts"));

const FORMATS: readonly ReadableFormat[] = [
  { ...PFM, load: () => Effect.map(pfm, ({ decodePfmEvents }) => decodePfmEvents) },
  {
    ...PNG,
    load: (zlib) =>
      Effect.zipWith(
        png,
        zlib,
        ({ decodePngEvents }, loaded) => (chunks, options) => decodePngEvents(chunks, options, loaded),
      ),
  },
  { ...JPEG, load: () => Effect.map(jpeg, ({ decodeSupposedJpeg }) => decodeSupposedJpeg) },
  { ...GIF, load: () => Effect.map(gif, ({ decodeGifEvents }) => decodeGifEvents) },
];

export const CODECS: Codecs = {
  zlib: (mode) =>
    Effect.suspend(() => {
      const native = nativeZlibFor(mode);
      return native ? Effect.succeed(native) : Effect.map(portable, ({ portableZlib }) => portableZlib);
    }),
  formats: FORMATS,
};
