/** Which of the pictures of the differences go into an output. */

import * as Effect from "effect/Effect";
import { drainIterable } from "../../../bytes/source.ts";
import { excessOf, type Limits } from "../../../image/limits.ts";
import { type PictureEvent, withOwnSamples } from "../../../image/rows.ts";
import type { MarkSink } from "../../../measure/comparison/compare_files.ts";
import type { ImageSink, WriteError } from "../../images/write_images.ts";

export function everyImage(sink: ImageSink): MarkSink<WriteError> {
  return { wants: () => true, push: (event, image) => sink.push(event, image), end: () => Effect.void };
}

/**
 * For an output that holds one image: the first that differs, or else the first. The first image is written as it comes,
 * because most files have no other. A later one is held until it is known whether it differs.
 */
export class FirstThatDiffers implements MarkSink<WriteError> {
  image = 0;
  differs = false;
  readonly #sink: ImageSink;
  readonly #limits: Required<Limits>;
  #held: PictureEvent[] = [];

  constructor(sink: ImageSink, limits: Required<Limits>) {
    this.#sink = sink;
    this.#limits = limits;
  }

  wants(): boolean {
    return !this.differs;
  }

  push(event: PictureEvent, image: number): Effect.Effect<void, WriteError> {
    if (image === 0) return this.#sink.push(event, image);
    const excess = event._tag === "Header" && excessOf(event.header, this.#limits, true);
    if (excess) return excess({ offset: 0, imageIndex: image });
    this.#held.push(withOwnSamples(event));
    return Effect.void;
  }

  end(image: number, differs: boolean): Effect.Effect<void, WriteError> {
    const held = this.#held;
    this.#held = [];
    this.differs = differs;
    if (!differs || image === 0) return Effect.void;
    this.image = image;
    return Effect.andThen(this.#sink.startAgain(), drainIterable(held, (event) => this.#sink.push(event, image)));
  }
}
