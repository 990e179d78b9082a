/** From the bytes of one format to the bytes of another. */

import * as Effect from "effect/Effect";
import type * as Stream from "effect/Stream";
import { throughStream } from "../bytes/effect_stream.ts";
import { type Source, unwrap } from "../bytes/source.ts";
import { throughWebStreams } from "../bytes/web_streams.ts";
import { chunkCopier, inputBytes, inputChunks } from "../errors/arguments.ts";
import type { FileFormat } from "../formats/formats.ts";
import { checkedStream } from "../image/stream_function.ts";
import { checkedTarget } from "./check_options.ts";
import type { ConvertError } from "./errors.ts";
import { openInput } from "./input.ts";
import type { ConvertOptions } from "./options.ts";
import { fileChunks } from "./pipeline.ts";
import { warningsFor } from "./warnings.ts";
import { wholeFile } from "./whole_file.ts";

/**
 * Reads a file in any format, changes its images, and gives the bytes that `ppm convert` would write.
 *
 * @example
 * ```ts
 * import { convert } from "@pixmap/ppm/convert";
 * import * as Effect from "effect/Effect";
 * import assert from "node:assert/strict";
 *
 * const file = new TextEncoder().encode("P2 2 1 255 10 300\n");
 * const table = convert(file, { to: "csv" }).pipe(
 *   Effect.catchTag("SampleOutOfRange", () => convert(file, { to: "csv", mode: "repair" })),
 * );
 * assert.equal(new TextDecoder().decode(Effect.runSync(table)), "10,255\n");
 * ```
 */
export function convert(
  bytes: Uint8Array | ArrayBuffer,
  options: ConvertOptions,
): Effect.Effect<Uint8Array<ArrayBuffer>, ConvertError> {
  return Effect.suspend(() => {
    const input = inputBytes(bytes);
    return wholeFile(converted(input, options, checkedTarget(options, "convert")), options.limits);
  });
}

/** `convert` without Effect. It returns the bytes, or throws a `ConvertError`. */
export function convertSync(bytes: Uint8Array | ArrayBuffer, options: ConvertOptions): Uint8Array<ArrayBuffer> {
  return Effect.runSync(convert(bytes, options));
}

/** `convert` for a stream of bytes. Memory does not grow with the input, unless a format or a step holds an image. */
export function convertChunks(
  options: ConvertOptions,
): <E, R>(chunks: Stream.Stream<Uint8Array, E, R>) => Stream.Stream<Uint8Array<ArrayBuffer>, ConvertError | E, R> {
  const target = checkedTarget(options, "convert");
  return (chunks) => throughStream(checkedStream(chunks), (source) => converted(inputChunks(source), options, target));
}

/**
 * `convertChunks` as a web transform stream. Reading fails with a `ConvertError`, which also cancels the source.
 *
 * @example
 * ```ts
 * import { ConvertStream } from "@pixmap/ppm/convert";
 * import assert from "node:assert/strict";
 *
 * const body = new Blob(["P3 2 1 255 255 255 255 0 0 0\n"]).stream();
 * const gray = body.pipeThrough(new ConvertStream({ to: "pgm", plain: true, mirror: true }));
 * assert.equal(await new Response(gray).text(), "P2\n2 1\n255\n0 255\n");
 * ```
 */
export class ConvertStream implements TransformStream<Uint8Array, Uint8Array<ArrayBuffer>> {
  /** The bytes of the result. */
  readonly readable: ReadableStream<Uint8Array<ArrayBuffer>>;
  /** Takes the bytes of the input, in chunks of any size. */
  readonly writable: WritableStream<Uint8Array>;

  /** Makes a stream for one input. */
  constructor(options: ConvertOptions) {
    const target = checkedTarget(options, "convert");
    const { readable, writable } = throughWebStreams((source) => converted(source, options, target), chunkCopier());
    this.readable = readable;
    this.writable = writable;
  }
}

function converted<E = never>(
  input: Uint8Array | Source<Uint8Array, E>,
  options: ConvertOptions,
  target: FileFormat,
): Source<Uint8Array<ArrayBuffer>, ConvertError | E> {
  const warn = warningsFor(options);
  const opened = openInput(input, options, warn);
  return unwrap(Effect.map(opened, ({ events }) => fileChunks(events, options, target, warn)));
}
