/** Decoding bytes as they arrive. */

import * as Effect from "effect/Effect";
import type { Source } from "../../bytes/source.ts";
import { throughWebStreams } from "../../bytes/web_streams.ts";
import { chunkCopier, inputChunks } from "../../errors/arguments.ts";
import type { DecodeError } from "../../errors/errors.ts";
import { assemble } from "../../image/assemble.ts";
import type { DecodedImage } from "../../image/image.ts";
import { type RowEvent, withOwnSamples } from "../../image/rows.ts";
import { type StreamFunction, streamFunction } from "../../image/stream_function.ts";
import { type DecodeOptions, userEvents } from "./user_events.ts";

/**
 * Reads the images in a stream of bytes. Each comes as soon as its last byte has arrived, and has its own copy of the
 * samples.
 *
 * @example
 * ```ts
 * import { decodeImages } from "@pixmap/ppm";
 * import * as Effect from "effect/Effect";
 * import * as Stream from "effect/Stream";
 * import assert from "node:assert/strict";
 *
 * const chunks = Stream.make("P5 1 1 25", "5\nAP5 2", " 1 255\nBC").pipe(Stream.encodeText);
 * const frames = await Effect.runPromise(chunks.pipe(decodeImages({ mode: "repair" }), Stream.runCollect));
 * assert.deepEqual(frames.map((frame) => frame.width), [1, 2]);
 * ```
 */
export const decodeImages: StreamFunction<Uint8Array, DecodedImage, DecodeError, DecodeOptions> =
  /* @__PURE__ */ streamFunction(imagesOf);

/**
 * Reads a stream of bytes as events. Each image gives a header and then batches of rows, with any warnings among them.
 * Memory does not grow with the height of an image. Each batch has its own copy of the samples.
 */
export const decodeRows: StreamFunction<Uint8Array, RowEvent, DecodeError, DecodeOptions> =
  /* @__PURE__ */ streamFunction(rowsOf);

/**
 * `decodeImages` as a web transform stream. Reading fails with a `DecodeError`, which also cancels the source.
 *
 * @example
 * ```ts
 * import { DecodeStream } from "@pixmap/ppm";
 * import assert from "node:assert/strict";
 *
 * const body = new Blob(["P3 1 1 255 10 20 30\n"]).stream();
 * for await (const image of body.pipeThrough(new DecodeStream())) {
 *   assert.deepEqual([...image.data], [10, 20, 30]);
 * }
 * ```
 */
export class DecodeStream implements TransformStream<Uint8Array, DecodedImage> {
  /** The images. */
  readonly readable: ReadableStream<DecodedImage>;
  /** Takes the bytes, in chunks of any size. */
  readonly writable: WritableStream<Uint8Array>;

  /** Makes a stream for one input. */
  constructor(options: DecodeOptions = {}) {
    const { readable, writable } = throughWebStreams((source) => imagesOf(source, options), chunkCopier());
    this.readable = readable;
    this.writable = writable;
  }
}

function imagesOf<E>(
  source: Source<Uint8Array, E>,
  options: DecodeOptions = {},
): Source<DecodedImage, DecodeError | E> {
  return assemble(userEvents(inputChunks(source), options, { holds: "image" }));
}

function rowsOf<E>(source: Source<Uint8Array, E>, options: DecodeOptions = {}): Source<RowEvent, DecodeError | E> {
  return Effect.map(userEvents(inputChunks(source), options), (event) => event && withOwnSamples(event));
}
