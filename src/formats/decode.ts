import * as Effect from "effect/Effect";
import type { Source } from "../bytes/source.ts";
import { checkedOptions, inputBytes } from "../errors/arguments.ts";
import type { DecodeError } from "../errors/errors.ts";
import type { Warning } from "../errors/warnings.ts";
import { assembleAll } from "../image/assemble.ts";
import type { DecodedImage, Header, PictureHeader } from "../image/image.ts";
import { hasNoFloats, isFloatBatch, type RowEvent, type RowsEvent } from "../image/rows.ts";
import { tellingOfWarnings } from "../image/warning_events.ts";
import type { DecodeOptions } from "./netpbm/options.ts";
import type { PfmImage } from "./pfm/decoder.ts";
import type { PngImage } from "./png/decode.ts";
import type { PngOptions } from "./png/decoder.ts";
import type { BadPng } from "./png/errors.ts";
import { LOADED_CODECS } from "./loaded_codecs.ts";
import type { BadGzip } from "./gzip/decoder.ts";
import { NETPBM } from "./inputs.ts";
import { readPictures } from "./read.ts";

/** An image from `decodeAny`. Test its `format` to learn the rest of its type. */
export type AnyImage =
  | (DecodedImage & { readonly format: "netpbm" })
  | (PngImage & { readonly format: "png" })
  | (PfmImage & { readonly format: "pfm" });

/** The options of `decode` and of `decodePng`. Each applies to the formats that have it. */
export interface AnyOptions extends DecodeOptions, Pick<PngOptions, "significantBits" | "profile"> {}

/** All the errors of `decodeAny`. */
export type AnyError = DecodeError | BadPng | BadGzip;

/** Reads the first image of Netpbm, PNG or PFM bytes, gzipped or not. The bytes decide the format. */
export function decodeAny(
  bytes: Uint8Array | ArrayBuffer,
  options: AnyOptions = {},
): Effect.Effect<AnyImage, AnyError> {
  return Effect.gen(function* () {
    const { mode, byteOrder, override, limits, significantBits, profile, onWarning } = checkedOptions(options);
    const warnings: Warning[] = [];
    const opened = yield* readPictures(inputBytes(bytes), {
      mode,
      byteOrder,
      override,
      limits,
      significantBits,
      profile,
      holds: "image",
      takesOne: true,
      images: mode === "strict" ? Infinity : 1,
    }, LOADED_CODECS);
    const events = tellingOfWarnings(opened.events, (warning) => {
      if (warning.imageIndex === 0) warnings.push(warning);
      onWarning?.(warning);
    });
    let floats: RowsEvent<PictureHeader, Float32Array> | undefined;
    const integers: Source<RowEvent<Header>, AnyError> = Effect.flatMap(events, (event) => {
      if (!event || hasNoFloats(event)) return Effect.succeed(event);
      if (isFloatBatch(event)) floats ??= event;
      return integers;
    });
    const [image] = yield* assembleAll(integers);
    if (floats) {
      const { header: { width, height, channels, scale = 1 }, data } = floats;
      return { width, height, channels, scale, data, warnings, format: "pfm" };
    }
    const { magic, comments = [] } = image;
    return opened.format === NETPBM && magic
      ? { ...image, magic, comments, warnings, format: "netpbm" }
      : { ...image, comments, warnings, format: "png" };
  });
}

/** `decodeAny` without Effect. It returns the image, or throws an `AnyError`. */
export function decodeAnySync(bytes: Uint8Array | ArrayBuffer, options: AnyOptions = {}): AnyImage {
  return Effect.runSync(decodeAny(bytes, options));
}
