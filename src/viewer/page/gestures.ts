/// <reference lib="dom" />

/** The mouse, the wheel and fingers on the picture. */

import type { Stage } from "./stage.ts";
import type { Point } from "./viewport.ts";

/** How far the wheel turns, in pixels, to double the scale. A pinch on a touchpad comes as much smaller turns. */
const DOUBLING = { wheel: 300, pinch: 70 };
const LINE_HEIGHT = 33;

export function listenForGestures(stage: Stage): void {
  const { canvas } = stage;
  const pressed = new Map<number, Point>();
  const pointOf = ({ clientX, clientY }: MouseEvent): Point => {
    const { left, top } = canvas.getBoundingClientRect();
    return { x: clientX - left, y: clientY - top };
  };

  canvas.addEventListener("pointerdown", (event) => {
    if (event.button > 1) return;
    canvas.setPointerCapture(event.pointerId);
    pressed.set(event.pointerId, pointOf(event));
    stage.point(pointOf(event));
  });
  canvas.addEventListener("pointermove", (event) => {
    const before = pressed.get(event.pointerId);
    const now = pointOf(event);
    stage.point(now);
    if (!before) return;
    pressed.set(event.pointerId, now);
    const other = [...pressed.values()].find((point) => point !== now);
    const share = other ? 0.5 : 1;
    stage.pan(share * (now.x - before.x), share * (now.y - before.y));
    if (!other) return;
    const apart = ({ x, y }: Point): number => Math.max(Math.hypot(x - other.x, y - other.y), 1);
    stage.zoom(apart(now) / apart(before), { x: (now.x + other.x) / 2, y: (now.y + other.y) / 2 });
  });
  canvas.addEventListener("lostpointercapture", ({ pointerId }) => pressed.delete(pointerId));
  // A finger leaves as it lifts, and it has been hiding the pixel until then.
  canvas.addEventListener("pointerleave", ({ pointerType }) => pointerType === "touch" || stage.point(undefined));
  canvas.addEventListener("dblclick", () => stage.fit());
  canvas.addEventListener("wheel", (event) => {
    event.preventDefault();
    const turn = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : LINE_HEIGHT);
    stage.zoom(2 ** (-turn / (event.ctrlKey && Math.abs(turn) < 50 ? DOUBLING.pinch : DOUBLING.wheel)), pointOf(event));
  }, { passive: false });
}
