/// <reference lib="dom" />

import type { Size } from "../../image/image.ts";
import { byId, fill, part } from "./dom.ts";
import { paint, type Scene } from "./paint.ts";
import { readoutOf } from "./samples.ts";
import { centredOn, fitted, isInside, keptInSight, pixelAt, type Point, type Viewport, zoomed } from "./viewport.ts";

/** At this scale a pixel can be told from its neighbours. */
const CLOSE_SCALE = 12;

/** The picture on the screen, how it is zoomed, and the pixel that is being looked at. */
export class Stage {
  readonly canvas: HTMLCanvasElement = byId("canvas", HTMLCanvasElement);
  #scene: Scene | undefined;
  /** Until the user moves the picture, it follows the size of the window. */
  #chosen: Viewport | undefined;
  #size = "";
  #pointer: Point | undefined;
  #marked: Point | undefined;

  constructor() {
    new ResizeObserver(() => this.#draw()).observe(this.canvas);
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => this.#draw());
  }

  get scene(): Scene | undefined {
    return this.#scene;
  }

  /** The size of a pixel of the picture, in CSS pixels. */
  get scale(): number {
    return this.#scene ? this.#viewOf(this.#scene.picture).scale : 1;
  }

  /** Zoom and position stay as they are, unless the picture has another size. */
  show(scene: Scene | undefined): void {
    const isSame = scene?.tiles === this.#scene?.tiles && scene?.spots?.heat === this.#scene?.spots?.heat;
    const size = scene ? `${scene.picture.width} ${scene.picture.height}` : this.#size;
    if (size !== this.#size) {
      this.#size = size;
      this.#chosen = undefined;
      this.#marked = undefined;
    }
    this.#scene = scene;
    if (isSame) this.#readOut();
    else this.#draw();
  }

  fit(): void {
    this.#chosen = this.#marked = undefined;
    this.#draw();
  }

  zoom(factor: number, anchor: Point = this.#centre): void {
    this.#move((view, picture) => zoomed(view, factor, anchor, picture));
  }

  /** To the next power of two, at which pixels are even. */
  zoomStep(direction: 1 | -1): void {
    this.#move((view, picture) => {
      const power = direction * Math.floor(direction * Math.log2(view.scale) + 1.001);
      return zoomed(view, 2 ** power / view.scale, this.#centre, picture);
    });
  }

  actualSize(): void {
    this.#move((view, picture) => zoomed(view, 1 / view.scale, this.#centre, picture));
  }

  pan(across: number, down: number): void {
    this.#move(({ x, y, scale }) => ({ x: x + across, y: y + down, scale }));
  }

  point(at: Point | undefined): void {
    this.#pointer = at;
    this.#readOut();
  }

  /** The focus goes there too, so that the arrow keys go on from this pixel. */
  visit(pixel: Point): void {
    this.#goTo(pixel);
    part("stage").focus();
  }

  /** Row by row from the marked pixel, and from the top again after the last. */
  visitNextSpot(): void {
    const heat = this.#scene?.spots?.heat;
    const width = this.#scene?.picture.width;
    if (!heat || !width) return;
    const after = this.#marked ? this.#marked.y * width + this.#marked.x + 1 : 0;
    const ahead = heat.subarray(after).findIndex(Boolean);
    const next = ahead < 0 ? heat.findIndex(Boolean) : after + ahead;
    if (next >= 0) this.#goTo({ x: next % width, y: Math.floor(next / width) });
  }

  #goTo(pixel: Point): void {
    this.#marked = pixel;
    this.#pointer = undefined;
    const middle = { x: pixel.x + 0.5, y: pixel.y + 0.5 };
    this.#move(({ scale }) => centredOn(middle, Math.max(scale, CLOSE_SCALE), this.#room));
  }

  /** The mark is the keyboard's pointer. It starts in the middle of the window. */
  moveMark(across: number, down: number): void {
    if (!this.#scene) return;
    const { picture } = this.#scene;
    const view = this.#viewOf(picture);
    const shown = ({ x, y }: Point): boolean =>
      isInside({ x: view.x + x * view.scale, y: view.y + y * view.scale }, this.#room);
    const { x, y } = this.#marked && shown(this.#marked) ? this.#marked : pixelAt(view, this.#centre);
    const within = (at: number, length: number): number => Math.min(Math.max(at, 0), length - 1);
    this.#goTo({ x: within(x + across, picture.width), y: within(y + down, picture.height) });
  }

  get #room(): Size {
    return { width: this.canvas.clientWidth, height: this.canvas.clientHeight };
  }

  get #centre(): Point {
    return { x: this.#room.width / 2, y: this.#room.height / 2 };
  }

  #viewOf(picture: Size): Viewport {
    return this.#chosen
      ? keptInSight(this.#chosen, picture, this.#room)
      : fitted(picture, this.#room, devicePixelRatio);
  }

  #move(change: (view: Viewport, picture: Size) => Viewport): void {
    if (!this.#scene) return;
    this.#chosen = change(this.#viewOf(this.#scene.picture), this.#scene.picture);
    this.#draw();
  }

  #draw(): void {
    const unit = devicePixelRatio;
    const { width, height } = this.#room;
    // Setting the size clears the canvas.
    Object.assign(this.canvas, { width: Math.round(width * unit), height: Math.round(height * unit) });
    this.#readOut();
    const context = this.canvas.getContext("2d");
    if (!this.#scene || !context) return;
    const { x, y, scale } = this.#viewOf(this.#scene.picture);
    paint(context, this.#scene, { x: x * unit, y: y * unit, scale: scale * unit }, unit, this.#marked);
    part("zoom-level").textContent = `${scale < 0.1 ? (100 * scale).toPrecision(2) : Math.round(100 * scale)}%`;
  }

  #readOut(): void {
    const readout = part("readout");
    const picture = this.#scene?.picture;
    const under = picture && this.#pointer && pixelAt(this.#viewOf(picture), this.#pointer);
    const pixel = [under, this.#marked].find((each) => each && picture && isInside(each, picture));
    readout.hidden = !pixel;
    if (this.#scene && pixel) fill(readout, ...readoutOf(this.#scene.pictures, pixel));
  }
}
