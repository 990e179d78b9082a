/** Reads whichever format the bytes turn out to be in, for the command and the viewer. */

import * as Effect from "effect/Effect";
import { concat, latin1, NO_BYTES } from "../bytes/bytes.ts";
import { type Source, startingWith } from "../bytes/source.ts";
import type { Mode } from "../errors/mode.ts";
import type { Explanation } from "../errors/place.ts";
import { resolveOverride } from "../netpbm/override.ts";
import type { Zlib } from "../zlib/zlib.ts";
import type { DecodeError } from "../errors/errors.ts";
import type { Warning } from "../errors/warnings.ts";
import type { Header } from "../image/image.ts";
import type { RowEvent } from "../image/rows.ts";
import { decodeEvents, type DecoderOptions } from "../netpbm/decoder.ts";
import type { decodePfmEvents, FloatsEvent } from "../pfm/decoder.ts";
import { PFM_START } from "../pfm/signature.ts";
import type { decodePngEvents, PngOptions } from "../png/decoder.ts";
import type { BadPng } from "../png/errors.ts";
import { type BadGzip, gunzip } from "./gzip.ts";
import { decodeRaw, type RawFrames } from "./raw.ts";

/** The header of an image from a PNG has no `magic`. */
export type PictureEvent = RowEvent<Header> | FloatsEvent;

export type ReadError = DecodeError | BadPng | BadGzip;

export interface ReadOptions extends Omit<DecoderOptions, "headerless">, Pick<PngOptions, "significantBits"> {
  /** The input is frames with no header. */
  readonly raw?: RawFrames;
  /** Raw frames may start with any bytes, so only this says that they are packed. */
  readonly gzipped?: boolean;
}

const START_BYTES = 4;

export function formatByStart(start: Uint8Array): "png" | "pfm" | "gzip" | undefined {
  const text = latin1(start.subarray(0, START_BYTES));
  return text === "\x89PNG" ? "png" : PFM_START.test(text) ? "pfm" : text.startsWith("\x1f\x8b") ? "gzip" : undefined;
}

/** What is needed for anything but Netpbm. The command loads each part only when it is needed. */
export interface Codecs {
  readonly zlib: (mode: Mode | undefined) => Effect.Effect<Zlib>;
  readonly png: Effect.Effect<typeof decodePngEvents>;
  readonly pfm: Effect.Effect<typeof decodePfmEvents>;
}

/** `onWarning` sees every warning. */
export const readPictures: <E>(
  chunks: Source<Uint8Array, E>,
  options: ReadOptions,
  codecs: Codecs,
) => Effect.Effect<Source<PictureEvent, ReadError | E>, BadGzip | E> = /* @__PURE__ */ Effect.fnUntraced(function* <E>(
  chunks: Source<Uint8Array, E>,
  options: ReadOptions,
  codecs: Codecs,
) {
  const { raw, gzipped, audit, onWarning } = options;
  const zlib = codecs.zlib(options.mode);
  const outer = yield* withStart(chunks);
  const packed = outer.format === "gzip" && (!raw || gzipped);
  const { format, whole, start }: Started<BadGzip | E> = packed
    ? yield* withStart(gunzip(outer.whole, yield* zlib, options))
    : outer;

  const warned = <E2>(events: Source<PictureEvent, E2>): Source<PictureEvent, E2> =>
    Effect.map(events, (event) => {
      if (event?._tag === "Warning") onWarning?.(event.warning);
      if (event?._tag === "Floats") event.image.warnings.forEach((warning) => onWarning?.(warning));
      return event;
    });
  if (raw) return decodeRaw(whole, raw, options, otherThanPixels(start));
  // An audit compares a file with Netpbm's manual pages, and PNG has none.
  if (format !== "pfm" && (format !== "png" || audit)) return decodeEvents(whole, options);
  if (resolveOverride(options.override)) onWarning?.(ignoredOverride(format));
  if (format === "png") return warned((yield* codecs.png)(whole, options, yield* zlib));
  return warned((yield* codecs.pfm)(whole, options));
});

function ignoredOverride(format: string): Warning {
  const message = `--size and --input-maxval correct a Netpbm header, so they do nothing to a ${format.toUpperCase()}`;
  return {
    _tag: "IgnoredOption",
    offset: 0,
    imageIndex: 0,
    count: 1,
    message,
    help: "leave them out; they do not resize",
  };
}

/** Pixels may start with any bytes, but seldom with these. */
function otherThanPixels(start: string): Explanation | undefined {
  const name = start.startsWith("\x89PNG")
    ? "PNG"
    : /^P[1-7]\s[\s#\dA-Z]/.test(start)
    ? "Netpbm"
    : /^P[Ff]\s\d/.test(start)
    ? "PFM"
    : undefined;
  if (name) return { message: `the input starts with a ${name} header`, help: "leave out --raw" };
  if (!start.startsWith("\x1f\x8b\x08")) return undefined;
  return {
    message: "the input starts like gzip data",
    help: "pipe it through gunzip first, or give it a name that ends in .gz",
  };
}

interface Started<E> {
  readonly start: string;
  readonly format: ReturnType<typeof formatByStart>;
  /** With the bytes that were looked at put back. */
  readonly whole: Source<Uint8Array, E>;
}

function withStart<E>(chunks: Source<Uint8Array, E>, start: Uint8Array = NO_BYTES): Effect.Effect<Started<E>, E> {
  return Effect.flatMap(chunks, (chunk) => {
    const seen = chunk && start.length === 0 && chunk.length >= START_BYTES
      ? chunk
      : concat([start, chunk ?? NO_BYTES]);
    if (chunk && seen.length < START_BYTES) return withStart(chunks, seen);
    const whole = startingWith([seen], chunks);
    return Effect.succeed({ start: latin1(seen.subarray(0, START_BYTES)), format: formatByStart(seen), whole });
  });
}
