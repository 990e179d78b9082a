/** Between RGB and YUV, in the limited range of BT.601. */

import * as Result from "effect/Result";
import { asBytes } from "../../bytes/bytes.ts";
import { batchRows, Scratch } from "../../bytes/scratch.ts";
import type { ImageWriter } from "../../image/encoder.ts";
import type { Size } from "../../image/image.ts";
import type { Transform } from "../../transform/pipeline.ts";
import type { Plane, YuvFrame } from "./yuv_frames.ts";

/** Takes the bytes of the frame in batches of any length, and gives each RGB row once all its samples have come. */
export function fromYuv(frame: YuvFrame, { width, height }: Size): Transform {
  const { planes, steps, starts } = frame;
  const rgb = new Scratch();
  // The colours of the first row come after the last row, unless there is only one plane.
  const isPlanar = planes.length > 1;
  const total = bytesIn(planes);
  let held: Uint8Array | undefined;

  function* rowsOf(bytes: Uint8Array, count: number): Generator<Uint8Array> {
    for (let row = 0; row < count;) {
      const batch = rgb.bytes(3 * width * Math.min(batchRows(3 * width), count - row));
      const clamped = new Uint8ClampedArray(batch.buffer, 0, batch.length);
      for (let at = 0; at < batch.length; at += 3 * width) {
        rowToRgb(bytes, starts(row++), steps, clamped.subarray(at, at + 3 * width));
      }
      yield batch;
    }
  }

  return () => {
    let filled = 0;
    return Result.succeed({
      header: { width, height, channels: 3, maxval: 255 },
      push(batch): Iterable<Uint8Array> {
        if (!isPlanar) return rowsOf(asBytes(batch), batch.length / planes[0].length);
        // The system gives memory only for the part that has been filled.
        held ??= new Uint8Array(total);
        held.set(batch, filled);
        filled += batch.length;
        return filled < total ? [] : rowsOf(held, height);
      },
    });
  };
}

function bytesIn(planes: readonly Plane[]): number {
  return planes.reduce((sum, { length, rows }) => sum + length * rows, 0);
}

function rowToRgb(
  bytes: Uint8Array,
  [firstY, firstU, firstV]: readonly number[],
  [lumaStep, colorStep]: readonly number[],
  rgb: Uint8ClampedArray,
): void {
  for (let x = 0; 3 * x < rgb.length; x++) {
    const y = (bytes[firstY + x * lumaStep] - 16) * 255 / 219;
    const u = (bytes[firstU + (x >> 1) * colorStep] - 128) * 255 / 224;
    const v = (bytes[firstV + (x >> 1) * colorStep] - 128) * 255 / 224;
    rgb[3 * x] = y + 1.402 * v;
    rgb[3 * x + 1] = y - 0.344136 * u - 0.714136 * v;
    rgb[3 * x + 2] = y + 1.772 * u;
  }
}

/** Takes 8-bit RGB. The first plane goes out as it is made, and only the planes of U and V wait for the last row. */
export function yuvRows({ planes, steps, starts }: YuvFrame, { width, height }: Size): ImageWriter["rows"] {
  const [first, ...later] = planes;
  const firstBytes = bytesIn([first]);
  const output = new Scratch();
  const upperRow = new Scratch();
  let colors: Uint8Array | undefined;
  let y = 0;
  return (data, last) => {
    const rgb = asBytes(data);
    const batch = output.bytes(rgb.length / (3 * width) * first.length);
    colors ??= new Uint8Array(bytesIn(later));
    let upper: Uint8Array = upperRow.bytes(3 * width);
    for (let index = 0; index * 3 * width < rgb.length; index++, y++) {
      const row = rgb.subarray(index * 3 * width, (index + 1) * 3 * width);
      const [lumaAt, u, v] = starts(index);
      writeLuma(row, batch, lumaAt, steps[0]);
      if (later.length === 0) {
        // An odd width leaves one Y that belongs to no pixel.
        if (width % 2 === 1) batch[lumaAt + width * steps[0]] = batch[lumaAt + (width - 1) * steps[0]];
        writeColors(row, row, batch, u, v, steps[1]);
        continue;
      }
      if (y % 2 === 0) upper = row;
      if (y % 2 === 0 && y < height - 1) continue;
      const [, planeU, planeV] = starts(y);
      writeColors(upper, row, colors, planeU - firstBytes, planeV - firstBytes, steps[1]);
    }
    if (y % 2 === 1) upperRow.bytes(3 * width).set(upper);
    return last ? [batch, colors] : [batch];
  };
}

// The weights below are those of BT.601 for the limited range, times 65536.

function writeLuma(rgb: Uint8Array, target: Uint8Array, start: number, step: number): void {
  for (let from = 0, to = start | 0; from < rgb.length; from = (from + 3) | 0, to = (to + step) | 0) {
    target[to] = (16829 * rgb[from] + 33039 * rgb[from + 1] + 6416 * rgb[from + 2] + (33 << 15)) >> 16;
  }
}

/** Each U and V is the mean of two pixels of each row. A last pixel that has no partner counts twice. */
function writeColors(
  upper: Uint8Array,
  lower: Uint8Array,
  target: Uint8Array,
  u: number,
  v: number,
  step: number,
): void {
  for (let left = 0, to = 0; left < upper.length; left = (left + 6) | 0, to = (to + step) | 0) {
    const right = left + 3 < upper.length ? left + 3 : left;
    const red = upper[left] + upper[right] + lower[left] + lower[right];
    const green = upper[left + 1] + upper[right + 1] + lower[left + 1] + lower[right + 1];
    const blue = upper[left + 2] + upper[right + 2] + lower[left + 2] + lower[right + 2];
    target[u + to] = (28784 * blue - 9714 * red - 19070 * green + (257 << 17)) >> 18;
    target[v + to] = (28784 * red - 24103 * green - 4681 * blue + (257 << 17)) >> 18;
  }
}
