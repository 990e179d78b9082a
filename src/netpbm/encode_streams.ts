/** Encoding images as they come. */

import * as Effect from "effect/Effect";
import * as Result from "effect/Result";
import type * as Stream from "effect/Stream";
import { throughStream } from "../bytes/effect_stream.ts";
import { Scratch } from "../bytes/scratch.ts";
import { expand, type Source } from "../bytes/source.ts";
import { throughWebStreams } from "../bytes/web_streams.ts";
import type { EncodeError } from "../errors/errors.ts";
import { encodeEvents, imageEvents } from "../image/encoder.ts";
import { headerOf, type Image, type ImageInput } from "../image/image.ts";
import { checkImage } from "../image/invariants.ts";
import type { AnyRowInput } from "../image/rows.ts";
import { type EncodeOptions, netpbmWriter } from "./writer.ts";

/** Writes a stream of images as bytes. It finishes each image before it asks for the next. */
export function encodeImages<E, R>(
  images: Stream.Stream<ImageInput, E, R>,
  options: EncodeOptions = {},
): Stream.Stream<Uint8Array<ArrayBuffer>, EncodeError | E, R> {
  return throughStream(images, (source) => bytesOf(source, options));
}

/**
 * Writes a stream of row events as bytes. Each header must be followed by all of its rows, in batches of any size.
 *
 * @example
 * ```ts
 * import { encodeRows, type RowInput } from "@pixmap/ppm";
 * import * as Effect from "effect/Effect";
 * import * as Stream from "effect/Stream";
 * import assert from "node:assert/strict";
 *
 * const events = Stream.fromIterable<RowInput>([
 *   { _tag: "Header", header: { width: 2, height: 2, channels: 1, maxval: 9 } },
 *   { _tag: "Rows", data: Uint8Array.of(1, 2) },
 *   { _tag: "Rows", data: Uint8Array.of(3, 4) },
 * ]);
 * const text = await Effect.runPromise(encodeRows(events, { plain: true }).pipe(Stream.decodeText, Stream.mkString));
 * assert.equal(text, "P2\n2 2\n9\n1 2\n3 4\n");
 * ```
 */
export function encodeRows<E, R>(
  events: Stream.Stream<AnyRowInput, E, R>,
  options: EncodeOptions = {},
): Stream.Stream<Uint8Array<ArrayBuffer>, EncodeError | E, R> {
  return throughStream(events, (source) => encodeEvents(source, netpbmWriter(options)));
}

/** `encodeImages` as a web transform stream. Reading fails with an `EncodeError`, which also cancels the source. */
export class EncodeStream implements TransformStream<ImageInput, Uint8Array<ArrayBuffer>> {
  /** The bytes. */
  readonly readable: ReadableStream<Uint8Array<ArrayBuffer>>;
  /** Takes the images. Once a write has resolved, its samples may be overwritten with the next frame. */
  readonly writable: WritableStream<ImageInput>;

  /** Makes a stream for one file. */
  constructor(options: EncodeOptions = {}) {
    const scratch = new Scratch();
    const copy = (image: ImageInput): Image => {
      Result.getOrThrow(checkImage(image));
      const data = scratch.samples(image.maxval, image.data.length);
      data.set(image.data);
      return { ...headerOf(image), data };
    };
    const { readable, writable } = throughWebStreams((source) => bytesOf(source, options), copy);
    this.readable = readable;
    this.writable = writable;
  }
}

function bytesOf<E>(
  images: Source<ImageInput, E>,
  options: EncodeOptions,
): Source<Uint8Array<ArrayBuffer>, EncodeError | E> {
  const events = expand(images, (image) => image ? Effect.fromResult(imageEvents(image)) : Effect.succeed([]));
  return encodeEvents(events, netpbmWriter(options));
}
