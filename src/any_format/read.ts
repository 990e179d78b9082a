/** Reads whichever format the bytes turn out to be in, for the command and the viewer. */

import * as Effect from "effect/Effect";
import { concat, latin1, NO_BYTES } from "../bytes/bytes.ts";
import { drain, type Source, startingWith } from "../bytes/source.ts";
import type { DecodeError } from "../errors/errors.ts";
import type { Mode } from "../errors/mode.ts";
import type { Explanation } from "../errors/place.ts";
import { type Warning, warningOf } from "../errors/warnings.ts";
import type { BadGif } from "../gif/errors.ts";
import type { ExtrasOptions } from "../image/extras.ts";
import type { PictureEvent } from "../image/rows.ts";
import type { JpegDecoderOptions } from "../jpeg/decoder.ts";
import type { BadJpeg } from "../jpeg/errors.ts";
import { decodeEvents, type DecoderOptions } from "../netpbm/decoder.ts";
import { resolveOverride } from "../netpbm/override.ts";
import type { PngOptions } from "../png/decoder.ts";
import type { BadPng } from "../png/errors.ts";
import type { Zlib } from "../zlib/zlib.ts";
import { type BadGzip, gunzip, isGzip } from "./gzip.ts";
import { formatByStart, type FormatName, type InputFormat, NETPBM, RAW, SIGNATURE_BYTES } from "./inputs.ts";
import { decodeRaw } from "./raw.ts";
import type { RawFrames } from "./raw_layouts.ts";
import { withRawSuggestion } from "./raw_suggestion.ts";

type InputError = DecodeError | BadPng | BadJpeg | BadGif;

export type ReadError = InputError | BadGzip;

interface DecoderSettings
  extends
    Omit<DecoderOptions, "headerless">,
    Pick<PngOptions, "significantBits">,
    Pick<JpegDecoderOptions, "takesOneJpeg">,
    ExtrasOptions {}

type Decode<Failure> = <E>(
  chunks: Source<Uint8Array, E>,
  options: DecoderSettings,
) => Source<PictureEvent, Failure | E>;

export interface ReadableFormat<Failure = InputError> extends InputFormat {
  load(zlib: Effect.Effect<Zlib>): Effect.Effect<Decode<Failure>>;
}

export interface ReadOptions extends DecoderSettings {
  /** The input is frames with no header. */
  readonly raw?: RawFrames;
  /** Raw frames may start with any bytes, so only this says that they are packed. */
  readonly gzipped?: boolean;
  /** The bytes in the input, if it is a regular file. */
  readonly size?: number;
}

/** What is needed for anything but Netpbm. */
export interface Codecs<Failure = InputError> {
  readonly zlib: (mode: Mode | undefined) => Effect.Effect<Zlib>;
  readonly formats: readonly ReadableFormat<Failure>[];
}

export interface Opened<E> {
  readonly format: FormatName;
  readonly events: Source<PictureEvent, E>;
  /** Reads on to the checksum of a gzipped input, for a caller that needs no more events. */
  readonly verifyRest?: Effect.Effect<void, E>;
}

/** `onWarning` sees every warning. */
export const readPictures: <E, Failure>(
  chunks: Source<Uint8Array, E>,
  options: ReadOptions,
  codecs: Codecs<Failure>,
) => Effect.Effect<Opened<DecodeError | BadGzip | Failure | E>, BadGzip | E> = /* @__PURE__ */ Effect.fnUntraced(
  function* <E, Failure>(chunks: Source<Uint8Array, E>, options: ReadOptions, codecs: Codecs<Failure>) {
    const { raw, gzipped, audit, onWarning } = options;
    const zlib = codecs.zlib(options.mode);
    const outer = yield* withStart(chunks);
    const { whole, start, first }: Started<BadGzip | E> = isGzip(outer.start) && (!raw || gzipped)
      ? yield* withStart(gunzip(outer.whole, yield* zlib, options))
      : outer;
    const format = formatByStart(codecs.formats, start);
    const verifyRest = whole === outer.whole ? undefined : drain(whole, () => Effect.void);
    if (raw) {
      return {
        format: RAW,
        events: decodeRaw(whole, raw, options, otherThanPixels(latin1(start), format)),
        verifyRest,
      };
    }
    if (!format || (audit && !format.audited)) {
      // With all the bytes at hand, the decoder keeps no copies for a later fault.
      const isAll = first === outer.first && first.length > 0 && first.length === options.size;
      const events = options.size !== undefined && whole === outer.whole && !format && !/^P[1-7]/.test(latin1(start))
        ? withRawSuggestion(whole, options.size, (seen) => decodeEvents(seen, options))
        : decodeEvents(isAll ? first : whole, options);
      return { format: NETPBM, events, verifyRest };
    }
    if (resolveOverride(options.override)) onWarning?.(ignoredOverride(format.name));
    const events = Effect.map((yield* format.load(zlib))(whole, options), (event) => {
      if (event?._tag === "Warning") onWarning?.(event.warning);
      return event;
    });
    return { format, events, verifyRest };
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
