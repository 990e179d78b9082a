/** What happens to the images between reading and writing: one of them may be chosen, and each goes through the steps. */

import * as Effect from "effect/Effect";
import * as Result from "effect/Result";
import { BUSY, type Busy, withPauses } from "../bytes/pauses.ts";
import type { Source } from "../bytes/source.ts";
import type { PictureEvent } from "../image/rows.ts";
import type { Capacity } from "../transform/capacity.ts";
import { passOn, type StageContext, type Transform } from "../transform/pipeline.ts";
import { stepsOf } from "../transform/recipe.ts";
import { type Step, stepOf } from "../transform/step.ts";
import type { RecipeError } from "../transform/step_options.ts";
import type { StepRunner } from "../transform/step_runner.ts";
import { type NoSuchFrame, noSuchFrame, type SeveralImages, unreadAnimation } from "./frame_errors.ts";
import type { ChangeOptions } from "./options.ts";

/** All that the options ask for, and all that an output with this capacity needs. */
export function stepsFor(options: ChangeOptions, capacity: Capacity): Step<RecipeError>[] {
  const { dpi, strip, comment = [] } = options;
  const added = [comment].flat();
  const labelled: Transform = (header) => {
    const comments = [...strip ? [] : header.comments ?? [], ...added];
    return Result.succeed({ header: { ...header, comments, ...(dpi && { dpi, dpiXY: undefined }) }, push: passOn });
  };
  return [...stepsOf(options, capacity), ...dpi || strip || added.length > 0 ? [stepOf(labelled)] : []];
}

/** Changes the images of one conversion, which may have several inputs. */
export class Changes {
  readonly #runner: StepRunner<RecipeError>;
  readonly #frame: number | undefined;
  #images = 0;

  /** `frame` is the one image to take, counted through all the inputs. */
  constructor(runner: StepRunner<RecipeError>, frame: number | undefined) {
    this.#runner = runner;
    this.#frame = frame;
  }

  /** Of the latest image, counted through all the inputs. */
  get index(): number {
    return this.#images - 1;
  }

  /** How many more images have to be read, if not all of them. */
  get wanted(): number | undefined {
    return this.#frame === undefined ? undefined : this.#frame + 1 - this.#images;
  }

  /** The changed events of the next input. It may pause between batches. */
  of<E>(
    events: Source<PictureEvent, E>,
    warn: StageContext["warn"],
  ): Source<PictureEvent, RecipeError | SeveralImages | E> {
    const first = this.#images;
    const chosen = Effect.flatMap(events, (event): Source<PictureEvent | Busy, SeveralImages> => {
      if (event?._tag === "Header") this.#images++;
      if (this.#frame !== undefined) return Effect.succeed(event && this.#frame !== this.index ? BUSY : event);
      const losesFrames = event?._tag === "Warning" && event.warning._tag === "AnimatedPng";
      return losesFrames ? Effect.fail(unreadAnimation(event.warning)) : Effect.succeed(event);
    });
    return this.#runner.over(withPauses(chosen), () => ({ imageIndex: this.index - first, warn }));
  }

  /** For when all the inputs have been read. */
  end(): Result.Result<void, NoSuchFrame> {
    if (this.#frame === undefined || this.#frame < this.#images) return Result.void;
    return Result.fail(noSuchFrame(this.#frame, this.#images));
  }
}
