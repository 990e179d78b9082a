/** Where a picture lies in the window. */

import type { Size } from "../../image/image.ts";

export interface Point {
  readonly x: number;
  readonly y: number;
}

/** The point is the picture's top left corner, and `scale` the size of its pixels, all in CSS pixels. */
export interface Viewport extends Point {
  readonly scale: number;
}

const MARGIN = 24;
const LARGEST_SCALE = 256;
/** A picture can be neither shrunk below this size nor pushed further out of the window than this. */
const LEAST_VISIBLE = 48;

/** Enlarged pixels are a whole number of the screen's, so that they are even, unless that wastes much of the room. */
export function fitted(picture: Size, room: Size, pixelRatio: number): Viewport {
  const most = Math.min(
    Math.max(room.width - 2 * MARGIN, 1) / picture.width,
    Math.max(room.height - 2 * MARGIN, 1) / picture.height,
    LARGEST_SCALE / 2,
  );
  const even = Math.floor(most * pixelRatio) / pixelRatio;
  const scale = even >= 0.75 * most ? even : most;
  return centredOn({ x: picture.width / 2, y: picture.height / 2 }, scale, room);
}

export function centredOn({ x, y }: Point, scale: number, room: Size): Viewport {
  return { scale, x: room.width / 2 - x * scale, y: room.height / 2 - y * scale };
}

/** What is under `anchor` stays there. */
export function zoomed(view: Viewport, factor: number, anchor: Point, picture: Size): Viewport {
  const least = Math.min(LEAST_VISIBLE / Math.max(picture.width, picture.height), 1);
  const scale = Math.min(Math.max(view.scale * factor, least), LARGEST_SCALE);
  const ratio = scale / view.scale;
  return { scale, x: anchor.x - (anchor.x - view.x) * ratio, y: anchor.y - (anchor.y - view.y) * ratio };
}

export function keptInSight({ x, y, scale }: Viewport, picture: Size, room: Size): Viewport {
  const kept = (at: number, length: number, space: number): number => {
    const visible = Math.min(LEAST_VISIBLE, length);
    return Math.min(Math.max(at, visible - length), space - visible);
  };
  return { scale, x: kept(x, picture.width * scale, room.width), y: kept(y, picture.height * scale, room.height) };
}

/** It may lie outside the picture. */
export function pixelAt(view: Viewport, { x, y }: Point): Point {
  return { x: Math.floor((x - view.x) / view.scale), y: Math.floor((y - view.y) / view.scale) };
}

export function isInside({ x, y }: Point, { width, height }: Size): boolean {
  return x >= 0 && y >= 0 && x < width && y < height;
}
