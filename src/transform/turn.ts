/** The steps that move pixels and change none: mirroring and rotating. */

import * as Result from "effect/Result";
import { viewOf } from "../bytes/bytes.ts";
import { batchRows, Scratch } from "../bytes/scratch.ts";
import { InvalidOption, type LimitExceeded } from "../errors/errors.ts";
import { type PictureHeader, rowBytes, rowSamples, type Values } from "../image/image.ts";
import { type Limits, resolveLimits } from "../image/limits.ts";
import { flipped, holding } from "./hold.ts";
import type { Transform } from "./pipeline.ts";
import { refuseImage, type Step, stepOf, withDefaults } from "./step.ts";

export const mirrored: Transform = (header) => {
  const length = rowBytes(header);
  const size = rowBytes(header) / header.width;
  const run = (source: Values, target: Values): void => {
    const from = viewOf(source);
    const to = viewOf(target);
    for (let at = 0; at < from.byteLength; at += length) {
      copyPixels(from, at + length - size, -size, to, at, header.width, size);
    }
  };
  return Result.succeed({ header, run });
};

/** Exchanges left and right. */
export const mirror: Step = /* @__PURE__ */ withDefaults("mirror", () => stepOf(mirrored));

/** Turns the image clockwise by a multiple of 90 degrees. It holds one image in memory, up to `limits.image`. */
export function rotate(degrees: number, options?: { readonly limits?: Limits }): Step<LimitExceeded> {
  refuseImage("degrees", degrees);
  checkDegrees("degrees", degrees);
  return stepOf(...turned(degrees, resolveLimits(options?.limits)));
}

export function turned(degrees: number, limits: Required<Limits>): Transform<LimitExceeded>[] {
  const quarters = degrees / 90 & 3;
  if (quarters % 2 === 0) return quarters === 0 ? [] : [mirrored, flipped(limits)];
  return [(input, context) => {
    const { width, height, dpiXY } = input;
    const header: PictureHeader = {
      ...input,
      width: height,
      height: width,
      ...(dpiXY && { dpiXY: [dpiXY[1], dpiXY[0]] }),
    };
    return holding(input, header, limits, context, (batches) => columnsOf(batches, input, header, quarters === 1));
  }];
}

export function checkDegrees(option: string, value: number): void {
  if (Number.isInteger(value) && value % 90 === 0) return;
  throw new InvalidOption({ option, value, expected: "90, 180, 270 or -90" });
}

/** Makes a batch of new rows from as many columns. Those bytes of one old batch stay in cache meanwhile. */
function* columnsOf(
  batches: Values[],
  input: PictureHeader,
  output: PictureHeader,
  clockwise: boolean,
): Generator<Values> {
  const oldLength = rowBytes(input);
  const length = rowBytes(output);
  const size = rowBytes(input) / input.width;
  const views = batches.map(viewOf);
  const scratch = new Scratch();
  if (clockwise) views.reverse();
  for (let y = 0, count = 0; y < output.height; y += count) {
    count = Math.min(batchRows(length), output.height - y);
    const rows = scratch.values(output, count * rowSamples(output));
    const target = viewOf(rows);
    let x = 0;
    for (const view of views) {
      const pixels = view.byteLength / oldLength;
      for (let row = 0; row < count; row++) {
        const start = clockwise ? view.byteLength - oldLength + (y + row) * size : oldLength - (y + row + 1) * size;
        copyPixels(view, start, clockwise ? -oldLength : oldLength, target, row * length + x * size, pixels, size);
      }
      x += pixels;
    }
    yield rows;
  }
}

/** Copies `count` pixels of `size` bytes, which lie `step` bytes apart, next to each other. */
function copyPixels(
  source: DataView,
  from: number,
  step: number,
  target: DataView,
  to: number,
  count: number,
  size: number,
): void {
  let i = from | 0, at = to | 0;
  const stride = step | 0;
  const end = (to + count * size) | 0;
  if (size === 3 && count > 1) {
    // One copy of four bytes makes mirroring a fifth faster, and the next pixel replaces the fourth byte. The first and
    // the last pixel may be at the end of a buffer, so they are copied exactly.
    copyPixels(source, i, stride, target, at, 1, size);
    for (at = (at + 3) | 0, i = (i + stride) | 0; at < end - 3; at = (at + 3) | 0, i = (i + stride) | 0) {
      target.setInt32(at, source.getInt32(i, true), true);
    }
    copyPixels(source, i, stride, target, at, 1, size);
  } else if (size === 1) {
    for (; at < end; at = (at + 1) | 0, i = (i + stride) | 0) target.setUint8(at, source.getUint8(i));
  } else {
    for (; at < end; at = (at + size) | 0, i = (i + stride) | 0) {
      for (let byte = 0; byte < size; byte++) target.setUint8((at + byte) | 0, source.getUint8((i + byte) | 0));
    }
  }
}
