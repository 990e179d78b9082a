/// <reference lib="dom" />

/** Draws a picture as a viewport shows it. */

import { HEAT_COLORS } from "../heat_colors.ts";
import type { ShownImage, Spots, Tile } from "../protocol.ts";
import { make } from "./dom.ts";
import { type Labelled, samplesAt } from "./samples.ts";
import { pixelAt, type Point, type Viewport } from "./viewport.ts";

/** From these scales on, pixels get a grid, and then their samples. */
const GRID_SCALE = 16;
const NUMBERS_SCALE = 56;
const CHEQUER = 8;
/** A pixel that differs is drawn at least this large. Up to `FEW` of them also get a ring, on the picture itself too. */
const DOT = 4;
const FEW = 50;

export interface Scene {
  readonly picture: ShownImage;
  readonly tiles: readonly Tile[];
  /** The pictures whose samples are shown under the pointer. */
  readonly pictures: readonly Labelled[];
  /** The pixels that differ, or else those that are no numbers. `name` is what one of them is called. */
  readonly spots?: Spots & { readonly name: string };
  readonly isHeatMap: boolean;
}

type Context = CanvasRenderingContext2D;

/** `view` is in the canvas's own pixels, of which `unit` make a CSS pixel. */
export function paint(context: Context, scene: Scene, view: Viewport, unit: number, marked?: Point): void {
  const { picture, tiles } = scene;
  const { width, height } = context.canvas;
  const first = pixelAt(view, { x: 0, y: 0 });
  const last = pixelAt(view, { x: width, y: height });
  const from = { x: Math.max(first.x, 0), y: Math.max(first.y, 0) };
  const to = { x: Math.min(last.x + 1, picture.width), y: Math.min(last.y + 1, picture.height) };

  context.fillStyle = chequerboard(context, unit);
  context.fillRect(...onCanvas(view, from, to));
  // Shrinking without it would drop whole rows and columns.
  context.imageSmoothingEnabled = view.scale < 1;
  context.imageSmoothingQuality = "high";
  for (const { x, y, bitmap } of tiles) {
    const start = { x: Math.max(from.x, x), y: Math.max(from.y, y) };
    const end = { x: Math.min(to.x, x + bitmap.width), y: Math.min(to.y, y + bitmap.height) };
    // A bitmap that has been released has no size, so it is skipped too.
    if (start.x >= end.x || start.y >= end.y) continue;
    context.drawImage(
      bitmap,
      start.x - x,
      start.y - y,
      end.x - start.x,
      end.y - start.y,
      ...onCanvas(view, start, end),
    );
  }
  if (view.scale < DOT * unit) paintSpots(context, scene, view, from, to, unit);
  if (view.scale >= GRID_SCALE * unit) paintGrid(context, view, from, to);
  if (view.scale >= NUMBERS_SCALE * unit) paintNumbers(context, picture, view, from, to, unit);
  if (marked) paintMark(context, view, marked, unit);
}

/** In whole pixels, so that tiles meet without a seam, and never less than one. */
function onCanvas({ x, y, scale }: Viewport, from: Point, to: Point): [number, number, number, number] {
  const left = Math.round(x + from.x * scale);
  const top = Math.round(y + from.y * scale);
  return [left, top, Math.round(x + to.x * scale) - left || 1, Math.round(y + to.y * scale) - top || 1];
}

function paintSpots(context: Context, scene: Scene, view: Viewport, from: Point, to: Point, unit: number): void {
  const { heat, count = 0 } = scene.spots ?? {};
  if (!heat || count === 0 || (count > FEW && (!scene.isHeatMap || view.scale >= 2 * unit))) return;
  // Each cell of so many pixels shows the hottest of them.
  const side = Math.ceil((count > FEW ? 2 : DOT) * unit / view.scale);
  const cells = new Uint8Array(Math.ceil(scene.picture.width / side));
  for (let top = from.y - from.y % side; top < to.y; top += side, cells.fill(0)) {
    for (let y = top; y < Math.min(top + side, to.y); y++) {
      for (let x = from.x, at = y * scene.picture.width + x; x < to.x; x++, at++) {
        if (heat[at] === 0) continue;
        cells[x / side | 0] = Math.max(cells[x / side | 0], heat[at]);
        if (count <= FEW) paintMark(context, view, { x, y }, unit, "#ff3d5a");
      }
    }
    if (!scene.isHeatMap) continue;
    cells.forEach((level, cell) => {
      if (level === 0) return;
      context.fillStyle = HEAT_STYLES[level - 1];
      context.fillRect(
        ...onCanvas(view, { x: cell * side, y: top }, {
          x: Math.min((cell + 1) * side, to.x),
          y: Math.min(top + side, to.y),
        }),
      );
    });
  }
}

const HEAT_STYLES = HEAT_COLORS.map((color) => `rgb(${color})`);

function chequerboard(context: Context, unit: number): CanvasPattern | string {
  const side = Math.round(CHEQUER * unit);
  const colors = getComputedStyle(context.canvas);
  const square = Object.assign(make("canvas", ""), { width: 2 * side, height: 2 * side }).getContext("2d");
  if (!square) return "white";
  for (const [x, y] of [[0, 0], [0, 1], [1, 0], [1, 1]]) {
    square.fillStyle = colors.getPropertyValue(x === y ? "--chequer-light" : "--chequer-dark");
    square.fillRect(x * side, y * side, side, side);
  }
  return context.createPattern(square.canvas, "repeat") ?? "white";
}

function paintGrid(context: Context, view: Viewport, from: Point, to: Point): void {
  context.fillStyle = "rgb(128 128 128 / 0.22)";
  for (let x = from.x + 1; x < to.x; x++) context.fillRect(...onCanvas(view, { x, y: from.y }, { x, y: to.y }));
  for (let y = from.y + 1; y < to.y; y++) context.fillRect(...onCanvas(view, { x: from.x, y }, { x: to.x, y }));
}

function paintNumbers(
  context: Context,
  picture: ShownImage,
  view: Viewport,
  from: Point,
  to: Point,
  unit: number,
): void {
  const lines = Math.max(picture.channelNames.length + 2, picture.maxval === undefined ? 8 : 6);
  const size = Math.min(view.scale / lines, 14 * unit);
  context.font = `${size}px ${getComputedStyle(context.canvas).getPropertyValue("--mono")}`;
  Object.assign(context, { textAlign: "center", textBaseline: "middle", lineJoin: "round", lineWidth: size / 4 });
  Object.assign(context, { fillStyle: "white", strokeStyle: "rgb(0 0 0 / 0.55)" });
  for (let y = from.y; y < to.y; y++) {
    for (let x = from.x; x < to.x; x++) {
      samplesAt(picture, { x, y }).forEach((text, line, { length }) => {
        const left = view.x + (x + 0.5) * view.scale;
        const top = view.y + (y + 0.5) * view.scale + 1.15 * size * (line - (length - 1) / 2);
        context.strokeText(text, left, top, 0.9 * view.scale);
        context.fillText(text, left, top, 0.9 * view.scale);
      });
    }
  }
}

/** Light on dark, so that it shows on any colour. */
function paintMark(context: Context, view: Viewport, { x, y }: Point, unit: number, light = "white"): void {
  const side = Math.max(view.scale, 8 * unit) + 4 * unit;
  for (const [color, width] of [["black", 4], [light, 2]] as const) {
    Object.assign(context, { strokeStyle: color, lineWidth: width * unit, lineJoin: "round" });
    const left = view.x + (x + 0.5) * view.scale - side / 2;
    const top = view.y + (y + 0.5) * view.scale - side / 2;
    context.strokeRect(left, top, side, side);
  }
}
