/** Runs steps with typed errors. */

import * as Effect from "effect/Effect";
import * as Result from "effect/Result";
import type * as Stream from "effect/Stream";
import { throughStream } from "../bytes/effect_stream.ts";
import { finishWithPauses } from "../bytes/pauses.ts";
import { plural } from "../bytes/text.ts";
import type { InvalidImage } from "../errors/errors.ts";
import type { FloatImage } from "../image/float_image.ts";
import { type Header, type ImageInput, rowSamples } from "../image/image.ts";
import { checkHeader, checkSamples, invalid } from "../image/invariants.ts";
import { hasNoFloats, type RowEvent, withOwnSamples } from "../image/rows.ts";
import { partsOf, type Step, stepOf } from "./step.ts";
import { type Changed, StepRunner } from "./step_runner.ts";

/** All the errors of these steps. */
export type StepError<Steps extends readonly Step<unknown>[]> = Steps[number] extends infer Each
  ? Each extends Step<infer E> ? E : never
  : never;

/** Makes a function from an image to the changed image, which has its own copy of the samples. */
export function transform<Steps extends Step<unknown>[]>(
  ...steps: Steps
): <Input extends ImageInput | FloatImage = ImageInput>(
  image: Input,
) => Effect.Effect<Changed<Input>, InvalidImage | StepError<Steps>>;
export function transform<E>(
  ...steps: Step<E>[]
): (image: ImageInput | FloatImage) => Effect.Effect<unknown, InvalidImage | E> {
  const runner = new StepRunner(steps);
  return (image) => Effect.flatMap(finishWithPauses(() => runner.image(image)), Effect.fromResult);
}

/**
 * The same for a stream of row events, as `decodeRows` emits them, in constant memory unless a step holds the image.
 * Warnings pass through.
 */
export function transformRows<Steps extends Step<unknown>[]>(
  ...steps: Steps
): <E, R>(
  events: Stream.Stream<RowEvent<Header>, E, R>,
) => Stream.Stream<RowEvent<Header>, E | InvalidImage | StepError<Steps>, R>;
export function transformRows<Failure>(
  ...steps: Step<Failure>[]
): <E, R>(
  events: Stream.Stream<RowEvent<Header>, E, R>,
) => Stream.Stream<RowEvent<Header>, E | InvalidImage | Failure, R> {
  const step = stepOf(...partsOf(steps));
  return (events) =>
    throughStream(events, (source) => {
      const checked = Effect.tap(source, (event) => Effect.fromResult(event ? checkEvent(event) : Result.void));
      const changed = new StepRunner([step]).over(checked);
      return Effect.map(changed, (event) => event && hasNoFloats(event) ? withOwnSamples(event) : undefined);
    });
}

function checkEvent(event: RowEvent<Header>): Result.Result<unknown, InvalidImage> {
  if (event._tag === "Warning") return Result.void;
  const { header } = event;
  return Result.flatMap(checkHeader(header), (): Result.Result<unknown, InvalidImage> => {
    if (event._tag === "Header") return Result.void;
    const { y, count, data } = event;
    return data?.length === count * rowSamples(header)
      ? checkSamples(header, data, y * rowSamples(header))
      : invalid(`a batch has ${data?.length} samples; expected ${plural(count, "row")} of ${rowSamples(header)}`);
  });
}
