/** What a step is made of, and how steps in a row become transforms. */

import * as Result from "effect/Result";
import { type InvalidImage, InvalidOption } from "../errors/errors.ts";
import { allocateSamples, headerOf, type Image } from "../image/image.ts";
import { checkImage } from "../image/invariants.ts";
import { planPipeline, type Transform } from "./pipeline.ts";
import { type CurveFor, tone } from "./tone.ts";

const PARTS: unique symbol = Symbol("parts");

/** A change of scale. Those that follow each other are joined, so that they round once. */
interface Tone {
  readonly curve?: CurveFor;
  readonly maxval?: number;
}

/** A change to an image, as a value. It is opaque: run it with `transform` or `transformRows`. `E` is how it can fail. */
export interface Step<E = never> {
  /** Not for callers. */
  readonly [PARTS]: readonly (Tone | Transform<E>)[];
}

export function stepOf<E = never>(...parts: (Tone | Transform<E>)[]): Step<E> {
  return { [PARTS]: parts };
}

/** Curves are joined up to and with the next maxval. That one rounds, since a coarse maxval may be meant to. */
export function transformsOf<E>(steps: readonly Step<E>[]): Transform<E>[] {
  const transforms: Transform<E>[] = [];
  let pending: CurveFor | undefined;
  const round = (maxval?: number): void => {
    if (pending || maxval) transforms.push(tone(maxval, pending));
    pending = undefined;
  };
  for (const part of steps.flatMap(partsOf)) {
    if (typeof part === "function") {
      round();
      transforms.push(part);
      continue;
    }
    pending = pending && part.curve ? joined(pending, part.curve) : pending ?? part.curve;
    if (part.maxval) round(part.maxval);
  }
  round();
  return transforms;
}

function partsOf<E>(step: Step<E>): Step<E>[typeof PARTS] {
  if (step?.[PARTS]) return step[PARTS];
  throw new InvalidOption({ option: "a step", value: step, expected: "one such as gray or maxval(255)" });
}

function joined(first: CurveFor, second: CurveFor): CurveFor {
  return (maxval) => {
    const [inner, outer] = [first(maxval), second(maxval)];
    return (level) => outer(inner(level));
  };
}

/** A new image with samples of its own. */
export function transformImage<E>(
  image: Image,
  transforms: readonly Transform<E>[],
): Result.Result<Image, InvalidImage | E> {
  const planned = Result.flatMap(checkImage(image), () => planPipeline(headerOf(image), transforms));
  return Result.map(planned, ({ header, run }) => {
    const data = run(image.data);
    if (data !== image.data) return { ...header, data };
    const copy = allocateSamples(header.maxval, data.length);
    copy.set(data);
    return { ...header, data: copy };
  });
}
