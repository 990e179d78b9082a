/** What a step is made of, and how steps in a row become transforms. */

import type * as Result from "effect/Result";
import { isImage } from "../bytes/text.ts";
import { InvalidOption } from "../errors/errors.ts";
import type { PictureHeader, Values } from "../image/image.ts";
import { backToIntegers } from "./no_data.ts";
import type { StageContext, Transform } from "./pipeline.ts";
import { joinTones, type Tone, tone } from "./tone.ts";

const PARTS: unique symbol = /* @__PURE__ */ Symbol("parts");

/** A transform that ends in a change of scale, and so takes over those that follow it. */
interface ToneStart<E> {
  readonly withTone: (later: Tone) => Transform<E>;
}

/** Takes the next rows of a picture. After the last, it gives the changed picture. */
export type Gather = (
  rows: Values,
) => { readonly header: PictureHeader; readonly batches: Iterable<Values> } | undefined;

/** A change that must see all of a picture before it knows the size of its result. */
export interface Survey<E> {
  readonly survey: (header: PictureHeader, context: StageContext) => Result.Result<Gather, E>;
}

/** Changes of scale that follow each other are joined, so that they round once. */
export type Part<E> = Tone | ToneStart<E> | Survey<E> | Transform<E>;

/** Transforms that can be planned together: at once, or when the survey before them has ended. */
export interface Section<E> extends Partial<Survey<E>> {
  readonly transforms: Transform<E>[];
}

/** A change to an image. Run it with `transformSync`, `transform` or `transformRows`. `E` is how it can fail. */
export interface Step<E = never> {
  /** Not for callers. */
  readonly [PARTS]: readonly Part<E>[];
}

export function stepOf<E = never>(...parts: Part<E>[]): Step<E> {
  return { [PARTS]: parts };
}

/** Curves are joined up to and with the next maxval. That one rounds, since a coarse maxval may be meant to. */
export function sectionsOf<E>(steps: readonly Step<E>[]): Section<E>[] {
  let transforms: Transform<E>[] = [];
  const sections: Section<E>[] = [{ transforms }];
  let pending: Tone & Partial<ToneStart<E>> = {};
  const round = (): void => {
    if (pending.curve || pending.scale || pending.withTone) transforms.push((pending.withTone ?? tone)(pending));
    pending = {};
  };
  for (const part of partsOf(steps)) {
    if (typeof part === "function" || "survey" in part || "withTone" in part) round();
    if (typeof part === "function") transforms.push(part);
    else if ("survey" in part) {
      transforms = [];
      sections.push({ ...part, transforms });
    } else pending = "withTone" in part ? part : { ...pending, ...joinTones(pending, part) };
    if (pending.scale) round();
  }
  round();
  transforms.push(backToIntegers);
  return sections;
}

export function partsOf<E>(steps: readonly Step<E>[]): Part<E>[] {
  return steps.flatMap((step) => {
    if (step?.[PARTS]) return step[PARTS];
    refuseImage("a step", step);
    throw new InvalidOption({ option: "a step", value: step, expected: "one such as gray or maxval(255)" });
  });
}

/** Without types, it is easy to take a step for a function that changes an image, and to write `flip(image)`. */
export function refuseImage(option: string, value: unknown): void {
  if (!isImage(value)) return;
  const advice = "to change an image, pass it before the steps, as in transformSync(image, flip, rotate(90))";
  throw new InvalidOption({ option, message: `${option} cannot be an image; ${advice}` });
}

/**
 * `refuseImage` for a step that takes a size, which may well be that of an image. It is a mistake only if `more` arguments
 * follow, other than the index and the array that `map` passes.
 */
export function refuseImageBefore(option: string, value: unknown, more: readonly unknown[]): void {
  if (more.length > 0 && !Array.isArray(more[1])) refuseImage(option, value);
}

/** A step that can be used as it is, or be called with options. */
export function withDefaults<Options, E>(name: string, make: (options?: Options) => Step<E>): Step<E> & typeof make {
  const called = (options?: Options): Step<E> => {
    refuseImage(`the argument of ${name}`, options);
    return make(options);
  };
  return Object.assign(called, make());
}
