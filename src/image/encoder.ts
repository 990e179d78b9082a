/** The part of encoding that every output format shares: checking the events, and keeping count of rows. */

import * as Effect from "effect/Effect";
import * as Result from "effect/Result";
import { batchRows } from "../bytes/scratch.ts";
import { expand, type Source } from "../bytes/source.ts";
import { plural } from "../bytes/text.ts";
import type { EncodeError, InvalidImage } from "../errors/errors.ts";
import { type Header, type ImageInput, rowBytes, rowSamples, type Samples } from "./image.ts";
import { checkHeader, checkImage, checkSamples, invalid } from "./invariants.ts";
import type { AnyRowInput, RowInput } from "./rows.ts";

/** Writes one image. Each chunk is valid until the next is asked for. */
export interface ImageWriter {
  readonly head: Uint8Array;
  /** `last` says that these rows complete the image. */
  rows(data: Samples, last: boolean): Iterable<Uint8Array>;
}

/** An output format: begins the image with this index in a file, or says why it cannot. */
export type OutputFormat = (header: Header, index: number) => Result.Result<ImageWriter, EncodeError>;

/** Turns the events of one file into its bytes. */
export class Encoder {
  readonly #format: OutputFormat;
  #image: { header: Header; writer: ImageWriter } | undefined;
  #images = 0;
  #y = 0;

  constructor(format: OutputFormat) {
    this.#format = format;
  }

  /** `undefined` ends the file. */
  push(event: AnyRowInput | undefined): Result.Result<Iterable<Uint8Array>, EncodeError> {
    if (event?._tag === "Warning") return Result.succeed([]);
    if (event?._tag === "Rows") return this.#rows(event.data);
    const height = this.#image?.header.height ?? 0;
    if (this.#y < height) return invalid(`the image ends after ${this.#y} of its ${plural(height, "row")}`);
    if (!event) return Result.succeed([]);
    const { header } = event;
    return Result.map(Result.flatMap(checkHeader(header), () => this.#format(header, this.#images++)), (writer) => {
      this.#image = { header, writer };
      this.#y = 0;
      return [writer.head];
    });
  }

  #rows(given: ImageInput["data"]): Result.Result<Iterable<Uint8Array>, InvalidImage> {
    if (!this.#image) return invalid("rows came before any header");
    const { header, writer } = this.#image;
    const [y, row] = [this.#y, rowSamples(header)];
    return Result.flatMap(checkSamples(header, given, y * row), (data) => {
      if (data.length % row !== 0) return invalid(`a batch has ${data.length} samples; expected whole rows of ${row}`);
      this.#y += data.length / row;
      if (this.#y > header.height) {
        return invalid(`the image has more than the ${plural(header.height, "row")} that its header gives`);
      }
      return Result.succeed(inBatches(writer, data, batchRows(rowBytes(header)) * row, this.#y === header.height));
    });
  }
}

function* inBatches(writer: ImageWriter, data: Samples, step: number, last: boolean): Generator<Uint8Array> {
  for (let at = 0; at < data.length; at += step) {
    yield* writer.rows(data.subarray(at, at + step), last && at + step >= data.length);
  }
}

/** The bytes of a stream of events, in chunks that the caller may keep. */
export function encodeEvents<E>(
  events: Source<AnyRowInput, E>,
  format: OutputFormat,
): Source<Uint8Array<ArrayBuffer>, EncodeError | E> {
  const encoder = new Encoder(format);
  const chunks = expand(events, (event) => Effect.fromResult(encoder.push(event)));
  // Not `slice`: the chunk may be a view of a caller's Node `Buffer`, whose `slice` does not copy.
  return Effect.map(chunks, (chunk) => chunk && new Uint8Array(chunk));
}

export function imageEvents(image: ImageInput): Result.Result<RowInput[], InvalidImage> {
  return Result.map(checkImage(image), (header) => [{ _tag: "Header", header }, { _tag: "Rows", data: header.data }]);
}
