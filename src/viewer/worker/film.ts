import * as Effect from "effect/Effect";
import { type Frame, FrameReader } from "./frame_reader.ts";

/** Any frame of a file. A video does not fit in memory, so going back means reading it from the start. */
export class Film {
  readonly #blob: Blob;
  #reader: FrameReader;
  #current: Frame | undefined;

  constructor(blob: Blob) {
    this.#blob = blob;
    this.#reader = new FrameReader(blob);
  }

  /** The last frame stands in for any after it. Run one of these at a time. */
  frame(index: number): Effect.Effect<Frame> {
    return Effect.gen(() => this.#seek(index));
  }

  *#seek(index: number): Effect.fn.Return<Frame> {
    const current = this.#current;
    if (current && (current.index === index || (current.last && current.index < index))) return current;
    this.#current = undefined;
    if (this.#reader.index > index) this.#reader = new FrameReader(this.#blob);
    while (this.#reader.index < index) {
      const passed = yield* this.#reader.read(false);
      if (passed.last) return yield* this.frame(passed.index);
    }
    return this.#current = yield* this.#reader.read(true);
  }
}

/** A frame that cannot be read counts, since it has an error to show. */
export const countFrames: (blob: Blob) => Effect.Effect<number> = Effect.fnUntraced(function* (blob) {
  const reader = new FrameReader(blob);
  while (!(yield* reader.read(false)).last);
  return reader.index;
});
