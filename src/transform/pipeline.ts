/** What a transform is, and how several of them are fitted to the header of a picture. */

import * as Result from "effect/Result";
import { BUSY, type Busy, withoutPauses, type Work } from "../bytes/pauses.ts";
import { Scratch } from "../bytes/scratch.ts";
import type { Explanation } from "../errors/place.ts";
import type { WarningTag } from "../errors/warnings.ts";
import {
  allocateValues,
  type Header,
  imageSamples,
  type Picture,
  type PictureHeader,
  rowSamples,
  type Values,
} from "../image/image.ts";
import { batchesOf } from "../image/rows.ts";

/** Changes each row by itself, into one row. */
interface MappingStage {
  /** The header of its output. */
  readonly header: PictureHeader;
  run(source: Values, target: Values): void;
}

/** Gives more or fewer rows than it takes, or gives them later. */
interface RegroupingStage {
  /** The header of its output. */
  readonly header: PictureHeader;
  /** Takes the next rows. Each batch that it gives is valid until the next is taken. */
  push(rows: Values): Iterable<Values | Busy>;
}

export type Stage = MappingStage | RegroupingStage;

/** It has no place in the input. */
export interface StepWarning extends Explanation {
  readonly _tag: WarningTag;
  readonly imageIndex: number;
}

export interface StageContext {
  readonly imageIndex: number;
  readonly warn?: (warning: StepWarning) => void;
}

/** What a transform is given. With `refuse`, it can fail because of the samples that it sees. */
type TransformContext<E> = StageContext & { readonly refuse?: (error: E) => void };

/** Makes the stage for one picture, or gives `undefined` if it needs none. Take memory only when rows arrive. */
export type Transform<E = never> = (
  header: PictureHeader,
  context: TransformContext<E>,
) => Result.Result<Stage | undefined, E>;

/** Transforms fitted to one picture. A batch that it gives may be a part of the one that it took. */
export interface Pipeline extends RegroupingStage {
  push(rows: Values): Iterable<Values>;
  /** `push` for a caller that can pause: it also yields `BUSY` after each batch that a stage has taken. */
  work(rows: Values): Iterable<Values | Busy>;
}

/** The next picture may use the same `buffers`, once this one is done. */
export function planPipeline<E>(
  input: PictureHeader,
  transforms: readonly Transform<E>[],
  context: TransformContext<E> = { imageIndex: 0 },
  buffers: Scratch[] = [],
): Result.Result<Pipeline, E> {
  const stages: RegroupingStage[] = [];
  let header = input;
  for (const transform of transforms) {
    const planned = transform(header, context);
    if (Result.isFailure(planned)) return Result.fail(planned.failure);
    const stage = planned.success;
    if (!stage) continue;
    stages.push("run" in stage ? withTarget(stage, header, buffers[stages.length] ??= new Scratch()) : stage);
    header = stage.header;
  }
  if (stages.length === 0) return Result.succeed({ header, push: passOn, work: passOn });
  const work: Pipeline["work"] = (rows) => through(stages, 0, input, rows);
  return Result.succeed({ header, push: (rows) => withoutPauses(work(rows)), work });
}

export function passOn(rows: Values): Values[] {
  return [rows];
}

function withTarget({ header, run }: MappingStage, input: Header, scratch: Scratch): RegroupingStage {
  return {
    header,
    push(rows): Values[] {
      const target = scratch.values(header, rows.length / rowSamples(input) * rowSamples(header));
      run(rows, target);
      return [target];
    },
  };
}

function* through(
  stages: RegroupingStage[],
  index: number,
  header: PictureHeader,
  rows: Values,
): Generator<Values | Busy> {
  if (index === stages.length) return yield rows;
  for (const batch of batchesOf(header, rows)) {
    for (const changed of stages[index].push(batch)) {
      if (changed === BUSY) yield BUSY;
      else yield* through(stages, index + 1, stages[index].header, changed);
    }
    yield BUSY;
  }
}

/** Runs a pipeline on all the rows of a picture. The result has its own copy of the samples. */
export function* runPipeline({ header, work }: Pipeline, batches: Iterable<Values>): Work<Picture> {
  const data = allocateValues(header, imageSamples(header));
  let at = 0;
  for (const rows of batches) {
    for (const batch of work(rows)) {
      if (batch !== BUSY) {
        data.set(batch, at);
        at += batch.length;
      }
      yield BUSY;
    }
  }
  return { ...header, data };
}
