/** The formats that can be read. */

import * as Effect from "effect/Effect";
import { latin1 } from "../bytes/bytes.ts";
import type { Source } from "../bytes/source.ts";
import { listOf } from "../bytes/text.ts";
import type { DecodeError, LimitExceeded } from "../errors/errors.ts";
import type { BadGif } from "../gif/errors.ts";
import type { PictureEvent } from "../image/rows.ts";
import type { BadJpeg } from "../jpeg/errors.ts";
import type { DecoderOptions } from "../netpbm/decoder.ts";
import { PFM_START } from "../pfm/signature.ts";
import type { PngOptions } from "../png/decoder.ts";
import type { BadPng } from "../png/errors.ts";
import type { Zlib } from "../zlib/zlib.ts";
import { loadedOnce } from "./loaded_once.ts";

export type InputError = DecodeError | BadPng | BadJpeg | BadGif;

export interface DecoderSettings extends Omit<DecoderOptions, "headerless">, Pick<PngOptions, "significantBits"> {}

export type Decode<Failure> = <E>(
  chunks: Source<Uint8Array, E>,
  options: DecoderSettings,
) => Source<PictureEvent, Failure | E>;

export interface FormatName {
  readonly name: string;
  readonly mediaType: string;
}

/** A format other than Netpbm. What has none of their signatures is read as Netpbm, whose start may be damaged. */
export interface InputFormat<Failure = InputError> extends FormatName {
  /** It tests the first `SIGNATURE_BYTES`, one character each. */
  readonly signature: RegExp;
  readonly extensions: readonly string[];
  /** `check` knows its manual page. */
  readonly audited?: boolean;
  /** It is not looked for in a directory, because people keep a.jpg beside a.ppm, and the two would collide. */
  readonly onlyByName?: boolean;
  load(zlib: Effect.Effect<Zlib>): Effect.Effect<Decode<Failure>>;
}

export const SIGNATURE_BYTES = 4;

export const NETPBM: FormatName = { name: "netpbm", mediaType: "image/x-portable-anymap" };
export const RAW: FormatName = { name: "raw", mediaType: "application/octet-stream" };

const png = /* @__PURE__ */ loadedOnce(() => import("../png/decoder.ts"));
const pfm = /* @__PURE__ */ loadedOnce(() => import("../pfm/decoder.ts"));

export const PNG: InputFormat<BadPng | LimitExceeded> = {
  name: "png",
  mediaType: "image/png",
  signature: /^\x89PNG/,
  extensions: ["png"],
  load: (zlib) =>
    Effect.zipWith(
      png,
      zlib,
      ({ decodePngEvents }, loaded) => (chunks, options) => decodePngEvents(chunks, options, loaded),
    ),
};

export const PFM: InputFormat<DecodeError> = {
  name: "pfm",
  mediaType: "image/x-portable-floatmap",
  signature: PFM_START,
  extensions: ["pfm"],
  audited: true,
  load: () => Effect.map(pfm, ({ decodePfmEvents }) => decodePfmEvents),
};

const jpeg = /* @__PURE__ */ loadedOnce(() => import("../jpeg/decoder.ts"));
const gif = /* @__PURE__ */ loadedOnce(() => import("../gif/decoder.ts"));

export const INPUTS: readonly InputFormat[] = [PFM, PNG, {
  name: "jpeg",
  mediaType: "image/jpeg",
  signature: /^\xff\xd8\xff/,
  extensions: ["jpg", "jpeg"],
  onlyByName: true,
  load: () => Effect.map(jpeg, ({ decodeSupposedJpeg }) => decodeSupposedJpeg),
}, {
  name: "gif",
  mediaType: "image/gif",
  signature: /^GIF8/,
  extensions: ["gif"],
  onlyByName: true,
  load: () => Effect.map(gif, ({ decodeGifEvents }) => decodeGifEvents),
}];

const NETPBM_EXTENSIONS = ["ppm", "pgm", "pbm", "pam", "pnm"];

/** Whether a name ends in the extension of an image, with or without `.gz`. */
export function isImageName(name: string, { inDirectory = false } = {}): boolean {
  const extension = /[^\\/]\.(\w+)$/.exec(name.toLowerCase().replace(/\.gz$/, ""))?.[1] ?? "";
  return NETPBM_EXTENSIONS.includes(extension) ||
    INPUTS.some(({ extensions, onlyByName }) => extensions.includes(extension) && !(inDirectory && onlyByName));
}

/** "PPM, PGM, ... or PNG", for messages. */
export function inputNames(word: "and" | "or"): string {
  return listOf(
    ["ppm", "pgm", "pbm", "pam", ...INPUTS.map(({ name }) => name)].map((name) => name.toUpperCase()),
    word,
  );
}

export function formatByStart<Format extends InputFormat<unknown>>(
  formats: readonly Format[],
  start: Uint8Array,
): Format | undefined {
  const text = latin1(start.subarray(0, SIGNATURE_BYTES));
  return formats.find(({ signature }) => signature.test(text));
}
