/** Reads whichever format the bytes turn out to be in, for the library, the command and the viewer. */

import * as Effect from "effect/Effect";
import { concat, latin1, NO_BYTES } from "../bytes/bytes.ts";
import { asChunks, drain, type Source, startingWith } from "../bytes/source.ts";
import { type Warning, warningOf } from "../errors/warnings.ts";
import { EventQueue } from "../image/event_queue.ts";
import type { DecoderEvent } from "../image/notes.ts";
import { hasOverride } from "../image/override.ts";
import type { Code, InputError, ReaderName, ReadOptions } from "./code.ts";
import { BARE_PIXELS, type FileFormat, PNM, SIGNATURE_BYTES } from "./formats.ts";
import { type BadGzip, gunzip, isGzip } from "./gzip/decoder.ts";
import { formatByStart } from "./names.ts";

export type ReadError = InputError | BadGzip;

/** The bytes to read, and what is known about them. */
export interface InputFile<E> {
  readonly bytes: Uint8Array | Source<Uint8Array, E>;
  /** How many there are, if they are in memory or in a regular file. */
  readonly size?: number;
  /** Its name ends in `.gz`. Bare pixels may start with any bytes, so only this says that they are packed. */
  readonly gzipped?: boolean;
}

export interface Opened<E> {
  readonly format: FileFormat;
  readonly events: Source<DecoderEvent, E>;
  /** Reads on to the checksum of a gzipped input, for a caller that needs no more pictures. It gives only warnings. */
  readonly rest?: Source<DecoderEvent, E>;
}

export const readPictures: <E = never>(
  file: InputFile<E>,
  options: ReadOptions,
  code: Code,
) => Effect.Effect<Opened<ReadError | E>, BadGzip | E> = /* @__PURE__ */ Effect.fnUntraced(
  function* <E>({ bytes, size, gzipped }: InputFile<E>, options: ReadOptions, { readers, recovery, ...code }: Code) {
    const zlib = code.zlib(options.mode);
    const findings = new EventQueue<DecoderEvent>();
    const outer = yield* withStart(asChunks(bytes));
    const isPacked = isGzip(outer.first) && (!options.raw || gzipped === true);
    const { whole, first }: Started<BadGzip | E> = isPacked
      ? yield* withStart(gunzip(outer.whole, yield* zlib, options.mode, findings.warn))
      : outer;

    const found = options.raw ? BARE_PIXELS : formatByStart(first) ?? PNM;
    // The remedy `raw` would not unpack data whose name does not say that it is packed.
    const load = readers[readerNameFor(found, first, !isPacked || gzipped === true)];
    const format = load || options.raw ? found : PNM;
    const ignoresOverride = format.signature !== undefined && hasOverride(options.override);
    if (ignoresOverride) findings.warn(ignoredOverride(format));

    // With all the bytes at hand, a decoder keeps no copies for a later fault.
    const isAll = !isPacked && first.length > 0 && first.length === size;
    const read = yield* load ?? readers.netpbm;
    const helpers = { zlib, recovery, first, size: isPacked ? undefined : size, hasEnd: size !== undefined };
    const events = read(isAll ? first : whole, options, helpers);
    return {
      format,
      // A video of tiny frames would notice the merging.
      events: isPacked || ignoresOverride ? findings.mergedInto(events) : events,
      rest: isPacked ? findings.mergedInto(Effect.as(drain(whole, () => Effect.void), undefined)) : undefined,
    };
  },
);

function readerNameFor({ family }: FileFormat, first: Uint8Array, mayBePixels: boolean): ReaderName {
  if (family !== "netpbm" && family !== "csv") return family;
  return mayBePixels && !/^P[1-7][\s#]/.test(latin1(first.subarray(0, SIGNATURE_BYTES))) ? "unknown" : "netpbm";
}

function ignoredOverride({ name }: FileFormat): Warning {
  return warningOf("IgnoredOption", { offset: 0, imageIndex: 0 }, {
    message: `the size or maxval that you gave corrects a Netpbm header, so it does nothing to a ${name.toUpperCase()}`,
    help: "leave it out; it does not resize",
  });
}

interface Started<E> {
  /** It has the signature, if the input is that long. It is valid until the second pull of `whole`. */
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
    return Effect.succeed({ first: seen, whole: startingWith([seen], chunks) });
  });
}
