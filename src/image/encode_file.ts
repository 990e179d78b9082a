import * as Effect from "effect/Effect";
import * as Result from "effect/Result";
import { BUSY, finishNow, finishWithPauses, type Work } from "../bytes/pauses.ts";
import { BATCH_BYTES, Scratch } from "../bytes/scratch.ts";
import type { EncodeError } from "../errors/errors.ts";
import { Encoder, type FileWriter, imageEvents } from "./encoder.ts";
import { imageBytes, type ImageInput } from "./image.ts";
import { noImage } from "./invariants.ts";

/** Encodes a whole file in memory. */

type Images = Iterable<Result.Result<ImageInput, EncodeError>>;
type Encoded = Result.Result<Uint8Array<ArrayBuffer>, EncodeError>;

export function encodeFileNow(images: Images, format: FileWriter): Encoded {
  return finishNow(encoding(images, format));
}

/** The same, but it can be interrupted between batches of rows. Each run makes its own images and writer. */
export function encodeFile(
  images: () => Images,
  format: () => FileWriter,
): Effect.Effect<Uint8Array<ArrayBuffer>, EncodeError> {
  return Effect.flatMap(finishWithPauses(() => encoding(images(), format())), Effect.fromResult);
}

/** Yields after each chunk, except near the start, so that a small file is done in one step. */
function* encoding(images: Images, format: FileWriter): Work<Encoded> {
  const encoder = new Encoder(format);
  const file = new Scratch();
  let length = 0;
  let samples = 0;
  const append = (chunk: Uint8Array, spare = 0): void => {
    file.bytes(length + chunk.length + spare).set(chunk, length);
    length += chunk.length;
  };
  for (const given of images) {
    if (Result.isFailure(given)) return Result.fail(given.failure);
    const image = given.success;
    const events = imageEvents(image);
    if (Result.isFailure(events)) return Result.fail(events.failure);
    samples += image.data.length;
    for (const event of events.success) {
      const chunks = encoder.push(event);
      if (Result.isFailure(chunks)) return Result.fail(chunks.failure);
      for (const chunk of chunks.success) {
        // Raw samples take as many bytes as they do in memory, so the most common file needs only one allocation.
        append(chunk, event._tag === "Header" ? imageBytes(image) : 0);
        if (samples > BATCH_BYTES) yield BUSY;
      }
    }
  }
  if (samples === 0) return noImage();
  for (const chunk of format.end?.() ?? []) append(chunk);
  const bytes = file.bytes(length);
  return Result.succeed(bytes.buffer.byteLength === length ? bytes : bytes.slice());
}
