/** Reads whichever format the bytes turn out to be in, for the command and the viewer. */

import * as Effect from "effect/Effect";
import { concat, latin1, NO_BYTES } from "../bytes/bytes.ts";
import type { Source } from "../bytes/source.ts";
import { Corrupt, type Zlib } from "../bytes/zlib/zlib.ts";
import { BaseError } from "../errors/base_error.ts";
import type { DecodeError } from "../errors/errors.ts";
import type { Explanation } from "../errors/place.ts";
import type { Header } from "../image/image.ts";
import type { RowEvent } from "../image/rows.ts";
import { decodeEvents, type DecoderOptions } from "../netpbm/decoder.ts";
import type { FloatsEvent } from "../pfm/decoder.ts";
import type { PngOptions } from "../png/decoder.ts";
import type { BadPng } from "../png/errors.ts";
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

/** A gzip stream cannot be unpacked. */
export class BadGzip extends BaseError<Explanation> {
  readonly _tag = "BadGzip";
}

const START_BYTES = 4;

export function formatByStart(start: Uint8Array): "png" | "pfm" | "gzip" | undefined {
  const text = latin1(start.subarray(0, START_BYTES));
  return text === "\x89PNG" ? "png" : /^P[Ff]\s/.test(text) ? "pfm" : text.startsWith("\x1f\x8b") ? "gzip" : undefined;
}

/** zlib, and each decoder but Netpbm's, is loaded when it is needed. `onWarning` sees every warning. */
export const readPictures: <E>(
  chunks: Source<Uint8Array, E>,
  options: ReadOptions,
  zlib: () => Zlib,
) => Effect.Effect<Source<PictureEvent, ReadError | E>, BadGzip | E> = Effect.fnUntraced(function* <E>(
  chunks: Source<Uint8Array, E>,
  options: ReadOptions,
  zlib: () => Zlib,
) {
  const { raw, gzipped, audit, onWarning } = options;
  const outer = yield* withStart(chunks);
  const packed = outer.format === "gzip" && (!raw || gzipped);
  const { format, whole }: Started<BadGzip | E> = packed ? yield* withStart(gunzip(outer.whole, zlib())) : outer;

  const warned = <E2>(events: Source<PictureEvent, E2>): Source<PictureEvent, E2> =>
    Effect.map(events, (event) => {
      if (event?._tag === "Warning") onWarning?.(event.warning);
      if (event?._tag === "Floats") event.image.warnings.forEach((warning) => onWarning?.(warning));
      return event;
    });
  if (raw) return decodeRaw(whole, raw, options);
  // An audit is of conformance to the manual pages of Netpbm's own formats.
  if (audit || (format !== "png" && format !== "pfm")) return decodeEvents(whole, options);
  if (format === "png") {
    return warned((yield* Effect.promise(() => import("../png/decoder.ts"))).decodePngEvents(whole, options, zlib()));
  }
  return warned((yield* Effect.promise(() => import("../pfm/decoder.ts"))).decodePfmEvents(whole, options));
});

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

function gunzip<E>(chunks: Source<Uint8Array, E>, zlib: Zlib): Source<Uint8Array, BadGzip | E> {
  const damaged = ({ reason }: Corrupt): BadGzip =>
    new BadGzip({
      message: `the gzip data is damaged: ${reason}`,
      help: "get the file again; it may have been cut short",
    });
  return Effect.mapError(zlib.inflate(chunks, "gzip"), (error) => error instanceof Corrupt ? damaged(error) : error);
}
