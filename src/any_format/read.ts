/** Reads whichever format the bytes turn out to be in, for the command and the viewer. */

import * as Effect from "effect/Effect";
import { concat, latin1, NO_BYTES } from "../bytes/bytes.ts";
import type { Source } from "../bytes/source.ts";
import { resolveOverride } from "../netpbm/override.ts";
import type { Zlib } from "../zlib/zlib.ts";
import type { DecodeError } from "../errors/errors.ts";
import type { Warning } from "../errors/warnings.ts";
import type { Header } from "../image/image.ts";
import type { RowEvent } from "../image/rows.ts";
import { decodeEvents, type DecoderOptions } from "../netpbm/decoder.ts";
import type { FloatsEvent } from "../pfm/decoder.ts";
import { PFM_START } from "../pfm/signature.ts";
import type { PngOptions } from "../png/decoder.ts";
import type { BadPng } from "../png/errors.ts";
import { BadGzip, gunzip } from "./gzip.ts";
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

/** zlib, and each decoder but Netpbm's, is loaded when it is needed. `onWarning` sees every warning. */
export const readPictures: <E>(
  chunks: Source<Uint8Array, E>,
  options: ReadOptions,
  zlib: () => Zlib,
) => Effect.Effect<Source<PictureEvent, ReadError | E>, BadGzip | E> = Effect.fnUntraced(function* <E>(
  chunks: Source<Uint8Array, E>,
  options: ReadOptions,
  runtimeZlib: () => Zlib,
) {
  const { raw, gzipped, audit, onWarning } = options;
  const zlib = options.mode === "repair"
    ? Effect.promise(async () => (await import("../zlib/portable.ts")).portableZlib)
    : Effect.sync(runtimeZlib);
  const outer = yield* withStart(chunks);
  const packed = outer.format === "gzip" && (!raw || gzipped);
  const { format, whole }: Started<BadGzip | E> = packed
    ? yield* withStart(gunzip(outer.whole, yield* zlib, options))
    : outer;

  const warned = <E2>(events: Source<PictureEvent, E2>): Source<PictureEvent, E2> =>
    Effect.map(events, (event) => {
      if (event?._tag === "Warning") onWarning?.(event.warning);
      if (event?._tag === "Floats") event.image.warnings.forEach((warning) => onWarning?.(warning));
      return event;
    });
  if (raw) return decodeRaw(whole, raw, options);
  // An audit compares a file with Netpbm's manual pages, and PNG has none.
  if (format !== "pfm" && (format !== "png" || audit)) return decodeEvents(whole, options);
  if (resolveOverride(options.override)) onWarning?.(ignoredOverride(format));
  if (format === "png") {
    return warned(
      (yield* Effect.promise(() => import("../png/decoder.ts"))).decodePngEvents(whole, options, yield* zlib),
    );
  }
  return warned((yield* Effect.promise(() => import("../pfm/decoder.ts"))).decodePfmEvents(whole, options));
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

interface Started<E> {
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
    const unread = [seen];
    const whole = Effect.suspend(() => unread.length > 0 ? Effect.succeed(unread.pop()) : chunks);
    return Effect.succeed({ format: formatByStart(seen), whole });
  });
}
