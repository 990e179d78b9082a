/**
 * Reads and writes PPM, PGM, PBM and PAM, as whole files or as streams, with typed errors. It uses only web
 * standards. It needs no permission, and runs on Deno, Node and Bun and in a browser.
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

export {
  decode,
  decodeAll,
  decodeAllSync,
  decodeHeader,
  decodeHeaderSync,
  decodeSync,
} from "./src/formats/netpbm/decode.ts";
export type { DecodeOptions } from "./src/formats/netpbm/user_events.ts";
export type { Override } from "./src/image/override.ts";
export type { Mode } from "./src/errors/mode.ts";
export { sniff } from "./src/formats/netpbm/sniff.ts";
export { decodeImages, decodeRows, DecodeStream } from "./src/formats/netpbm/decode_streams.ts";
export { encode, encodeAll, encodeSync } from "./src/formats/netpbm/encode.ts";
export type { EncodeOptions } from "./src/formats/netpbm/user_writer.ts";
export { encodeImages, encodeRows, EncodeStream } from "./src/formats/netpbm/encode_streams.ts";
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
  isDecodeError,
  LimitExceeded,
  MaxvalOutOfRange,
  Nonconforming,
  type RasterDiagnosis,
  type Rule,
  SampleOutOfRange,
  SizeMismatch,
  TruncatedRaster,
  UnsupportedFormat,
} from "./src/errors/errors.ts";
export { BadGzip } from "./src/formats/gzip/decoder.ts";
export { extension, mediaType } from "./src/formats/names.ts";
export type { Format } from "./src/netpbm/formats.ts";
export type { DecodedHeader, DecodedImage, Header, Image, ImageInput, Magic, Samples } from "./src/image/image.ts";
export type { Limits } from "./src/image/limits.ts";
export type { Excerpt, Explanation, Place } from "./src/errors/place.ts";
export type { Remedy, RemedyOptions } from "./src/errors/remedy.ts";
export type { HeaderEvent, RowEvent, RowInput, RowsEvent, WarningEvent } from "./src/image/rows.ts";
export type { Color } from "./src/transform/color.ts";
export { compare, type CompareOptions, diffImage } from "./src/measure/comparison/compare.ts";
export type { Comparison } from "./src/measure/comparison/difference_tally.ts";
export type { DifferenceCause } from "./src/measure/comparison/likely_cause.ts";
export { type FloatOptions, fromFloats, toFloats } from "./src/transform/floats.ts";
export type { FloatImage, FloatInput } from "./src/image/float_image.ts";
export { type DiagnosticOptions, type Finding, formatDiagnostic } from "./src/errors/diagnostic.ts";
export type { BackgroundOptions, BitmapOptions } from "./src/transform/steps.ts";
export { generate, generateFloats, type GenerateOptions } from "./src/transform/generate.ts";
export { fromRgba, type Rgba, toRgba } from "./src/transform/rgba.ts";
export { stats } from "./src/measure/statistics/stats.ts";
export type { ChannelStats, Stats, StatsOptions } from "./src/measure/statistics/stats_types.ts";
export {
  toBitmap,
  toGray,
  type ToneOptions,
  toRgb,
  withGamma,
  withMaxval,
  withTransfer,
} from "./src/transform/throwing.ts";
export type { Transfer } from "./src/image/transfers.ts";
export type { Warning, WarningTag } from "./src/errors/warnings.ts";
