/** The transforms that need all of a picture before they can give a row. */

import * as Result from "effect/Result";
import type { LimitExceeded } from "../errors/errors.ts";
import { allocateValues, imageSamples, type PictureHeader, rowSamples, type Values } from "../image/image.ts";
import { excessOf, type Limits } from "../image/limits.ts";
import { flipRows } from "../image/samples.ts";
import { colorRange } from "./floats.ts";
import { type Pipeline, planPipeline, type Stage, type StageContext, type Transform } from "./pipeline.ts";
import { isRange, joinTones, rangeCurve, type SampleRange, type Tone, tone, withScale } from "./tone.ts";

/** Keeps a copy of each batch, and gives them all to `release` after the last. `output` is the header of its rows. */
export function holding(
  header: PictureHeader,
  output: PictureHeader,
  limits: Required<Limits>,
  { imageIndex }: StageContext,
  release: (batches: Values[]) => Iterable<Values>,
): Result.Result<Stage, LimitExceeded> {
  const excess = excessOf(header, limits, true);
  if (excess) return Result.fail(excess({ offset: 0, imageIndex }));
  const batches: Values[] = [];
  let left = imageSamples(header);
  const push = (rows: Values): Iterable<Values> => {
    const copy = allocateValues(header, rows.length);
    copy.set(rows);
    batches.push(copy);
    return (left -= rows.length) > 0 ? [] : release(batches.splice(0));
  };
  return Result.succeed({ header: output, push });
}

export function flipped(limits: Required<Limits>): Transform<LimitExceeded> {
  return (header, context) =>
    holding(header, header, limits, context, (batches) => {
      for (const data of batches) flipRows({ height: data.length / rowSamples(header), data });
      return batches.reverse();
    });
}

/** Stretches the colours to the whole scale, and then makes the `later` change, with one rounding. */
export function normalized(limits: Required<Limits>, later: Tone): Transform<LimitExceeded> {
  return (header, context) =>
    holding(header, withScale(header, later), limits, context, (batches) => {
      const span = batches.reduce<SampleRange | undefined>(
        (found, data) => colorRange({ ...header, data }, found),
        undefined,
      );
      // A flat picture has nothing to stretch.
      const change = joinTones({ curve: span && isRange(span) ? rangeCurve(span) : undefined }, later);
      return eachThrough(Result.getOrThrow(planPipeline(header, [tone(change)])), batches);
    });
}

function* eachThrough({ push }: Pipeline, batches: Values[]): Generator<Values> {
  for (const batch of batches) yield* push(batch);
}
