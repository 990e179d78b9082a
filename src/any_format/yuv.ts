/** The YUV layouts of cameras and video, in the limited range of BT.601. */

import * as Result from "effect/Result";
import type { Transform } from "../transform/pipeline.ts";

/** Rows of bytes that follow each other in a frame. */
export interface Plane {
  readonly length: number;
  readonly rows: number;
  /** Its stride is half that of the frame. */
  readonly isHalf?: boolean;
}

/** Each pair of pixels shares one U and one V. */
export interface YuvFrame {
  readonly planes: readonly Plane[];
  /** The bytes from one Y to the next, and from one U or V to the next. */
  readonly steps: readonly [number, number];
  /** Where the first Y, U and V of a row are. */
  starts(row: number): readonly [number, number, number];
}

export function yuv420p(width: number, height: number): YuvFrame {
  const half = { length: Math.ceil(width / 2), rows: Math.ceil(height / 2), isHalf: true };
  const u = (row: number): number => width * height + (row >> 1) * half.length;
  return {
    planes: [{ length: width, rows: height }, half, half],
    steps: [1, 1],
    starts: (row) => [row * width, u(row), u(row) + half.length * half.rows],
  };
}

export function nv12(width: number, height: number): YuvFrame {
  const pairs = { length: 2 * Math.ceil(width / 2), rows: Math.ceil(height / 2) };
  const u = (row: number): number => width * height + (row >> 1) * pairs.length;
  return {
    planes: [{ length: width, rows: height }, pairs],
    steps: [1, 2],
    starts: (row) => [row * width, u(row), u(row) + 1],
  };
}

export function yuyv422(width: number, height: number): YuvFrame {
  const length = 4 * Math.ceil(width / 2);
  return {
    planes: [{ length, rows: height }],
    steps: [2, 4],
    starts: (row) => [row * length, row * length + 1, row * length + 3],
  };
}

/** Takes the bytes of a whole frame as one row, and gives its RGB rows. */
export function fromYuv({ steps: [lumaStep, colorStep], starts }: YuvFrame, width: number, height: number): Transform {
  return () =>
    Result.succeed({
      header: { width, height, channels: 3, maxval: 255 },
      *push(bytes): Generator<Uint8Array> {
        const rgb = new Uint8ClampedArray(3 * width);
        for (let row = 0; row < height; row++) {
          const [firstY, firstU, firstV] = starts(row);
          for (let x = 0; x < width; x++) {
            const y = (bytes[firstY + x * lumaStep] - 16) * 255 / 219;
            const u = (bytes[firstU + (x >> 1) * colorStep] - 128) * 255 / 224;
            const v = (bytes[firstV + (x >> 1) * colorStep] - 128) * 255 / 224;
            rgb[3 * x] = y + 1.402 * v;
            rgb[3 * x + 1] = y - 0.344136 * u - 0.714136 * v;
            rgb[3 * x + 2] = y + 1.772 * u;
          }
          yield new Uint8Array(rgb.buffer);
        }
      },
    });
}
