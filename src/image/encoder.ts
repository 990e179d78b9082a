/** The part of encoding that every output format shares: checking the events, and keeping count of rows. */

import * as Effect from "effect/Effect";
import * as Result from "effect/Result";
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

/** Writes one image. Each chunk is valid until the next is asked for. An empty one lets the caller pause. */
export interface ImageWriter {
  readonly head: Uint8Array;
  /** `last` says that these rows complete the image. They are floats only for a format that can hold those. */
  rows(data: Values, last: boolean): Iterable<Uint8Array>;
}

/** Writes an image of a format that needs all the rows at once. */
export interface WholeImageWriter {
  encode(data: Values): Result.Result<Uint8Array, EncodeError>;
}

/** Writes one file. */
export interface FileWriter {
  /** Begins the image with this index, or says why it cannot. */
  begin(header: PictureHeader, index: number): Result.Result<ImageWriter | WholeImageWriter, EncodeError>;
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

/** Turns the events of one file into its bytes. */
export class Encoder {
  readonly #file: FileWriter;
  #image: { header: PictureHeader; writer: ImageWriter | WholeImageWriter; held?: Values } | undefined;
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
      return "head" in writer ? [writer.head] : [];
    });
  }

  #rows(given: Values | Uint8ClampedArray): Result.Result<Iterable<Uint8Array>, EncodeError> {
    const image = this.#image;
    if (!image) return invalid("rows came before any header");
    const { header, writer } = image;
    const y = this.#y;
    const row = rowSamples(header);
    const checked: Result.Result<Values, InvalidImage> = header.floats && given instanceof Float32Array
      ? Result.succeed(given)
      : checkSamples(header, given, y * row);
    return Result.flatMap(checked, (data): Result.Result<Iterable<Uint8Array>, EncodeError> => {
      if (data.length % row !== 0) return invalid(`a batch has ${data.length} samples; expected whole rows of ${row}`);
      this.#y += data.length / row;
      if (this.#y > header.height) {
        return invalid(`the image has more than the ${plural(header.height, "row")} that its header gives`);
      }
      const last = this.#y === header.height;
      if ("rows" in writer) return Result.succeed(inBatches(writer, data, batchRows(rowBytes(header)) * row, last));
      // The system gives memory only for the part that rows have filled.
      image.held ??= allocateValues(header, imageSamples(header));
      image.held.set(data, y * row);
      return last && data.length > 0 ? Result.map(writer.encode(image.held), (bytes) => [bytes]) : Result.succeed([]);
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

export function imageEvents(image: ImageInput): Result.Result<RowInput[], InvalidImage> {
  return Result.map(checkImage(image), (header) => [{ _tag: "Header", header }, { _tag: "Rows", data: header.data }]);
}
