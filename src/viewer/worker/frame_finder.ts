import * as Effect from "effect/Effect";
import { NO_BYTES } from "../../bytes/bytes.ts";
import { SIGNATURE_BYTES } from "../../formats/formats.ts";
import { isGzip } from "../../formats/gzip/decoder.ts";
import { frameBytes, framesOf, isTextLayout } from "../../formats/raw/layouts.ts";
import type { Snapshot } from "../protocol.ts";
import { bytesBetween } from "./file_bytes.ts";
import { type Frame, FrameReader } from "./frame_reader.ts";

/** Any frame of a file. A video does not fit in memory, so this remembers where each frame starts. */

const COUNTING_MS = 50;

/** Run one method at a time. */
export class FrameFinder {
  readonly #file: Snapshot;
  /** It reads the file once from its start, so its notes have the right lines. */
  readonly #firstReader: FrameReader;
  /** What the first reader found, without the pictures. */
  readonly #known: Frame[] = [];
  #laterReader: FrameReader | undefined;
  #current: Frame | undefined;

  constructor(file: Snapshot) {
    this.#file = file;
    this.#firstReader = new FrameReader(file);
  }

  /** For an index after the last frame, it gives the last frame. */
  frame(index: number): Effect.Effect<Frame> {
    return Effect.gen(() => this.#seek(index));
  }

  /** Reads on for a moment. A frame that cannot be read counts too, because it has an error to show. */
  count(): Effect.Effect<number | undefined> {
    const deadline = performance.now() + COUNTING_MS;
    const read = Effect.whileLoop({
      while: () => !this.#ended && performance.now() < deadline,
      body: () => this.#readOn(false),
      step: () => {},
    });
    return Effect.map(read, () => this.#ended ? this.#known.length : undefined);
  }

  get #ended(): boolean {
    return this.#known.at(-1)?.last === true;
  }

  #readOn(keep: boolean): Effect.Effect<Frame> {
    return Effect.map(this.#firstReader.read(keep), (frame) => {
      this.#known.push({ ...frame, content: undefined, originals: undefined, missing: undefined });
      return frame;
    });
  }

  *#seek(wanted: number): Effect.fn.Return<Frame> {
    while (!this.#ended && this.#known.length < wanted) yield* this.#readOn(false);
    if (!this.#ended && this.#known.length === wanted) return this.#current = yield* this.#readOn(true);
    const index = Math.min(wanted, this.#known.length - 1);
    if (this.#current?.index === index) return this.#current;
    this.#current = undefined;
    const reader = this.#laterReader = yield* this.#readerFor(index);
    while (reader.index < index) yield* reader.read(false);
    const { content, originals, missing } = yield* reader.read(true);
    return this.#current = { ...this.#known[index], content, originals, missing };
  }

  #startOf(index: number): number | undefined {
    const { raw } = this.#file.options;
    if (!raw) return this.#firstReader.starts[index];
    return isTextLayout(raw.layout) ? undefined : index * frameBytes(framesOf(raw));
  }

  /** A reader at this frame, or before it. Only some files can be read from the middle, and none that is gzipped. */
  #readerFor(index: number): Effect.Effect<FrameReader> {
    const file = this.#file;
    const reader = this.#laterReader;
    if (reader?.index === index) return Effect.succeed(reader);
    return Effect.map(Effect.orElseSucceed(bytesBetween(file, 0, SIGNATURE_BYTES), () => NO_BYTES), (start) => {
      const offset = isGzip(start) ? undefined : this.#startOf(index);
      if (index > 0 && offset !== undefined) return new FrameReader(file, index, offset);
      return reader && reader.index < index ? reader : new FrameReader(file);
    });
  }
}
