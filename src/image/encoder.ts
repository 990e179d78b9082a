/** The part of encoding that every output format shares: checking the events, and keeping count of rows. */

import * as Effect from "effect/Effect";
import * as Result from "effect/Result";
import { NO_BYTES } from "../bytes/bytes.ts";
import { batchRows } from "../bytes/scratch.ts";
import { expand, type Source } from "../bytes/source.ts";
import { plural } from "../bytes/text.ts";
import { type EncodeError, type InvalidImage, refuse, type UnsupportedFormat } from "../errors/errors.ts";
import {
  allocateValues,
  type ImageInput,
  imageSamples,
  type PictureHeader,
  rowBytes,
  rowSamples,
  type Size,
  type Values,
} from "./image.ts";
import { checkHeader, checkImage, checkSamples, invalid } from "./invariants.ts";
import type { AnyRowInput, PictureEvent, RowInput } from "./rows.ts";

/** Writes one image. Each chunk is valid until the next is asked for. */
export interface ImageWriter {
  readonly head: Uint8Array;
  /** `last` says that these rows complete the image. They are floats only for a format that can hold those. */
  rows(data: Values, last: boolean): Iterable<Uint8Array>;
}

/** Writes one file. */
export interface FileWriter {
  /** Begins the image with this index, or says why it cannot. */
  begin(header: PictureHeader, index: number): Result.Result<ImageWriter, EncodeError>;
  /** What follows the last image. */
  end?(): Iterable<Uint8Array>;
}

export function tooLargeFor(
  format: string,
  { width, height }: Size,
  longest: number,
): Result.Result<never, UnsupportedFormat> {
  return refuse(
    `the picture is ${width}x${height}, but a ${format} is at most ${longest} pixels wide and high`,
    "PNG has no such limit",
    { purpose: "make it fit", options: { resize: { width: longest, height: longest, fit: true } } },
  );
}

/** For a format that needs all of an image. The system gives memory only for the part that rows have filled. */
export function wholeImageWriter(header: PictureHeader, encode: (data: Values) => Iterable<Uint8Array>): ImageWriter {
  let held: Values | undefined;
  let filled = 0;
  return {
    head: NO_BYTES,
    rows(data, last): Iterable<Uint8Array> {
      (held ??= allocateValues(header, imageSamples(header))).set(data, filled);
      filled += data.length;
      return last ? encode(held) : [];
    },
  };
}

/** Turns the events of one file into its bytes. */
export class Encoder {
  readonly #file: FileWriter;
  #image: { header: PictureHeader; writer: ImageWriter } | undefined;
  #images = 0;
  #y = 0;

  constructor(file: FileWriter) {
    this.#file = file;
  }

  /** `undefined` ends the file. */
  push(event: AnyRowInput | PictureEvent | undefined): Result.Result<Iterable<Uint8Array>, EncodeError> {
    if (event?._tag === "Warning") return Result.succeed([]);
    if (event?._tag === "Rows") return this.#rows(event.data);
    const height = this.#image?.header.height ?? 0;
    if (this.#y < height) return invalid(`the image ends after ${this.#y} of its ${plural(height, "row")}`);
    if (!event) return Result.succeed((this.#image && this.#file.end?.()) ?? []);
    const { header } = event;
    return Result.map(Result.flatMap(checkHeader(header), () => this.#file.begin(header, this.#images++)), (writer) => {
      this.#image = { header, writer };
      this.#y = 0;
      return [writer.head];
    });
  }

  #rows(given: Values | Uint8ClampedArray): Result.Result<Iterable<Uint8Array>, InvalidImage> {
    if (!this.#image) return invalid("rows came before any header");
    const { header, writer } = this.#image;
    const y = this.#y;
    const row = rowSamples(header);
    const checked: Result.Result<Values, InvalidImage> = header.floats && given instanceof Float32Array
      ? Result.succeed(given)
      : checkSamples(header, given, y * row);
    return Result.flatMap(checked, (data) => {
      if (data.length % row !== 0) return invalid(`a batch has ${data.length} samples; expected whole rows of ${row}`);
      this.#y += data.length / row;
      if (this.#y > header.height) {
        return invalid(`the image has more than the ${plural(header.height, "row")} that its header gives`);
      }
      return Result.succeed(inBatches(writer, data, batchRows(rowBytes(header)) * row, this.#y === header.height));
    });
  }
}

function* inBatches(writer: ImageWriter, data: Values, step: number, last: boolean): Generator<Uint8Array> {
  for (let at = 0; at < data.length; at += step) {
    yield* writer.rows(data.subarray(at, at + step), last && at + step >= data.length);
  }
}

/** The bytes of a stream of events, in chunks that the caller may keep. */
export function encodeEvents<E>(
  events: Source<AnyRowInput, E>,
  format: FileWriter,
): Source<Uint8Array<ArrayBuffer>, EncodeError | E> {
  const encoder = new Encoder(format);
  const chunks = expand(events, (event) => Effect.fromResult(encoder.push(event)));
  // Not `slice`: the chunk may be a view of a caller's Node `Buffer`, whose `slice` does not copy.
  return Effect.map(chunks, (chunk) => chunk && new Uint8Array(chunk));
}

export function imageEvents(image: ImageInput & Pick<PictureHeader, "delay">): Result.Result<RowInput[], InvalidImage> {
  return Result.map(
    checkImage(image),
    (header) => [{ _tag: "Header", header: { ...header, delay: image.delay } }, { _tag: "Rows", data: header.data }],
  );
}
