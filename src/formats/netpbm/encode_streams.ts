/** Encoding images as they come. */

import * as Result from "effect/Result";
import { Scratch } from "../../bytes/scratch.ts";
import { expandResult, type Source } from "../../bytes/source.ts";
import { throughWebStreams } from "../../bytes/web_streams.ts";
import type { EncodeError } from "../../errors/errors.ts";
import { encodeEvents, imageEvents } from "../../image/encoder.ts";
import type { FloatImage } from "../../image/float_image.ts";
import { headerOf, type ImageInput } from "../../image/image.ts";
import { checkImage } from "../../image/invariants.ts";
import type { AnyRowInput } from "../../image/rows.ts";
import { type StreamFunction, streamFunction } from "../../image/stream_function.ts";
import { integersFor } from "../../transform/floats.ts";
import { type EncodeOptions, userWriter } from "./user_writer.ts";

/** Writes a stream of images as bytes. It finishes each image before it asks for the next. */
export const encodeImages: StreamFunction<
  ImageInput | FloatImage,
  Uint8Array<ArrayBuffer>,
  EncodeError,
  EncodeOptions
> = /* @__PURE__ */ streamFunction(bytesOfImages);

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
export const encodeRows: StreamFunction<AnyRowInput, Uint8Array<ArrayBuffer>, EncodeError, EncodeOptions> =
  /* @__PURE__ */ streamFunction(bytesOfRows);

/** `encodeImages` as a web transform stream. Reading fails with an `EncodeError`, which also cancels the source. */
export class EncodeStream implements TransformStream<ImageInput | FloatImage, Uint8Array<ArrayBuffer>> {
  /** The bytes. */
  readonly readable: ReadableStream<Uint8Array<ArrayBuffer>>;
  /** Takes the images. Once a write has resolved, its samples may be overwritten with the next frame. */
  readonly writable: WritableStream<ImageInput | FloatImage>;

  /** Makes a stream for one file. */
  constructor(options: EncodeOptions = {}) {
    const scratch = new Scratch();
    const inIntegers = integersFor(options);
    const copy = (given: ImageInput | FloatImage): ImageInput | FloatImage => {
      const image = Result.getOrThrow(Result.flatMap(inIntegers(given), checkImage));
      const data = scratch.samples(image.maxval, image.data.length);
      data.set(image.data);
      return { ...headerOf(image), data };
    };
    const { readable, writable } = throughWebStreams((source) => bytesOfImages(source, options), copy);
    this.readable = readable;
    this.writable = writable;
  }
}

function bytesOfImages<E>(
  images: Source<ImageInput | FloatImage, E>,
  options: EncodeOptions = {},
): Source<Uint8Array<ArrayBuffer>, EncodeError | E> {
  const inIntegers = integersFor(options);
  const events = expandResult(images, (image) => Result.flatMap(inIntegers(image), imageEvents));
  return bytesOfRows(events, options);
}

function bytesOfRows<E>(
  events: Source<AnyRowInput, E>,
  options: EncodeOptions = {},
): Source<Uint8Array<ArrayBuffer>, EncodeError | E> {
  return encodeEvents(events, userWriter(options));
}
