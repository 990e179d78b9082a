/** Encodes images into the file, or the numbered files, of a destination. */

import * as Effect from "effect/Effect";
import * as Result from "effect/Result";
import { forEachNow } from "../../bytes/eager.ts";
import { printable } from "../../bytes/text.ts";
import type { EncodeError } from "../../errors/errors.ts";
import { Encoder, type OutputFormat } from "../../image/encoder.ts";
import type { FloatImage } from "../../image/float_image.ts";
import type { Header, Samples } from "../../image/image.ts";
import { headerlessFormat, netpbmFormat } from "../../netpbm/writer.ts";
import { pngFormat } from "../../png/writer.ts";
import { IoError, SeveralImages } from "../errors.ts";
import { openOutput, type Output } from "../host/output.ts";
import { identity } from "../host/paths.ts";
import { shellWord } from "../host/shell_words.ts";
import { zlib } from "../host/zlib.ts";
import type { Reporter } from "../report/reporter.ts";
import type { Destination } from "./destination.ts";

export type WriteError = EncodeError | SeveralImages | IoError;

/**
 * Takes each image as a header and then its rows. `frame` numbers its file, if it gets one of its own. Run each result
 * next.
 */
export interface ImageSink {
  begin(header: Header, frame: number): Effect.Effect<void, WriteError>;
  rows(data: Samples, last: boolean): Effect.Effect<void, WriteError>;
  /** In place of both, where the destination is a PFM. */
  floats(image: FloatImage, frame: number): Effect.Effect<void, WriteError>;
}

/** A file that is unfinished when `use` fails is discarded. `inputs` are the files that are being read. */
export function withSink<A, E>(
  destination: Destination,
  inputs: readonly string[],
  reporter: Reporter,
  use: (sink: ImageSink) => Effect.Effect<A, E>,
): Effect.Effect<A, E | IoError> {
  return Effect.suspend(() => {
    const sink = new FileSink(destination, formatOf(destination), inputs);
    const finish = (): Effect.Effect<void, IoError> =>
      Effect.map(sink.commit(), () => {
        // A name such as 50%done.png is a pattern by accident.
        if (typeof destination.path === "string" || sink.images !== 1) return;
        reporter.note(`wrote ${printable(sink.path)}: %d in a name is the number of the image, and %%d is a plain %d`);
      });
    return Effect.ensuring(Effect.tap(use(sink), finish), Effect.suspend(() => sink.discard()));
  });
}

function formatOf({ target, plain }: Destination): OutputFormat {
  if (target === "png") return pngFormat(zlib());
  return target === "raw" || target === "pfm" ? headerlessFormat() : netpbmFormat({ format: target, plain });
}

class FileSink implements ImageSink {
  /** The file of the latest image. */
  path = "";
  images = 0;

  readonly #destination: Destination;
  readonly #format: OutputFormat;
  readonly #inputs: ReadonlySet<string | undefined>;
  readonly #firstInput: string;
  #encoder: Encoder;
  #output: Output | undefined;

  constructor(destination: Destination, format: OutputFormat, inputs: readonly string[]) {
    this.#destination = destination;
    this.#format = format;
    this.#firstInput = inputs[0];
    this.#encoder = new Encoder(format);
    this.#inputs = new Set(typeof destination.path === "string" ? [] : inputs.flatMap((path) => identity(path) ?? []));
  }

  begin(header: Header, frame: number): Effect.Effect<void, WriteError> {
    return Effect.flatMapEager(
      this.#nextImage(frame),
      () => this.#write(this.#encoder.push({ _tag: "Header", header })),
    );
  }

  rows(data: Samples, last: boolean): Effect.Effect<void, WriteError> {
    const written = this.#write(this.#encoder.push({ _tag: "Rows", data }));
    return last ? Effect.flatMapEager(written, () => this.#endImage()) : written;
  }

  floats(image: FloatImage, frame: number): Effect.Effect<void, WriteError> {
    return this.#nextImage(frame).pipe(
      Effect.andThen(Effect.promise(() => import("../../pfm/encode.ts"))),
      Effect.flatMap(({ pfmBytes }) => this.#write(Result.map(pfmBytes(image), (file) => [file]))),
      Effect.flatMap(() => this.#endImage()),
    );
  }

  commit(): Effect.Effect<void, IoError> {
    return Effect.map(this.#output?.commit ?? Effect.void, () => {
      this.#output = undefined;
      this.#encoder = new Encoder(this.#format);
    });
  }

  discard(): Effect.Effect<void> {
    return this.#output?.discard ?? Effect.void;
  }

  #nextImage(frame: number): Effect.Effect<void, WriteError> {
    const { path, target, plain, inBatch } = this.#destination;
    if (this.#output && (plain || target === "png" || target === "pfm")) {
      const fault = `there are several images, and a ${plain ? "plain" : target.toUpperCase()} file holds one`;
      return Effect.fail(
        new SeveralImages({
          message: fault,
          help: "pass --frame 0 for the first image, or " +
            (inBatch
              ? `convert this file alone: ppm convert ${shellWord(this.#firstInput)} frame-%d.${target}${
                plain ? " --plain" : ""
              }`
              : `write to a name such as frame-%d.${target}`),
        }),
      );
    }
    this.images++;
    this.path = typeof path === "string" ? path : path(frame);
    // A single file is replaced only when all has been read. A numbered one is replaced while there is more to read.
    if (this.#inputs.size === 0 || !this.#inputs.has(identity(this.path))) return Effect.void;
    return Effect.fail(
      new IoError({ message: `cannot write ${printable(this.path)}: it is an input; choose another pattern` }),
    );
  }

  #endImage(): Effect.Effect<void, IoError> {
    return typeof this.#destination.path === "string" ? Effect.void : this.commit();
  }

  #write(chunks: Result.Result<Iterable<Uint8Array>, EncodeError>): Effect.Effect<void, WriteError> {
    if (Result.isFailure(chunks)) return Effect.fail(chunks.failure);
    const opened = this.#output ? Effect.succeed(this.#output) : openOutput(this.path);
    return Effect.flatMapEager(opened, (output) => forEachNow(chunks.success, (this.#output = output).write));
  }
}
