/** How a transform is described, so that one description serves a whole image and a stream of rows. */

import * as Result from "effect/Result";
import { Scratch } from "../bytes/scratch.ts";
import type { Header, Samples } from "../image/image.ts";
import type { RowEvent } from "../image/rows.ts";

/** A pure function of whole rows. */
export interface Stage {
  /** The header of its output. */
  readonly header: Header;
  run(source: Samples, target: Samples): void;
}

/** Makes the stage for images with this header, or gives `undefined` if they need none. */
export type Transform<E = never> = (header: Header) => Result.Result<Stage | undefined, E>;

/** Transforms fitted to one header. */
export interface Pipeline {
  readonly header: Header;
  /** The result may be `rows` itself. Otherwise it is valid until the next call. */
  run(rows: Samples): Samples;
}

/** Fits transforms to one header after another. Its pipelines share buffers, so only the latest may be used. */
class Planner<E> {
  readonly #transforms: readonly { transform: Transform<E>; scratch: Scratch }[];

  constructor(transforms: readonly Transform<E>[]) {
    this.#transforms = transforms.map((transform) => ({ transform, scratch: new Scratch() }));
  }

  plan(input: Header): Result.Result<Pipeline, E> {
    const stages: { stage: Stage; scratch: Scratch }[] = [];
    let header = input;
    for (const { transform, scratch } of this.#transforms) {
      const planned = transform(header);
      if (Result.isFailure(planned)) return Result.fail(planned.failure);
      if (!planned.success) continue;
      stages.push({ stage: planned.success, scratch });
      header = planned.success.header;
    }
    const run = (rows: Samples): Samples =>
      stages.reduce((source, { stage, scratch }) => {
        const target = scratch.samples(stage.header.maxval, rows.length / input.channels * stage.header.channels);
        stage.run(source, target);
        return target;
      }, rows);
    return Result.succeed({ header, run });
  }
}

export function planPipeline<E>(input: Header, transforms: readonly Transform<E>[]): Result.Result<Pipeline, E> {
  return new Planner(transforms).plan(input);
}

/** Takes the events of one image after another through transforms. The samples of a batch are valid until the next. */
export class RowTransformer<E> {
  readonly #planner: Planner<E>;
  #pipeline: Pipeline | undefined;

  constructor(transforms: readonly Transform<E>[]) {
    this.#planner = new Planner(transforms);
  }

  push(event: RowEvent<Header>): Result.Result<RowEvent<Header>, E> {
    if (event._tag === "Warning") return Result.succeed(event);
    if (event._tag === "Header" || !this.#pipeline) {
      const planned = this.#planner.plan(event.header);
      if (Result.isFailure(planned)) return Result.fail(planned.failure);
      this.#pipeline = planned.success;
    }
    const { header, run } = this.#pipeline;
    if (header === event.header) return Result.succeed(event);
    return Result.succeed(event._tag === "Rows" ? { ...event, header, data: run(event.data) } : { ...event, header });
  }
}
