/**
 * Reads and writes PPM and its Netpbm siblings (PBM, PGM and PAM), whole or streamed, with typed errors. It uses web
 * standards only: it needs no permission, and runs on Deno, Node and Bun and in a browser.
 *
 * @example
 * ```ts
 * import { decodeSync, encodeSync, generate } from "@pixmap/ppm";
 * import assert from "node:assert/strict";
 *
 * const gradient = generate({ width: 256, height: 256 }, (x, y) => [x, y, 64]);
 * const bytes = encodeSync(gradient);
 * assert.deepEqual(decodeSync(bytes).data, gradient.data);
 * ```
 *
 * @module
 */

export { decode, decodeAll, decodeHeader, decodeSync } from "./src/decode/decode.ts";
export type { DecodeOptions, Mode } from "./src/decode/options.ts";
export { sniff } from "./src/decode/sniff.ts";
export { decodeImages, decodeRows, DecodeStream } from "./src/decode/streams.ts";
export { encode, encodeAll, encodeSync } from "./src/encode/encode.ts";
export type { EncodeOptions } from "./src/encode/netpbm.ts";
export { encodeImages, encodeRows, EncodeStream } from "./src/encode/streams.ts";
export {
  BadHeader,
  BadMagic,
  type DecodeError,
  type Diagnosis,
  type EncodeError,
  type HeaderField,
  InvalidImage,
  InvalidOption,
  InvalidSample,
  LimitExceeded,
  MaxvalOutOfRange,
  Nonconforming,
  type RasterDiagnosis,
  type Rule,
  SampleOutOfRange,
  SizeMismatch,
  TruncatedRaster,
  UnsupportedFormat,
} from "./src/errors.ts";
export { extension, type Format, mediaType } from "./src/formats.ts";
export type { DecodedHeader, DecodedImage, Header, Image, Magic, Samples } from "./src/image.ts";
export type { Limits } from "./src/limits.ts";
export type { Excerpt, Explanation, Place } from "./src/place.ts";
export type { HeaderEvent, RowEvent, RowInput, RowsEvent, WarningEvent } from "./src/rows.ts";
export {
  type BackgroundOptions,
  type BitmapOptions,
  type Color,
  toBitmap,
  toGray,
  toRgb,
} from "./src/transform/color.ts";
export { compare, type CompareOptions, type Comparison } from "./src/transform/compare.ts";
export { generate, type GenerateOptions } from "./src/transform/generate.ts";
export { fromRgba, type Rgba, toRgba } from "./src/transform/rgba.ts";
export { type ChannelStats, type Stats, stats } from "./src/transform/stats.ts";
export { type ToneOptions, type Transfer, withGamma, withMaxval, withTransfer } from "./src/transform/tone.ts";
export type { Warning, WarningTag } from "./src/warnings.ts";
