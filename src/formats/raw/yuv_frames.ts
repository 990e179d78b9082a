/** Where the YUV layouts of cameras and video have their samples. An odd width or height is rounded up, as in ffmpeg. */

import type { Size } from "../../image/image.ts";

/** Rows of bytes that follow each other in a frame. */
export interface Plane {
  readonly length: number;
  readonly rows: number;
  /** Its stride is half that of the frame. */
  readonly isHalf?: boolean;
}

/** Each pair of pixels shares one U and one V. With several planes, each pair of rows does too. */
export interface YuvFrame {
  readonly planes: readonly Plane[];
  /** The bytes from one Y to the next, and from one U or V to the next. */
  readonly steps: readonly [number, number];
  /** Where the first Y, U and V of a row are. */
  starts(row: number): readonly [number, number, number];
}

export function planar420({ width, height }: Size): YuvFrame {
  const half = { length: Math.ceil(width / 2), rows: Math.ceil(height / 2), isHalf: true };
  const u = (row: number): number => width * height + (row >> 1) * half.length;
  return {
    planes: [{ length: width, rows: height }, half, half],
    steps: [1, 1],
    starts: (row) => [row * width, u(row), u(row) + half.length * half.rows],
  };
}

export function semiPlanar420({ width, height }: Size, order: "uv" | "vu"): YuvFrame {
  const pairs = { length: 2 * Math.ceil(width / 2), rows: Math.ceil(height / 2) };
  const start = (row: number, letter: string): number =>
    width * height + (row >> 1) * pairs.length + order.indexOf(letter);
  return {
    planes: [{ length: width, rows: height }, pairs],
    steps: [1, 2],
    starts: (row) => [row * width, start(row, "u"), start(row, "v")],
  };
}

export function packed422({ width, height }: Size, order: "yuyv" | "uyvy"): YuvFrame {
  const length = 4 * Math.ceil(width / 2);
  const start = (row: number, letter: string): number => row * length + order.indexOf(letter);
  return {
    planes: [{ length, rows: height }],
    steps: [2, 4],
    starts: (row) => [start(row, "y"), start(row, "u"), start(row, "v")],
  };
}
