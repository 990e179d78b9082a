import * as Result from "effect/Result";
import { checkBoolean, checkedWhole, checkName } from "../errors/arguments.ts";
import { InvalidOption, type LimitExceeded } from "../errors/errors.ts";
import { imageBytes, isSameSize, type Size } from "../image/image.ts";
import { limitExceeded, type Limits, resolveLimits, workingExcess } from "../image/limits.ts";
import { type FilterName, FILTERS } from "./filters.ts";
import type { Transform } from "./pipeline.ts";
import { resampled, workingBytes } from "./resample.ts";
import { refuseImageBefore, type Step, stepOf } from "./step.ts";
import { tone } from "./tone.ts";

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
  /** With `false`, no side becomes longer, so a smaller picture stays as it is. */
  readonly enlarge?: boolean;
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
  const { filter = "area", enlarge = true, limits } = options;
  const toGrays = tone({ scale: (from) => from === 1 && filter !== "nearest" ? 255 : from });
  const grays: Transform = (header, context) =>
    enlarge || !isSameSize(header, newSize(header, options)) ? toGrays(header, context) : Result.succeed(undefined);
  return stepOf(grays, resized((old) => newSize(old, options), filter, resolveLimits(limits)));
}

/** If the options are a field of others, `name` is that field. */
export function checkResize(options: ResizeOptions, name?: string): void {
  const { width, height, scale, fit = false, enlarge = true, filter = "area" } = options ?? {};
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
  checkBoolean(`${prefix}enlarge`, enlarge);
  checkName(`${prefix}filter`, filter, FILTERS);
}

export function newSize(old: Size, options: ResizeOptions): Size {
  const { width, height } = askedSize(old, options);
  if (options.enlarge !== false) return { width, height };
  return { width: Math.min(width, old.width), height: Math.min(height, old.height) };
}

function askedSize(old: Size, { width, height, scale, fit }: ResizeOptions): Size {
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
    if (isSameSize(input, { width, height })) return Result.succeed(undefined);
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
