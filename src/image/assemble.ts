/** Gathers batches of rows into whole images. */

import * as Effect from "effect/Effect";
import { pauses } from "../bytes/pauses.ts";
import { Scratch } from "../bytes/scratch.ts";
import { drain, expand, type Source } from "../bytes/source.ts";
import type { Warning } from "../errors/warnings.ts";
import { type Header, imageBytes, rowSamples, type Samples } from "./image.ts";
import { isLastBatch, type RowEvent, type RowsEvent } from "./rows.ts";

export type Assembled<H extends Header> = H & { readonly data: Samples; readonly warnings: readonly Warning[] };

export class Assembler<H extends Header> {
  readonly #whole: Uint8Array | undefined;
  #buffer: Scratch | undefined;
  #warnings: Warning[] = [];
  #images = 0;

  /** `whole` is the input where all of it is in memory: a raster that lies in it as it is needed is not copied. */
  constructor(whole?: Uint8Array) {
    this.#whole = whole;
  }

  /** Gives each image as soon as its last row has come, with the warnings up to then. It owns its samples. */
  push(event: RowEvent<H>): Assembled<H> | undefined {
    if (event._tag === "Warning" && event.warning.imageIndex === this.#images) this.#warnings.push(event.warning);
    if (event._tag !== "Rows") return undefined;
    const data = this.#gather(event);
    if (!isLastBatch(event)) return undefined;
    const image = { ...event.header, data, warnings: this.#warnings };
    this.#buffer = undefined;
    this.#warnings = [];
    this.#images++;
    return image;
  }

  #gather({ header, y, count, data }: RowsEvent<H>): Samples {
    if (count === header.height && data.buffer === this.#whole?.buffer) return data;
    if (!this.#buffer) {
      // A header may be wrong, so it does not decide how much memory is taken: the buffer grows with the rows, from the size of the input.
      this.#buffer = new Scratch(imageBytes(header));
      this.#buffer.bytes(Math.min(this.#whole?.length ?? 0, imageBytes(header)));
    }
    const samples = this.#buffer.samples(header.maxval, (y + count) * rowSamples(header));
    samples.set(data, y * rowSamples(header));
    return samples;
  }
}

export function assemble<H extends Header, E>(events: Source<RowEvent<H>, E>): Source<Assembled<H>, E> {
  const assembler = new Assembler<H>();
  return expand(events, (event) => {
    const image = event && assembler.push(event);
    return Effect.succeed(image ? [image] : []);
  });
}

/** Every image, each with the warnings about what follows it too. */
export function assembleAll<H extends Header, E>(
  events: Source<RowEvent<H>, E>,
  whole?: Uint8Array,
): Effect.Effect<Assembled<H>[], E> {
  const assembler = new Assembler<H>(whole);
  const images: Assembled<H>[] = [];
  const pause = pauses();
  const gathered = drain(events, (event) => {
    const image = assembler.push(event);
    if (image) images.push(image);
    if (event._tag !== "Warning") return event._tag === "Rows" && !image ? pause() : Effect.void;
    const { imageIndex } = event.warning;
    const earlier = images[imageIndex];
    if (earlier) images[imageIndex] = { ...earlier, warnings: [...earlier.warnings, event.warning] };
    return Effect.void;
  });
  return Effect.as(gathered, images);
}
