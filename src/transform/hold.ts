/** The transforms that need all of a picture before they can give a row. */

import * as Result from "effect/Result";
import { BUSY, type Busy } from "../bytes/pauses.ts";
import type { LimitExceeded } from "../errors/errors.ts";
import { copyOfRows, imageSamples, type PictureHeader, rowSamples, type Values } from "../image/image.ts";
import { excessOf, type Limits } from "../image/limits.ts";
import { flipRows } from "../image/samples.ts";
import { colorRange } from "./color_range.ts";
import { planPipeline, type Stage, type StageContext, type Transform } from "./pipeline.ts";
import { isRange, joinTones, rangeCurve, type SampleRange, type Tone, tone, withScale } from "./tone.ts";

/** Fails if the picture is too large to hold. */
export function checkHeld(
  header: PictureHeader,
  limits: Required<Limits>,
  { imageIndex }: StageContext,
): Result.Result<void, LimitExceeded> {
  const excess = excessOf(header, limits, true);
  return excess ? Result.fail(excess({ offset: 0, imageIndex })) : Result.void;
}

/** Keeps a copy of each batch, and gives them all to `release` after the last. `output` is the header of its rows. */
export function holding(
  header: PictureHeader,
  output: PictureHeader,
  limits: Required<Limits>,
  context: StageContext,
  release: (batches: Values[]) => Iterable<Values | Busy>,
): Result.Result<Stage, LimitExceeded> {
  const batches: Values[] = [];
  let left = imageSamples(header);
  const push = (rows: Values): Iterable<Values | Busy> => {
    batches.push(copyOfRows(header, rows));
    return (left -= rows.length) > 0 ? [] : release(batches.splice(0));
  };
  return Result.map(checkHeld(header, limits, context), () => ({ header: output, push }));
}

export function flipped(limits: Required<Limits>): Transform<LimitExceeded> {
  return (header, context) => holding(header, header, limits, context, (batches) => fromTheBottom(header, batches));
}

function* fromTheBottom(header: PictureHeader, batches: Values[]): Generator<Values> {
  for (const data of batches.reverse()) {
    flipRows({ height: data.length / rowSamples(header), data });
    yield data;
  }
}

/** Stretches the colours to the whole scale, and then makes the `later` change, with one rounding. */
export function normalized(limits: Required<Limits>, later: Tone): Transform<LimitExceeded> {
  return (header, context) =>
    holding(header, withScale(header, later), limits, context, (batches) => stretched(header, batches, later));
}

function* stretched(header: PictureHeader, batches: Values[], later: Tone): Generator<Values | Busy> {
  let span: SampleRange | undefined;
  for (const data of batches) {
    span = colorRange({ ...header, data }, span);
    yield BUSY;
  }
  // A flat picture has nothing to stretch.
  const change = joinTones({ curve: span && isRange(span) ? rangeCurve(span) : undefined }, later);
  const { push } = Result.getOrThrow(planPipeline(header, [tone(change)]));
  for (const batch of batches) yield* push(batch);
}
