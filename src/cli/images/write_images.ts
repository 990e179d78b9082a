/** Encodes images into the file, or the numbered files, of a destination. */

import * as Effect from "effect/Effect";
import * as Result from "effect/Result";
import { drainIterable } from "../../bytes/source.ts";
import { listOf, printable } from "../../bytes/text.ts";
import type { EncodeError } from "../../errors/errors.ts";
import { withRemedies } from "../../errors/remedy_help.ts";
import { Encoder } from "../../image/encoder.ts";
import type { Extra } from "../../image/extras.ts";
import { excessOf, resolveLimits } from "../../image/limits.ts";
import { isLastBatch, type PictureEvent } from "../../image/rows.ts";
import type { RecipeError } from "../../transform/recipe.ts";
import { type BadFile, inFile, IoError, SeveralImages } from "../errors.ts";
import { openOutput, type Output } from "../host/output.ts";
import { inputFinder } from "../host/same_file.ts";
import { shellPath } from "../host/shell_words.ts";
import { zlib } from "../host/zlib.ts";
import type { Reporter } from "../report/reporter.ts";
import { type Destination, holdsOneImage } from "./destination.ts";

export type WriteError = EncodeError | RecipeError | SeveralImages | IoError;

export interface ImageSink {
  /** `frame` numbers the file of this image, if it gets one of its own. */
  push(event: PictureEvent, frame: number): Effect.Effect<void, WriteError>;
  /** The file that is being replaced has this, and the new one will not. So the old file is kept under another name. */
  keepOldFileFor(extra: Extra): void;
}

/** A file that is unfinished when `use` fails is discarded. `inputs` are the files that are being read. */
export function withSink<A, E>(
  destination: Destination,
  inputs: readonly string[],
  reporter: Reporter,
  use: (sink: ImageSink) => Effect.Effect<A, E>,
): Effect.Effect<A, E | IoError | BadFile> {
  return Effect.flatMap(destination.target.load, (writer) => {
    const sink = new FileSink(destination, () => new Encoder(writer({ ...destination.options, zlib })), inputs);
    const finish = (): Effect.Effect<void, IoError | BadFile> =>
      Effect.map(Effect.mapError(sink.commit(), inFile(inputs[0])), () => {
        if (sink.oldFile !== undefined) {
          const lost = listOf([...sink.lost], "and");
          reporter.note(
            `kept the old file as ${printable(sink.oldFile)}, because the new one does not have its ${lost}`,
          );
        }
        // A name such as 50%done.png is a pattern by accident.
        if (typeof destination.path === "string" || sink.images !== 1) return;
        reporter.note(`wrote ${printable(sink.path)}: %d in a name is the number of the image, and %%d is a plain %d`);
      });
    return Effect.ensuring(Effect.tap(use(sink), finish), Effect.suspend(() => sink.discard()));
  });
}

class FileSink implements ImageSink {
  /** The file of the latest image. */
  path = "";
  images = 0;
  /** What the replaced file has, and the new one lacks. */
  readonly lost = new Set<Extra>();
  /** The name under which that file was kept. */
  oldFile: string | undefined;

  readonly #destination: Destination;
  readonly #newEncoder: () => Encoder;
  readonly #inputsAt: (output: string) => readonly string[];
  readonly #firstInput: string;
  #encoder: Encoder;
  #output: Output | undefined;

  constructor(destination: Destination, newEncoder: () => Encoder, inputs: readonly string[]) {
    this.#destination = destination;
    this.#newEncoder = newEncoder;
    this.#firstInput = inputs[0];
    this.#encoder = newEncoder();
    this.#inputsAt = inputFinder(inputs);
  }

  push(event: PictureEvent, frame: number): Effect.Effect<void, WriteError> {
    return Effect.suspend(() => this.#push(event, frame));
  }

  #push(event: PictureEvent, frame: number): Effect.Effect<void, WriteError> {
    const { path, target, limits } = this.#destination;
    const write = (): Effect.Effect<void, WriteError> => this.#write(this.#encoder.push(event));
    if (event._tag === "Warning") return Effect.void;
    if (event._tag === "Rows") {
      return typeof path !== "string" && isLastBatch(event) ? Effect.flatMap(write(), () => this.commit()) : write();
    }
    const excess = target.holdsImage && excessOf(event.header, resolveLimits(limits), true);
    return excess
      ? Effect.fail(excess({ offset: 0, imageIndex: frame }))
      : Effect.flatMap(this.#nextImage(frame), write);
  }

  keepOldFileFor(extra: Extra): void {
    this.lost.add(extra);
  }

  commit(): Effect.Effect<void, WriteError> {
    return Effect.suspend(() => this.#output ? this.#commit(this.#output) : Effect.void);
  }

  #commit(output: Output): Effect.Effect<void, WriteError> {
    const committed = this.lost.size > 0 && output.commitKeepingOld
      ? Effect.map(output.commitKeepingOld, (name) => void (this.oldFile = name))
      : output.commit;
    return Effect.map(Effect.andThen(this.#write(this.#encoder.push(undefined)), committed), () => {
      this.#output = undefined;
      this.#encoder = this.#newEncoder();
    });
  }

  discard(): Effect.Effect<void> {
    return this.#output?.discard ?? Effect.void;
  }

  #nextImage(frame: number): Effect.Effect<void, WriteError> {
    const { path, target, options: { plain }, inBatch, leastImages = 1 } = this.#destination;
    if (this.#output && holdsOneImage(this.#destination)) {
      const fault = `there are several images, and a ${plain ? "plain" : target.name.toUpperCase()} file holds one`;
      const numbered = `frame-%d.${target.extensions[0]}`;
      const help = inBatch
        ? `for every image, convert this file alone: ppm convert ${shellPath(this.#firstInput)} ${numbered}${
          plain ? " --plain" : ""
        }`
        : `for every image, write to a name such as ${numbered}`;
      const first = { purpose: "use only the first image", options: { frame: 0 } };
      return Effect.fail(new SeveralImages(withRemedies({ message: fault, help }, [first])));
    }
    this.images++;
    this.path = typeof path === "string" ? path : path(frame);
    // A single file is replaced only when all has been read. A numbered one is replaced while there is more to read.
    if (typeof path === "string") return Effect.void;
    const names = Array.from({ length: this.images === 1 ? leastImages : 1 }, (_, i) => path(frame + i));
    const taken = names.find((name) => this.#inputsAt(name).length > 0);
    if (taken === undefined) return Effect.void;
    return new IoError({ message: `cannot write ${printable(taken)}: it is an input; choose another pattern` });
  }

  #write(chunks: Result.Result<Iterable<Uint8Array>, EncodeError>): Effect.Effect<void, WriteError> {
    if (Result.isFailure(chunks)) return Effect.fail(chunks.failure);
    if (this.#output) return drainIterable(chunks.success, this.#output.write);
    const { open = openOutput } = this.#destination;
    return Effect.flatMap(open(this.path), (output) => {
      this.#output = output;
      return drainIterable(chunks.success, output.write);
    });
  }
}
