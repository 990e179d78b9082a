/** What a step is made of, and how steps in a row become transforms. */

import type * as Result from "effect/Result";
import { InvalidOption } from "../errors/errors.ts";
import type { Header, Image } from "../image/image.ts";
import type { Transform } from "./pipeline.ts";
import { type CurveFor, type MaxvalFor, tone } from "./tone.ts";

const PARTS: unique symbol = /* @__PURE__ */ Symbol("parts");

/** A change of scale. Those that follow each other are joined, so that they round once. */
interface Tone {
  readonly curve?: CurveFor;
  readonly maxval?: MaxvalFor;
}

/**
 * A change that needs all of an image. It may change the samples in place, and gives the change of scale that is left.
 */
export interface Hold<E> {
  /** Fails if an image with this header may not be held. */
  readonly admit: (header: Header, imageIndex: number) => Result.Result<void, E>;
  readonly change: (image: Image) => Tone;
}

export type RowPart<E> = Tone | Transform<E>;
export type Part<E> = RowPart<E> | Hold<E>;

/** A change to an image. Run it with `transform` or `transformRows`. `E` is how it can fail. */
export interface Step<E = never> {
  /** Not for callers. */
  readonly [PARTS]: readonly Part<E>[];
}

export function stepOf<E = never>(...parts: Part<E>[]): Step<E> {
  return { [PARTS]: parts };
}

/** Curves are joined up to and with the next maxval. That one rounds, since a coarse maxval may be meant to. */
export function transformsOf<E>(parts: readonly RowPart<E>[]): Transform<E>[] {
  const transforms: Transform<E>[] = [];
  let pending: CurveFor | undefined;
  const round = (maxval?: MaxvalFor): void => {
    if (pending || maxval) transforms.push(tone(maxval, pending));
    pending = undefined;
  };
  for (const part of parts) {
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

export function partsOf<E>(steps: readonly Step<E>[]): Part<E>[] {
  return steps.flatMap((step) => {
    if (step?.[PARTS]) return step[PARTS];
    throw new InvalidOption({ option: "a step", value: step, expected: "one such as gray or maxval(255)" });
  });
}

function joined(first: CurveFor, second: CurveFor): CurveFor {
  return (maxval) => {
    const [inner, outer] = [first(maxval), second(maxval)];
    return (level) => outer(inner(level));
  };
}
