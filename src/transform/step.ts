/** How a transform is described, so that one description serves a whole image and a stream of rows. */

import * as Result from "effect/Result";
import { Scratch } from "../bytes/scratch.ts";
import { allocateSamples, type Header, headerOf, type Image, type Samples } from "../image/image.ts";
import { checkImage } from "../image/invariants.ts";

/** A pure function of whole rows. */
export interface Step {
  /** The header of its output. */
  readonly header: Header;
  run(source: Samples, target: Samples): void;
}

/** Makes the step for images with this header, or gives `undefined` if they need none. */
export type Transform<E = never> = (header: Header) => Result.Result<Step | undefined, E>;

/** Transforms fitted to one header. */
export interface Pipeline {
  readonly header: Header;
  /** The result may be `rows` itself. Otherwise it is on loan until the next call. */
  run(rows: Samples): Samples;
}

/** Fits transforms to one header after another. Its pipelines share buffers, so only the latest may be used. */
export class Planner<E> {
  readonly #stages: readonly { transform: Transform<E>; scratch: Scratch }[];

  constructor(transforms: readonly Transform<E>[]) {
    this.#stages = transforms.map((transform) => ({ transform, scratch: new Scratch() }));
  }

  plan(input: Header): Result.Result<Pipeline, E> {
    const steps: { step: Step; scratch: Scratch }[] = [];
    let header = input;
    for (const { transform, scratch } of this.#stages) {
      const planned = transform(header);
      if (Result.isFailure(planned)) return Result.fail(planned.failure);
      if (!planned.success) continue;
      steps.push({ step: planned.success, scratch });
      header = planned.success.header;
    }
    const run = (rows: Samples): Samples =>
      steps.reduce((source, { step, scratch }) => {
        const target = scratch.samples(step.header.maxval, rows.length / input.channels * step.header.channels);
        step.run(source, target);
        return target;
      }, rows);
    return Result.succeed({ header, run });
  }
}

export function planPipeline<E>(input: Header, transforms: readonly Transform<E>[]): Result.Result<Pipeline, E> {
  return new Planner(transforms).plan(input);
}

/** A new image with samples of its own. Throws the error of an inconsistent image, or of a transform that refuses it. */
export function transformImage<E>(image: Image, transforms: readonly Transform<E>[]): Image {
  const { header, run } = Result.getOrThrow(
    Result.flatMap(checkImage(image), () => planPipeline(headerOf(image), transforms)),
  );
  const data = run(image.data);
  if (data !== image.data) return { ...header, data };
  const copy = allocateSamples(header.maxval, data.length);
  copy.set(data);
  return { ...header, data: copy };
}
