import * as Effect from "effect/Effect";
import * as Result from "effect/Result";
import { BUSY, type Busy, finishNow, withPauses, type Work } from "../bytes/pauses.ts";
import type { Scratch } from "../bytes/scratch.ts";
import { expandResult, type Source } from "../bytes/source.ts";
import type { InvalidImage } from "../errors/errors.ts";
import { checkPicture, type FloatImage, imageOf } from "../image/float_image.ts";
import type { Image, ImageInput, Labels, Picture, PictureHeader, Values } from "../image/image.ts";
import { type PictureEvent, rowNumberer } from "../image/rows.ts";
import { passOn, type Pipeline, planPipeline, runPipeline, type StageContext } from "./pipeline.ts";
import { type Gather, type Section, sectionsOf, type Step } from "./step.ts";

/** Integers stay integers. Floats stay floats, unless a step such as `maxval` or `colormap` rounds them. */
export type Changed<Input> = [Input] extends [ImageInput] ? Image & Labels : (Image | FloatImage) & Labels;

/** Runs steps on one picture after another, as a stream of rows or whole. */
export class StepRunner<E> {
  readonly #sections: readonly Section<E>[];
  /** For each section. Every stream uses the same, so one must end before the next begins. */
  readonly #buffers: Scratch[][];

  constructor(steps: readonly Step<E>[]) {
    this.#sections = sectionsOf(steps);
    this.#buffers = this.#sections.map(() => []);
  }

  /** The changed events. It may pause between batches. `context` is asked about the latest image. */
  over<E2>(events: Source<PictureEvent, E2>, context?: () => StageContext): Source<PictureEvent, E | E2> {
    return this.#sections.reduce((before: Source<PictureEvent, E | E2>, section, index) => {
      const runner = new SectionRunner(section, this.#buffers[index], context);
      const changed = expandResult(before, (event) => runner.push(event));
      return withPauses(Effect.flatMap(changed, (event) => runner.refusal ?? Effect.succeed(event)));
    }, events);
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

  *#whole(picture: Picture, context: StageContext = { imageIndex: 0 }): Work<Result.Result<Picture, E>> {
    for (const { survey, transforms } of this.#sections) {
      const { data, ...input } = picture;
      const gather: Result.Result<Gather | undefined, E> = survey?.(input, context) ?? Result.succeed(undefined);
      if (Result.isFailure(gather)) return Result.fail(gather.failure);
      const { header, batches } = gather.success?.(data) ?? { header: input, batches: [data] };
      const planned = planPipeline(header, transforms, context);
      if (Result.isFailure(planned)) return Result.fail(planned.failure);
      picture = yield* runPipeline(planned.success, batches);
    }
    return Result.succeed(picture);
  }
}

type Events<E> = Result.Result<Iterable<PictureEvent | Busy>, E>;

/** Runs one section on one stream. It plans a new pipeline for each picture. */
class SectionRunner<E> {
  /** Once a stage has refused its picture, this takes the place of every event. */
  refusal: Effect.Effect<never, E> | undefined;
  readonly #section: Section<E>;
  readonly #buffers: Scratch[];
  readonly #context: () => StageContext;
  #takeRows: ((event: PictureEvent, rows: Values) => Events<E>) | undefined;
  #images = 0;
  readonly #refuse = (error: E): void => void (this.refusal = Effect.fail(error));

  constructor(section: Section<E>, buffers: Scratch[], context?: () => StageContext) {
    this.#section = section;
    this.#buffers = buffers;
    this.#context = context ?? (() => ({ imageIndex: this.#images - 1 }));
  }

  /** The events that this one becomes. Each batch is valid until the next is taken. */
  push(event: PictureEvent): Events<E> {
    if (event._tag === "Warning") return Result.succeed([event]);
    if (event._tag === "Header") return this.#begin(event.header);
    if (this.#takeRows) return this.#takeRows(event, event.data);
    // A caller's stream may have no header event.
    return Result.flatMap(this.#begin(event.header), () => this.push(event));
  }

  #begin(input: PictureHeader): Events<E> {
    const { survey } = this.#section;
    this.#images++;
    if (survey) {
      return Result.map(survey(input, this.#context()), (gather) => {
        this.#takeRows = (_, rows) => this.#afterSurvey(gather(rows));
        return [];
      });
    }
    return Result.map(this.#plan(input), ({ header, work }) => {
      const numbered = rowNumberer(header);
      this.#takeRows = (event, rows) => Result.succeed(work === passOn ? [event] : asEvents(work(rows), numbered));
      return [{ _tag: "Header", header }];
    });
  }

  #afterSurvey(gathered: ReturnType<Gather>): Events<E> {
    if (!gathered) return Result.succeed([]);
    return Result.map(this.#plan(gathered.header), (pipeline) => allEvents(pipeline, gathered.batches));
  }

  #plan(header: PictureHeader): Result.Result<Pipeline, E> {
    const context = { ...this.#context(), refuse: this.#refuse };
    return planPipeline(header, this.#section.transforms, context, this.#buffers);
  }
}

function* allEvents({ header, work }: Pipeline, batches: Iterable<Values>): Generator<PictureEvent | Busy> {
  const numbered = rowNumberer(header);
  yield { _tag: "Header", header };
  for (const batch of batches) yield* asEvents(work(batch), numbered);
}

function* asEvents(
  batches: Iterable<Values | Busy>,
  numbered: (data: Values) => PictureEvent,
): Generator<PictureEvent | Busy> {
  for (const batch of batches) yield batch === BUSY ? BUSY : numbered(batch);
}
