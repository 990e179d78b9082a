import * as Effect from "effect/Effect";
import * as Result from "effect/Result";
import { pauses } from "../bytes/pauses.ts";
import { BATCH_BYTES, Scratch } from "../bytes/scratch.ts";
import type { EncodeError, InvalidImage } from "../errors/errors.ts";
import { Encoder, type FileWriter, imageEvents } from "./encoder.ts";
import { imageBytes, type ImageInput } from "./image.ts";
import { invalid } from "./invariants.ts";

/** Encodes a whole file in memory. */

type Images = Iterable<Result.Result<ImageInput, InvalidImage>>;
type Encoded = Result.Result<Uint8Array<ArrayBuffer>, EncodeError>;

export function encodeFileNow(images: Images, format: FileWriter): Encoded {
  const work = encoding(images, format);
  let step = work.next();
  while (!step.done) step = work.next();
  return step.value;
}

/** The same, but it can be interrupted between batches of rows. Each run makes its own images and writer. */
export function encodeFile(
  images: () => Images,
  format: () => FileWriter,
): Effect.Effect<Uint8Array<ArrayBuffer>, EncodeError> {
  return Effect.suspend(() => {
    const work = encoding(images(), format());
    const pause = pauses();
    const rest = (): Effect.Effect<Uint8Array<ArrayBuffer>, EncodeError> => {
      const step = work.next();
      return step.done ? Effect.fromResult(step.value) : Effect.flatMap(pause(), rest);
    };
    return rest();
  });
}

/** Yields after each chunk, except near the start, so that a small file is done in one step. */
function* encoding(images: Images, format: FileWriter): Generator<void, Encoded> {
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
        if (samples > BATCH_BYTES) yield;
      }
    }
  }
  if (samples === 0) return invalid("there is no image to encode; a file needs at least one");
  for (const chunk of format.end?.() ?? []) append(chunk);
  const bytes = file.bytes(length);
  return Result.succeed(bytes.buffer.byteLength === length ? bytes : bytes.slice());
}
