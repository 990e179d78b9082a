/** Reads whichever format the bytes turn out to be in, for the library, the command and the viewer. */

import * as Effect from "effect/Effect";
import { concat, latin1, NO_BYTES } from "../bytes/bytes.ts";
import { drain, fromIterable, type Source, startingWith } from "../bytes/source.ts";
import type { DecodeError } from "../errors/errors.ts";
import type { Mode } from "../errors/mode.ts";
import type { Explanation } from "../errors/place.ts";
import { isTextLayout } from "../errors/remedy.ts";
import { type Warning, warningOf } from "../errors/warnings.ts";
import type { BadGif } from "./gif/errors.ts";
import type { ReadOptions } from "../image/read_options.ts";
import type { PictureEvent } from "../image/rows.ts";
import { WarningQueue } from "../image/warning_events.ts";
import type { BadJpeg } from "./jpeg/errors.ts";
import { decodeEvents } from "../netpbm/decoder.ts";
import { resolveOverride } from "../image/override.ts";
import type { BadPng } from "./png/errors.ts";
import type { Zlib } from "./zlib/zlib.ts";
import { type BadGzip, gunzip, isGzip } from "./gzip/decoder.ts";
import { formatByStart, type FormatName, type InputFormat, NETPBM, RAW, SIGNATURE_BYTES } from "./inputs.ts";
import { decodeRaw } from "./raw/decoder.ts";
import type { RawFrames } from "./raw/layouts.ts";
import { withRawSuggestion } from "./raw/suggestion.ts";

type InputError = DecodeError | BadPng | BadJpeg | BadGif;

export type ReadError = InputError | BadGzip;

type Decode<Failure> = <E>(
  bytes: Uint8Array | Source<Uint8Array, E>,
  options: ReadOptions,
) => Source<PictureEvent, Failure | E>;

export interface ReadableFormat<Failure = InputError> extends InputFormat {
  load(zlib: Effect.Effect<Zlib>): Effect.Effect<Decode<Failure>>;
}

/** What is needed for anything but Netpbm. */
export interface Codecs<Failure = InputError> {
  readonly zlib: (mode: Mode | undefined) => Effect.Effect<Zlib>;
  readonly formats: readonly ReadableFormat<Failure>[];
}

export interface Opened<E> {
  readonly format: FormatName;
  readonly events: Source<PictureEvent, E>;
  /** Reads on to the checksum of a gzipped input, for a caller that needs no more pictures. It gives only warnings. */
  readonly rest?: Source<PictureEvent, E>;
}

export const readPictures: <Failure, E = never>(
  bytes: Uint8Array | Source<Uint8Array, E>,
  options: ReadOptions,
  codecs: Codecs<Failure>,
) => Effect.Effect<Opened<DecodeError | BadGzip | Failure | E>, BadGzip | E> = /* @__PURE__ */ Effect.fnUntraced(
  function* <Failure, E>(bytes: Uint8Array | Source<Uint8Array, E>, options: ReadOptions, codecs: Codecs<Failure>) {
    const { raw, gzipped, audit, mode } = options;
    const zlib = codecs.zlib(mode);
    const warnings = new WarningQueue();
    const outer = yield* withStart(Effect.isEffect(bytes) ? bytes : fromIterable([bytes]));
    const isPacked = isGzip(outer.start) && (!raw || gzipped === true);
    const { whole, start, first }: Started<BadGzip | E> = isPacked
      ? yield* withStart(gunzip(outer.whole, yield* zlib, mode, warnings.warn))
      : outer;
    const opened = <Fault>(format: FormatName, events: Source<PictureEvent, Fault>): Opened<BadGzip | Fault | E> => ({
      format,
      // Only gzip can give a warning later, and a video of tiny frames would notice the merging.
      events: isPacked || !warnings.isEmpty ? warnings.mergedInto(events) : events,
      rest: isPacked ? warnings.mergedInto(Effect.as(drain(whole, () => Effect.void), undefined)) : undefined,
    });

    // With all the bytes at hand, a decoder keeps no copies for a later fault.
    const isAll = !isPacked && first.length > 0 && (first.length === options.size || !Effect.isEffect(bytes));
    const input = isAll ? first : whole;
    const format = formatByStart(codecs.formats, start);
    if (raw) {
      const really = otherThanPixels(latin1(start), format) ?? textInPlaceOfBytes(first, raw);
      if (really) warnings.warn(warningOf("Misdescribed", { offset: 0, imageIndex: 0 }, really));
      return opened(RAW, decodeRaw(whole, raw, options, really));
    }
    if (format && (!audit || format.audited)) {
      if (resolveOverride(options.override)) warnings.warn(ignoredOverride(format.name));
      const decode = yield* format.load(zlib);
      return opened(format, decode(input, options));
    }
    // With `raw`, gzipped data is unpacked only if the caller says so.
    const mayOfferRaw = options.offersRaw && (!isPacked || gzipped);
    if (mayOfferRaw && !format && !/^P[1-7][\s#]/.test(latin1(start))) {
      const size = isPacked ? undefined : options.size;
      return opened(NETPBM, withRawSuggestion(whole, size, (seen) => decodeEvents(seen, options)));
    }
    return opened(NETPBM, decodeEvents(input, options));
  },
);

function ignoredOverride(format: string): Warning {
  return warningOf("IgnoredOption", { offset: 0, imageIndex: 0 }, {
    message:
      `the size or maxval that you gave corrects a Netpbm header, so it does nothing to a ${format.toUpperCase()}`,
    help: "leave it out; it does not resize",
  });
}

/** Pixels may start with any bytes, but seldom with these. */
function otherThanPixels(start: string, format: FormatName | undefined): Explanation | undefined {
  const detected = format?.name.toUpperCase() ?? (/^P[1-7]\s[\s#\dA-Z]/.test(start) && "Netpbm");
  if (detected) {
    return {
      message: `the input starts with a ${detected} header`,
      help: "read it without a size and a layout",
      detected,
    };
  }
  if (!start.startsWith("\x1f\x8b\x08")) return undefined;
  return { message: "the input starts like gzip data", help: "unpack it first", detected: "gzip" };
}

/** It is easy to forget the layout of a table. So much of this pattern does not come about by chance. */
function textInPlaceOfBytes(first: Uint8Array, { layout }: RawFrames): Explanation | undefined {
  const [numbers = ""] = /^(\s*\d{1,5}(\.\d+(e[+-]\d\d)?)?[,;\s])+/.exec(latin1(first.subarray(0, 256))) ?? [];
  if (isTextLayout(layout) || numbers.length < 200) return undefined;
  return { message: "the input starts with numbers as text", help: "read it in the layout rgbtext or graytext" };
}

interface Started<E> {
  readonly start: Uint8Array;
  /** Valid until the second pull of `whole`. */
  readonly first: Uint8Array;
  /** With the bytes that were looked at put back. */
  readonly whole: Source<Uint8Array, E>;
}

function withStart<E>(chunks: Source<Uint8Array, E>, start: Uint8Array = NO_BYTES): Effect.Effect<Started<E>, E> {
  return Effect.flatMap(chunks, (chunk) => {
    const seen = chunk && start.length === 0 && chunk.length >= SIGNATURE_BYTES
      ? chunk
      : concat([start, chunk ?? NO_BYTES]);
    if (chunk && seen.length < SIGNATURE_BYTES) return withStart(chunks, seen);
    const whole = startingWith([seen], chunks);
    return Effect.succeed({ start: seen.slice(0, SIGNATURE_BYTES), first: seen, whole });
  });
}
