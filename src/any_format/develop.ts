/**
 * From the samples that a file has to those that are wanted, with one rounding, whether they are integers or floats.
 */

import * as Result from "effect/Result";
import { floatText } from "../bytes/text.ts";
import type { LimitExceeded } from "../errors/errors.ts";
import type { Place } from "../errors/place.ts";
import type { Warning } from "../errors/warnings.ts";
import type { FloatImage } from "../image/float_image.ts";
import type { Header, Image } from "../image/image.ts";
import type { Limits } from "../image/limits.ts";
import { eventsOf, type RowEvent } from "../image/rows.ts";
import { flipRows } from "../image/samples.ts";
import type { FloatsEvent } from "../pfm/decoder.ts";
import { colorRange, quantize, stretchableRange } from "../transform/floats.ts";
import { partsOf, type Step, stepOf } from "../transform/step.ts";
import { StepRunner } from "../transform/step_runner.ts";
import { curveStep, flip, invert, normalize } from "../transform/steps.ts";
import { type Curve, rangeCurve, type SampleRange } from "../transform/tone.ts";
import { visible } from "../transform/visible.ts";
import type { PictureEvent } from "./read.ts";

export interface Development {
  readonly range?: SampleRange;
  /** Take the range from each image. */
  readonly normalize?: boolean;
  readonly curve?: Curve;
  readonly maxval?: number;
  readonly flip?: boolean;
  readonly invert?: boolean;
  readonly limits?: Limits;
  /** `maxval` only ever raises the scale, because the caller mixes the channels and then lowers it. */
  readonly keepsPrecision?: boolean;
  /** Leave CMYK, and planes beyond a tuple type's, as they are. */
  readonly keepsPlanes?: boolean;
}

/** Whether it has to see all of an image before it can give a row. */
export function holdsImage({ normalize, flip }: Development): boolean {
  return normalize === true || flip === true;
}

/** Gives integer rows for the events of one image after another. */
export class Developer {
  readonly #development: Development;
  readonly #runner: StepRunner<LimitExceeded>;

  constructor(development: Development) {
    this.#development = development;
    this.#runner = new StepRunner(partsOf(stepsOf(development)));
  }

  /** Each batch is valid until the next is taken. */
  push(
    event: PictureEvent,
    onWarning: (warning: Warning) => void,
  ): Iterable<Result.Result<RowEvent<Header>, LimitExceeded>> {
    if (event._tag !== "Floats") return this.#runner.push(event);
    return Array.from(eventsOf(developedFloats(event, this.#development, onWarning)), Result.succeed);
  }
}

function stepsOf(development: Development): Step<LimitExceeded>[] {
  const { range, curve, maxval, limits, keepsPrecision } = development;
  return [
    ...development.keepsPlanes ? [] : [stepOf(visible)],
    ...development.flip ? [flip({ limits })] : [],
    development.normalize ? normalize({ limits }) : stepOf({ curve: range && rangeCurve(range) }),
    curveStep(curve),
    ...development.invert ? [invert] : [],
    stepOf({ maxval: maxval && keepsPrecision ? (from) => Math.max(from, maxval) : maxval }),
  ];
}

export function developedFloats(
  { image, place }: FloatsEvent,
  { range, normalize, curve, maxval = 255, flip, invert, keepsPrecision }: Development,
  onWarning: (warning: Warning) => void,
): Image {
  const found = range || normalize ? undefined : colorRange(image);
  if (found && (found[0] < 0 || found[1] > 1)) onWarning(outsideUnit(found, place));
  const result = quantize(
    image,
    keepsPrecision ? Math.max(maxval, 255) : maxval,
    range ?? (normalize ? stretchableRange(image) : undefined) ?? [0, 1],
    invert ? (level) => 1 - (curve?.(level) ?? level) : curve,
  );
  if (flip) flipRows(result);
  return result;
}

function outsideUnit([low, high]: SampleRange, place: Place): Warning {
  const [from, to] = [floatText(low), floatText(high)];
  return {
    _tag: "ClampedSamples",
    ...place,
    message: `the samples run from ${from} to ${to}, and those outside 0 to 1 were clamped`,
    help:
      "to keep all of them, pass --normalize; to choose the range, pass --range LO:HI; to clamp without this warning, pass --range 0:1",
    count: 1,
  };
}

/**
 * The same for floats that stay floats, in place. Nothing is clamped. `full` is the sample that was 1 before `range`.
 */
export function adjustFloats(
  floats: FloatImage,
  { range, normalize, curve, flip, invert }: Development,
  full = 1,
): void {
  const span = normalize ? stretchableRange(floats) : range?.map((sample) => sample / full);
  const { data } = floats;
  if (span) { for (let i = 0; i < data.length; i++) data[i] = (data[i] - span[0]) / (span[1] - span[0]); }
  if (curve) { for (let i = 0; i < data.length; i++) data[i] = Math.sign(data[i]) * curve(Math.abs(data[i])); }
  if (invert) { for (let i = 0; i < data.length; i++) data[i] = 1 - data[i]; }
  if (flip) flipRows(floats);
}
