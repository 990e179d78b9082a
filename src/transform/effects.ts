/** Runs steps, and comparisons, with typed errors. */

import * as Effect from "effect/Effect";
import * as Result from "effect/Result";
import * as Stream from "effect/Stream";
import { plural } from "../bytes/text.ts";
import type { InvalidImage, SizeMismatch, UnsupportedFormat } from "../errors/errors.ts";
import { type Header, type Image, rowSamples } from "../image/image.ts";
import { checkHeader, checkSamples, invalid } from "../image/invariants.ts";
import { type RowEvent, withOwnSamples } from "../image/rows.ts";
import { compareImages, type CompareOptions } from "./compare.ts";
import type { Comparison } from "./difference_tally.ts";
import { RowTransformer } from "./pipeline.ts";
import { type Step, transformImage, transformsOf } from "./step.ts";

/** Every way in which these steps can fail. */
export type StepError<Steps extends readonly Step<unknown>[]> = Steps[number] extends infer Each
  ? Each extends Step<infer E> ? E : never
  : never;

/** Makes a function from an image to the changed image, which has samples of its own. */
export function transform<Steps extends Step<unknown>[]>(
  ...steps: Steps
): (image: Image) => Effect.Effect<Image, InvalidImage | StepError<Steps>>;
export function transform<E>(...steps: Step<E>[]): (image: Image) => Effect.Effect<Image, InvalidImage | E> {
  const transforms = transformsOf(steps);
  return (image) => Effect.suspend(() => Effect.fromResult(transformImage(image, transforms)));
}

/** The same for a stream of row events, as `decodeRows` emits them, in constant memory. Warnings pass through. */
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
  const transforms = transformsOf(steps);
  return (events) =>
    Stream.suspend(() => {
      const transformer = new RowTransformer(transforms);
      return Stream.mapEffect(events, (event) =>
        Effect.fromResult(Result.map(
          Result.flatMap(checkEvent(event), () => transformer.push(event)),
          (changed) => changed === event ? event : withOwnSamples(changed),
        )));
    });
}

function checkEvent(event: RowEvent<Header>): Result.Result<void, InvalidImage> {
  if (event._tag === "Warning") return Result.void;
  const { header } = event;
  return Result.flatMap(checkHeader(header), () => {
    if (event._tag === "Header") return Result.void;
    const { y, count, data } = event;
    return data?.length === count * rowSamples(header)
      ? checkSamples(header, data, y * rowSamples(header))
      : invalid(`a batch has ${data?.length} samples; expected ${plural(count, "row")} of ${rowSamples(header)}`);
  });
}

/** Makes a function that compares an image with `golden`, as `compare` does. */
export function compareTo(
  golden: Image,
  options: CompareOptions = {},
): (image: Image) => Effect.Effect<Comparison, InvalidImage | SizeMismatch | UnsupportedFormat> {
  return (image) => Effect.suspend(() => Effect.fromResult(compareImages(golden, image, options)));
}
