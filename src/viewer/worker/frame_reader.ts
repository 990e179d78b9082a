/** Reads the frames of a file in order, as `--repair` does, holding one at a time. */

import * as Effect from "effect/Effect";
import * as Result from "effect/Result";
import { loadedCodecs } from "../../any_format/codecs.ts";
import { type PictureEvent, type ReadError, readPictures } from "../../any_format/read.ts";
import type { Source } from "../../bytes/source.ts";
import { BaseError } from "../../errors/base_error.ts";
import type { Explanation } from "../../errors/place.ts";
import { Assembler } from "../../image/assemble.ts";
import type { Header, Image } from "../../image/image.ts";
import { isLastBatch } from "../../image/rows.ts";
import type { FloatsEvent } from "../../pfm/decoder.ts";
import type { Note, Size } from "../protocol.ts";
import { errorNote, warningNote } from "./notes.ts";

/** As it is shown, a pixel takes four bytes however few it has in the file. */
const MOST_PIXELS = 2 ** 27;

export type Content = Image | FloatsEvent;

export interface Frame {
  readonly index: number;
  readonly last: boolean;
  readonly notes: readonly Note[];
  readonly content?: Content;
}

class CannotOpen extends BaseError<Explanation> {
  readonly _tag = "CannotOpen";
}

type Next = Result.Result<PictureEvent | undefined, ReadError | CannotOpen>;

export class FrameReader {
  /** Of the frame that is read next. */
  index = 0;
  #events: Source<PictureEvent, ReadError | CannotOpen>;
  /** What has been pulled, and belongs to that frame. */
  #ahead: Next | undefined;

  constructor(blob: Blob) {
    const opened = readPictures(chunksOf(blob), { mode: "repair", holds: "image" }, loadedCodecs());
    this.#events = Effect.flatMap(opened, (events) => this.#events = events);
  }

  /** Without `keep`, the frame has no content. There is nothing to read after the last. */
  read(keep: boolean): Effect.Effect<Frame> {
    return Effect.gen(() => this.#read(this.index++, keep));
  }

  *#read(index: number, keep: boolean): Effect.fn.Return<Frame> {
    const assembler = new Assembler<Header>();
    const notes: Note[] = [];
    let content: Content | undefined;
    let complete = false;
    const ending = (...errors: Note[]): Frame => ({ index, last: true, notes: [...errors, ...notes], content });

    while (true) {
      const next = this.#ahead ?? (yield* Effect.result(this.#events));
      this.#ahead = complete && beginsLaterFrame(next, index) ? next : undefined;
      if (this.#ahead) return { index, last: false, notes, content };
      if (Result.isFailure(next)) return ending(errorNote(next.failure));
      const event = next.success;
      if (!event) return ending();

      if (event._tag === "Warning") notes.push(warningNote(event.warning));
      else if (event._tag === "Header") {
        if (event.header.width * event.header.height > MOST_PIXELS) return ending(tooLarge(event.header));
      } else if (event._tag === "Floats") {
        if (event.image.width * event.image.height > MOST_PIXELS) return ending(tooLarge(event.image));
        notes.push(...event.image.warnings.map(warningNote));
        [content, complete] = [event, true];
      } else [content, complete] = [keep ? assembler.push(event) : undefined, isLastBatch(event)];
    }
  }
}

function beginsLaterFrame(next: Next, index: number): boolean {
  if (Result.isFailure(next)) return "imageIndex" in next.failure && next.failure.imageIndex > index;
  const event = next.success;
  return event?._tag === "Warning" ? event.warning.imageIndex > index : event !== undefined;
}

function tooLarge({ width, height }: Size): Note {
  const message = `${width}x${height} is over the ${Math.floor(MOST_PIXELS / 1e6)} megapixels that this page shows`;
  return errorNote({ _tag: "LimitExceeded", message });
}

function chunksOf(blob: Blob): Source<Uint8Array, CannotOpen> {
  const reader = blob.stream().getReader();
  return Effect.tryPromise({
    try: async () => (await reader.read()).value,
    catch: () =>
      new CannotOpen({
        message: "the browser cannot read this: it is a folder, or it has changed or gone since it was opened",
        help: "open the file again",
      }),
  });
}
