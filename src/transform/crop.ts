import * as Result from "effect/Result";
import { Scratch } from "../bytes/scratch.ts";
import { checkedWhole } from "../errors/arguments.ts";
import { BaseError } from "../errors/base_error.ts";
import type { Explanation } from "../errors/place.ts";
import { withRemedies } from "../errors/remedy_help.ts";
import { type PictureHeader, rowSamples, type Values } from "../image/image.ts";
import type { Stage } from "./pipeline.ts";
import { refuseImageBefore, type Step, stepOf } from "./step.ts";

/** The part of an image that `crop` keeps. */
export interface Rectangle {
  /** The first column, counted from 0 at the left. 0 by default. */
  readonly x?: number;
  /** The first row, counted from 0 at the top. 0 by default. */
  readonly y?: number;
  /** Pixels in a row. */
  readonly width: number;
  /** Rows. */
  readonly height: number;
}

/** The rectangle of `crop` leaves the image, whose size is `width` and `height`. */
export class BadCrop extends BaseError<Explanation & { width: number; height: number }> {
  /** The kind of error. */
  readonly _tag = "BadCrop";
  /** The same as `_tag`. */
  override readonly name = "BadCrop";
}

/** Keeps a rectangle, as `pamcut` does. */
export function crop(rectangle: Rectangle): Step<BadCrop>;
export function crop(rectangle: Rectangle, ...more: unknown[]): Step<BadCrop> {
  refuseImageBefore("the argument of crop", rectangle, more);
  const kept = checkedRectangle(rectangle);
  return stepOf((header) => cropped(header, kept));
}

/** An error has `prefix` before the name of a field. */
export function checkedRectangle(rectangle: Rectangle, prefix = ""): Required<Rectangle> {
  const { x = 0, y = 0, width, height }: Partial<Rectangle> = rectangle ?? {};
  return {
    x: checkedWhole(`${prefix}x`, x, 0),
    y: checkedWhole(`${prefix}y`, y, 0),
    width: checkedWhole(`${prefix}width`, width, 1),
    height: checkedWhole(`${prefix}height`, height, 1),
  };
}

function cropped(input: PictureHeader, { x, y, width, height }: Required<Rectangle>): Result.Result<Stage, BadCrop> {
  if (x + width > input.width || y + height > input.height) {
    const across = input.width - x;
    const down = input.height - y;
    const inside = { x, y, width: Math.min(width, across), height: Math.min(height, down) };
    const found = {
      message: `the rectangle ${width}x${height}+${x}+${y} leaves the picture, which is ${input.width}x${input.height}`,
      help: "the last two numbers are the left and the top edge of the rectangle, counted from 0",
    };
    const remedies = across > 0 && down > 0
      ? [{ purpose: "keep the part that is inside", options: { crop: inside } }]
      : [];
    return Result.fail(new BadCrop({ width: input.width, height: input.height, ...withRemedies(found, remedies) }));
  }
  return Result.succeed({ header: { ...input, width, height }, push: cutter(input, { x, y, width, height }) });
}

/** Takes each batch of a picture, and gives the part of it that is in the rectangle. */
export function cutter(input: PictureHeader, { x, y, width, height }: Required<Rectangle>): (rows: Values) => Values[] {
  const header = { ...input, width, height };
  const from = rowSamples(input);
  const to = rowSamples(header);
  const scratch = new Scratch();
  let top = 0;
  return (rows) => {
    const first = Math.max(y - top, 0);
    const end = Math.min(y + height - top, rows.length / from);
    top += rows.length / from;
    if (first >= end) return [];
    const target = scratch.values(header, (end - first) * to);
    for (let at = 0, start = first * from + x * input.channels; at < target.length; at += to, start += from) {
      target.set(rows.subarray(start, start + to), at);
    }
    return [target];
  };
}
