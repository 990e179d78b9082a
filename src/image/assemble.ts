/** Gathers batches of rows into whole images. */

import * as Effect from "effect/Effect";
import { BUSY, pauses, withPauses } from "../bytes/pauses.ts";
import { Scratch } from "../bytes/scratch.ts";
import { drain, type Source } from "../bytes/source.ts";
import { plural } from "../bytes/text.ts";
import type { LimitExceeded } from "../errors/errors.ts";
import type { Warning } from "../errors/warnings.ts";
import { type Header, imageBytes, type PictureHeader, rowSamples, type Samples, type Values } from "./image.ts";
import { limitExceeded, type Limits } from "./limits.ts";
import { isLastBatch, type PictureEvent, type RowEvent, type RowsEvent } from "./rows.ts";

export type Assembled<H extends Header> = H & { readonly data: Samples; readonly warnings: readonly Warning[] };

/** Joins the batches of one picture after another. */
export class RowGatherer {
  readonly #inputBytes: number;
  #buffer: Scratch | undefined;

  /** A header may be wrong, so it does not decide how much memory is taken: a buffer grows from the size of the input. */
  constructor(inputBytes = 0) {
    this.#inputBytes = inputBytes;
  }

  /** With the last batch of a picture, it gives a copy of all the samples. */
  add(event: RowsEvent<Header>): Samples | undefined;
  add(event: RowsEvent<PictureHeader, Values>): Values | undefined;
  add(event: RowsEvent<PictureHeader, Values>): Values | undefined {
    const { header, y, count, data } = event;
    if (!this.#buffer) {
      this.#buffer = new Scratch(imageBytes(header));
      this.#buffer.bytes(Math.min(this.#inputBytes, imageBytes(header)));
    }
    const samples = this.#buffer.values(header, (y + count) * rowSamples(header));
    samples.set(data, y * rowSamples(header));
    if (!isLastBatch(event)) return undefined;
    this.#buffer = undefined;
    return samples;
  }
}

export class Assembler<H extends Header> {
  readonly #gatherer: RowGatherer;
  #warnings: Warning[] = [];
  #images = 0;

  constructor(inputBytes?: number) {
    this.#gatherer = new RowGatherer(inputBytes);
  }

  /** Gives each image as soon as its last row has come, with the warnings up to then. It owns its samples. */
  push(event: RowEvent<H>): Assembled<H> | undefined {
    if (event._tag === "Warning" && event.warning.imageIndex === this.#images) this.#warnings.push(event.warning);
    if (event._tag !== "Rows") return undefined;
    const data = this.#gatherer.add(event);
    if (!data) return undefined;
    const image = { ...event.header, data, warnings: this.#warnings };
    this.#warnings = [];
    this.#images++;
    return image;
  }
}

export function assemble<H extends Header, E>(events: Source<RowEvent<H>, E>): Source<Assembled<H>, E> {
  const assembler = new Assembler<H>();
  return withPauses(Effect.map(events, (event) => event && (assembler.push(event) ?? BUSY)));
}

/** Every image, each with the warnings about what follows it too. */
export function assembleAll<H extends Header, E>(
  events: Source<RowEvent<H>, E>,
  inputBytes?: number,
): Effect.Effect<Assembled<H>[], E> {
  const assembler = new Assembler<H>(inputBytes);
  const images: Assembled<H>[] = [];
  const pause = pauses();
  const gathered = drain(events, (event) => {
    const image = assembler.push(event);
    if (image) images.push(image);
    // A small file has one batch, and would notice the time that reading the clock takes.
    if (event._tag !== "Warning") return event._tag === "Rows" && (!image || images.length > 1) ? pause() : Effect.void;
    const { imageIndex } = event.warning;
    const earlier = images[imageIndex];
    if (earlier) images[imageIndex] = { ...earlier, warnings: [...earlier.warnings, event.warning] };
    return Effect.void;
  });
  return Effect.as(gathered, images);
}

/** For a caller that keeps every image. A frame of a few bytes can stand for a whole picture. */
export function limitedTogether<Event extends PictureEvent, E>(
  events: Source<Event, E>,
  limits: Required<Limits>,
): Source<Event, LimitExceeded | E> {
  let frames = 0;
  let held = 0;
  return Effect.tap(events, (event) => {
    if (event?._tag !== "Header") return Effect.void;
    frames++;
    held += imageBytes(event.header);
    if (held <= limits.image) return Effect.void;
    const place = { offset: 0, imageIndex: frames - 1 };
    return limitExceeded(limits, "image", place, `holding ${plural(frames, "frame")}`, held);
  });
}
