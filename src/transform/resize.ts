import * as Result from "effect/Result";
import { checkBoolean, checkedWhole, checkName } from "../errors/arguments.ts";
import { InvalidOption, type LimitExceeded } from "../errors/errors.ts";
import { imageBytes, type Size } from "../image/image.ts";
import { limitExceeded, type Limits, resolveLimits, workingExcess } from "../image/limits.ts";
import { type FilterName, FILTERS } from "./filters.ts";
import type { Transform } from "./pipeline.ts";
import { resampled, workingBytes } from "./resample.ts";
import { refuseImageBefore, type Step, stepOf } from "./step.ts";
import { type Tone, tone } from "./tone.ts";

/** Options of `resize`. Give `scale`, or one or both of `width` and `height`. One of them keeps the proportions. */
export interface ResizeOptions {
  /** The new number of pixels in a row. */
  readonly width?: number;
  /** The new number of rows. */
  readonly height?: number;
  /** The factor for both, such as 0.5. */
  readonly scale?: number;
  /** With both `width` and `height`: keep the proportions, and take the largest size that fits in them. */
  readonly fit?: boolean;
  /** `area` by default. */
  readonly filter?: FilterName;
  /** A result that is larger than `limits.image` is refused. */
  readonly limits?: Limits;
}

/**
 * Changes the size. Sizes are rounded, and are at least 1. Colours are weighted by alpha. A bitmap becomes gray, unless
 * the filter is `nearest`.
 */
export function resize(options: ResizeOptions): Step<LimitExceeded>;
export function resize(options: ResizeOptions, ...more: unknown[]): Step<LimitExceeded> {
  refuseImageBefore("the argument of resize", options, more);
  checkResize(options);
  const { filter = "area", limits } = options;
  const grays: Tone = { scale: (from) => from === 1 && filter !== "nearest" ? 255 : from };
  return stepOf(tone(grays), resized((old) => newSize(old, options), filter, resolveLimits(limits)));
}

/** If the options are a field of others, `name` is that field. */
export function checkResize(options: ResizeOptions, name?: string): void {
  const { width, height, scale, fit = false, filter = "area" } = options ?? {};
  const prefix = name ? `${name}.` : "";
  if ((scale === undefined) === (width === undefined && height === undefined)) {
    const expected = "an object with either scale, or width and/or height";
    throw new InvalidOption({ option: name ?? "options", value: options, expected });
  }
  if (width !== undefined) checkedWhole(`${prefix}width`, width, 1);
  if (height !== undefined) checkedWhole(`${prefix}height`, height, 1);
  if (scale !== undefined && !(scale > 0 && Number.isFinite(scale))) {
    throw new InvalidOption({ option: `${prefix}scale`, value: scale, expected: "a positive number, such as 0.5" });
  }
  checkBoolean(`${prefix}fit`, fit);
  checkName(`${prefix}filter`, filter, FILTERS);
}

export function newSize(old: Size, { width, height, scale, fit }: ResizeOptions): Size {
  if (width && height && !fit) return { width, height };
  const factor = scale ?? Math.min((width ?? Infinity) / old.width, (height ?? Infinity) / old.height);
  // The margin makes 50 times 0.29 round up, as 14.5 does.
  const scaled = (length: number): number => Math.max(Math.round(length * factor + 1e-9), 1);
  return { width: scaled(old.width), height: scaled(old.height) };
}

export function resized(
  sizeFor: (old: Size) => Size,
  filter: FilterName,
  limits: Required<Limits>,
): Transform<LimitExceeded> {
  return (input, { imageIndex }) => {
    const { width, height } = sizeFor(input);
    if (width === input.width && height === input.height) return Result.succeed(undefined);
    const stage = resampled(input, { width, height }, FILTERS[filter]);
    const needs = { image: imageBytes(stage.header), row: 8 * input.channels * Math.max(width, input.width) };
    const limit = needs.image > limits.image ? "image" : needs.row > limits.row && "row";
    const place = { offset: 0, imageIndex };
    const subject = `resizing from ${input.width}x${input.height} to ${width}x${height}`;
    const help = "choose a smaller size; if this size is right, raise the limit";
    if (limit) return Result.fail(limitExceeded(limits, limit, place, subject, needs[limit], help));
    const excess = workingExcess(limits, subject, workingBytes(input, stage.header, FILTERS[filter]), help);
    return excess ? Result.fail(excess(place)) : Result.succeed(stage);
  };
}
