/** Encodes images into the file, or the numbered files, of a destination. */

import * as Effect from "effect/Effect";
import * as Result from "effect/Result";
import { drainIterable } from "../../bytes/source.ts";
import { listOf, printable } from "../../bytes/text.ts";
import { type SeveralImages, severalImages } from "../../convert/frame_errors.ts";
import { kindOfFile, type OutputError, OutputFile } from "../../convert/output_file.ts";
import type { MakeWriter } from "../../formats/code.ts";
import type { Extra } from "../../image/notes.ts";
import { isLastBatch, type PictureEvent } from "../../image/rows.ts";
import { type BadFile, inFile, IoError, refutesImage } from "../errors.ts";
import { inputStatus } from "../host/input.ts";
import { openOutput, type Output } from "../host/output.ts";
import { inputFinder } from "../host/same_file.ts";
import { shellPath } from "../host/shell_words.ts";
import type { Reporter } from "../report/reporter.ts";
import { WRITERS } from "./code_on_demand.ts";
import type { Destination } from "./destination.ts";

export type WriteError = OutputError | IoError;

export interface ImageSink {
  /** `frame` numbers the file of this image, if it gets one of its own. */
  push(event: PictureEvent, frame: number): Effect.Effect<void, WriteError>;
  /** Throws away what has been written to the current file. */
  startAgain(): Effect.Effect<void>;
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
  return Effect.flatMap(WRITERS[destination.target.family], (makeWriter) => {
    const sink = new FileSink(destination, makeWriter, inputs);
    const finish = (): Effect.Effect<void, IoError | BadFile> =>
      Effect.map(Effect.mapError(sink.commit(), inFile(inputs[0])), () => {
        if (sink.oldFile !== undefined) {
          const why = reasonForOldFile(destination, sink.lost);
          reporter.note(`kept the old file as ${printable(sink.oldFile)}, because ${why}`);
        }
        // A name such as 50%done.png is a pattern by accident.
        if (typeof destination.path === "string" || sink.images !== 1) return;
        reporter.note(`wrote ${printable(sink.path)}: %d in a name is the number of the image, and %%d is a plain %d`);
      });
    const used = Effect.tapError(
      use(sink),
      (error) => refutesImage(error) ? Effect.void : Effect.ignore(sink.commitIfWhole()),
    );
    return Effect.ensuring(Effect.tap(used, finish), Effect.suspend(() => sink.discard()));
  });
}

function reasonForOldFile({ reasonForCopy, inBatch }: Destination, lost: ReadonlySet<Extra>): string {
  if (reasonForCopy === undefined) return `the new one does not have its ${listOf([...lost], "and")}`;
  if (inBatch) return `${reasonForCopy}; with --force, ppm makes no copy`;
  return `${reasonForCopy}; to convert each input to its own file, pass --out-dir DIR; with -o before the output, ppm makes no copy`;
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
  readonly #makeWriter: MakeWriter;
  readonly #inputsAt: (output: string) => readonly string[];
  readonly #firstInput: string;
  #file: OutputFile;
  #output: Output | undefined;
  readonly #isLive: boolean;
  /** A numbered file has all its rows. */
  #isWhole = false;

  constructor(destination: Destination, makeWriter: MakeWriter, inputs: readonly string[]) {
    this.#destination = destination;
    this.#makeWriter = makeWriter;
    this.#firstInput = inputs[0];
    this.#isLive = typeof destination.path !== "string" && inputs.some((input) => inputStatus(input)?.kind !== "file");
    this.#file = new OutputFile(destination, makeWriter);
    this.#inputsAt = inputFinder(inputs);
  }

  push(event: PictureEvent, frame: number): Effect.Effect<void, WriteError> {
    const ready = event._tag === "Header" ? this.commitIfWhole() : Effect.void;
    return Effect.flatMap(ready, () => this.#push(event, frame));
  }

  /** What follows an image may show that it was misread, so its file waits for that. A pipe could make it wait too long. */
  #endNumberedFile(): Effect.Effect<void, WriteError> {
    this.#isWhole = true;
    return this.#isLive ? this.commit() : Effect.void;
  }

  commitIfWhole(): Effect.Effect<void, WriteError> {
    return Effect.suspend(() => this.#isWhole ? this.commit() : Effect.void);
  }

  #push(event: PictureEvent, frame: number): Effect.Effect<void, WriteError> {
    if (event._tag === "Warning") return Effect.void;
    const chunks = this.#file.push(event, frame);
    if (event._tag === "Rows") {
      if (typeof this.#destination.path === "string" || !isLastBatch(event)) return this.#write(chunks);
      return Effect.flatMap(this.#write(chunks), () => this.#endNumberedFile());
    }
    if (Result.isFailure(chunks) && chunks.failure._tag === "SeveralImages") return this.#severalImages();
    return Effect.flatMap(this.#nextImage(frame), () => this.#write(chunks));
  }

  keepOldFileFor(extra: Extra): void {
    this.lost.add(extra);
  }

  commit(): Effect.Effect<void, WriteError> {
    return Effect.suspend(() => this.#output ? this.#commit(this.#output) : Effect.void);
  }

  #commit(output: Output): Effect.Effect<void, WriteError> {
    const keepsOld = this.lost.size > 0 || this.#destination.reasonForCopy !== undefined;
    const committed = keepsOld && output.commitKeepingOld
      ? Effect.map(output.commitKeepingOld, (name) => void (this.oldFile = name))
      : output.commit;
    return Effect.map(Effect.andThen(this.#write(this.#file.push(undefined, 0)), committed), () => this.#forgetFile());
  }

  startAgain(): Effect.Effect<void> {
    return Effect.map(this.discard(), () => this.#forgetFile());
  }

  #forgetFile(): void {
    this.#output = undefined;
    this.#isWhole = false;
    this.#file = new OutputFile(this.#destination, this.#makeWriter);
  }

  discard(): Effect.Effect<void> {
    return this.#output?.discard ?? Effect.void;
  }

  /** With the advice for a user of the command. */
  #severalImages(): SeveralImages {
    const { target, options: { plain }, inBatch } = this.#destination;
    const numbered = `frame-%d.${target.extensions[0]}`;
    const alone = `ppm convert ${shellPath(this.#firstInput)} ${numbered}${plain ? " --plain" : ""}`;
    const way = inBatch ? `convert this file alone: ${alone}` : `write to a name such as ${numbered}`;
    return severalImages(kindOfFile(this.#destination), `for every image, ${way}`);
  }

  #nextImage(frame: number): Effect.Effect<void, WriteError> {
    const { path, leastImages = 1 } = this.#destination;
    this.images++;
    this.path = typeof path === "string" ? path : path(frame);
    // A single file is replaced only when all has been read. A numbered one is replaced while there is more to read.
    if (typeof path === "string") return Effect.void;
    const names = Array.from({ length: this.images === 1 ? leastImages : 1 }, (_, i) => path(frame + i));
    const taken = names.find((name) => this.#inputsAt(name).length > 0);
    if (taken === undefined) return Effect.void;
    return new IoError({ message: `cannot write ${printable(taken)}: it is an input; choose another pattern` });
  }

  #write(chunks: Result.Result<Iterable<Uint8Array>, OutputError>): Effect.Effect<void, WriteError> {
    if (Result.isFailure(chunks)) return Effect.fail(chunks.failure);
    if (this.#output) return drainIterable(chunks.success, this.#output.write);
    return Effect.flatMap(openOutput(this.path, this.#inputsAt(this.path).length > 0), (output) => {
      this.#output = output;
      return drainIterable(chunks.success, output.write);
    });
  }
}
