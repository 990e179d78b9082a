import * as Result from "effect/Result";
import { BUSY, type Busy, finishNow, withPauses, type Work } from "../bytes/pauses.ts";
import type { Scratch } from "../bytes/scratch.ts";
import { expandResult, type Source } from "../bytes/source.ts";
import type { InvalidImage } from "../errors/errors.ts";
import { checkPicture, type FloatImage, imageOf } from "../image/float_image.ts";
import type { Image, ImageInput, Labels, Picture, Values } from "../image/image.ts";
import { type PictureEvent, rowNumberer } from "../image/rows.ts";
import { passOn, type Pipeline, planPipeline, runPipeline, type StageContext, type Transform } from "./pipeline.ts";
import { type Step, transformsOf } from "./step.ts";

/** Integers stay integers. Floats stay floats, unless a step such as `maxval` or `colormap` rounds them. */
export type Changed<Input> = [Input] extends [ImageInput] ? Image & Labels : (Image | FloatImage) & Labels;

/** Runs steps on one picture after another, as a stream of rows or whole. */
export class StepRunner<E> {
  readonly #transforms: readonly Transform<E>[];
  readonly #buffers: Scratch[] = [];
  #current: { pipeline: Pipeline; numbered: (data: Values) => PictureEvent } | undefined;
  #images = 0;

  constructor(steps: readonly Step<E>[]) {
    this.#transforms = transformsOf(steps);
  }

  /** The changed events. It may pause between batches. */
  over<E2>(events: Source<PictureEvent, E2>): Source<PictureEvent, E | E2> {
    return withPauses(expandResult(events, (event) => this.push(event)));
  }

  /** The events that this one becomes. Each batch is valid until the next is taken. */
  push(event: PictureEvent, context?: StageContext): Result.Result<Iterable<PictureEvent | Busy>, E> {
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
    const { pipeline: { header, work }, numbered } = this.#current;
    if (work === passOn) return Result.succeed([event]);
    return Result.succeed(
      event._tag === "Header" ? [{ _tag: "Header", header }] : asEvents(work(event.data), numbered),
    );
  }

  /** The result has its own copy of the samples. */
  whole(picture: Picture, context?: StageContext): Result.Result<Picture, E> {
    return finishNow(this.#whole(picture, context));
  }

  /** The same for an image of a caller. Integers stay integers, because no public step makes floats of them. */
  *image(input: ImageInput | FloatImage): Work<Result.Result<Image | FloatImage, InvalidImage | E>> {
    const checked = checkPicture(input);
    if (Result.isFailure(checked)) return Result.fail(checked.failure);
    return Result.map(yield* this.#whole(checked.success), imageOf);
  }

  *#whole({ data, ...header }: Picture, context?: StageContext): Work<Result.Result<Picture, E>> {
    const planned = planPipeline(header, this.#transforms, context);
    if (Result.isFailure(planned)) return Result.fail(planned.failure);
    return Result.succeed(yield* runPipeline(planned.success, data));
  }
}

function* asEvents(
  batches: Iterable<Values | Busy>,
  numbered: (data: Values) => PictureEvent,
): Generator<PictureEvent | Busy> {
  for (const batch of batches) yield batch === BUSY ? BUSY : numbered(batch);
}
