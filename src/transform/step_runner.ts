import * as Result from "effect/Result";
import type { Scratch } from "../bytes/scratch.ts";
import type { InvalidImage } from "../errors/errors.ts";
import { checkPicture, type FloatImage, imageOf } from "../image/float_image.ts";
import type { Image, ImageInput, Picture, Values } from "../image/image.ts";
import { type PictureEvent, rowNumberer } from "../image/rows.ts";
import { passOn, type Pipeline, planPipeline, runPipeline, type StageContext, type Transform } from "./pipeline.ts";
import { type Step, transformsOf } from "./step.ts";

/** Runs steps on one picture after another, as a stream of rows or whole. */
export class StepRunner<E> {
  readonly #transforms: readonly Transform<E>[];
  readonly #buffers: Scratch[] = [];
  #current: { pipeline: Pipeline; numbered: (data: Values) => PictureEvent } | undefined;
  #images = 0;

  constructor(steps: readonly Step<E>[]) {
    this.#transforms = transformsOf(steps);
  }

  /** The events that this one becomes. Each batch is valid until the next is taken. */
  push(event: PictureEvent, context?: StageContext): Result.Result<Iterable<PictureEvent>, E> {
    if (event._tag === "Warning") return Result.succeed([event]);
    if (event._tag === "Header" || !this.#current) {
      const planned = planPipeline(
        event.header,
        this.#transforms,
        context ?? { imageIndex: this.#images++ },
        this.#buffers,
      );
      if (Result.isFailure(planned)) return Result.fail(planned.failure);
      this.#current = { pipeline: planned.success, numbered: rowNumberer(planned.success.header) };
    }
    const { pipeline: { header, push }, numbered } = this.#current;
    if (push === passOn) return Result.succeed([event]);
    return Result.succeed(event._tag === "Header" ? [{ _tag: "Header", header }] : mapped(push(event.data), numbered));
  }

  /** The result has its own copy of the samples. */
  whole({ data, ...header }: Picture, context?: StageContext): Result.Result<Picture, E> {
    return Result.map(planPipeline(header, this.#transforms, context), (pipeline) => runPipeline(pipeline, data));
  }
}

function* mapped<A, B>(values: Iterable<A>, change: (value: A) => B): Generator<B> {
  for (const value of values) yield change(value);
}

/** For an image of a caller. Integers stay integers, because no public step makes floats of them. */
export function transformImage<E>(input: ImageInput, runner: StepRunner<E>): Result.Result<Image, InvalidImage | E>;
export function transformImage<E>(
  input: ImageInput | FloatImage,
  runner: StepRunner<E>,
): Result.Result<Image | FloatImage, InvalidImage | E>;
export function transformImage<E>(
  input: ImageInput | FloatImage,
  runner: StepRunner<E>,
): Result.Result<Image | FloatImage, InvalidImage | E> {
  return Result.map(Result.flatMap(checkPicture(input), (picture) => runner.whole(picture)), imageOf);
}
