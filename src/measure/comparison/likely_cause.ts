/** Why a picture differs from its reference, if one simple change explains it. */

import type { Remedy, StepOptions } from "../../errors/remedy.ts";
import { flagsAsText } from "../../errors/remedy_flags.ts";
import { checkedTransfer, clampLevel, type CurveFor, gammaCurve, invertCurve } from "../../transform/tone.ts";
import type { SmallCopy } from "./small_copy.ts";

/** A simple change that explains why two images differ. */
export type DifferenceCause = "flipped" | "mirrored" | "rotated" | "inverted" | "red-blue" | "gamma" | "size";

export interface LikelyCause {
  readonly name: DifferenceCause;
  /** How the picture looks beside its reference. */
  readonly looks: string;
  /** The steps that undo it. */
  readonly undo?: StepOptions;
}

interface Undoing extends LikelyCause {
  /** The cell that moves to x, y. `last` is the largest coordinate. */
  readonly from?: (x: number, y: number, last: number) => number;
  readonly curve?: CurveFor;
  /** It exchanges the width and the height. */
  readonly turns?: boolean;
}

/** A cause may leave this part of the squared error. */
const LEFT_OVER = 0.1;

const cell = (x: number, y: number, last: number): number => y * (last + 1) + x;

function undoings(picture: SmallCopy): Undoing[] {
  const turned = (degrees: number, looks: string, from: Undoing["from"]): Undoing => (
    { name: "rotated", looks, undo: { rotate: degrees }, from, turns: degrees !== 180 }
  );
  const gamma = (value: number): Undoing => (
    { name: "gamma", looks: value > 1 ? "too dark" : "too bright", undo: { gamma: value }, curve: gammaCurve(value) }
  );
  return [
    { name: "flipped", looks: "upside down", undo: { flip: true }, from: (x, y, last) => cell(x, last - y, last) },
    { name: "mirrored", looks: "mirrored", undo: { mirror: true }, from: (x, y, last) => cell(last - x, y, last) },
    turned(180, "rotated by half a turn", (x, y, last) => cell(last - x, last - y, last)),
    turned(90, "rotated to the left", (x, y, last) => cell(y, last - x, last)),
    turned(270, "rotated to the right", (x, y, last) => cell(last - y, x, last)),
    { name: "inverted", looks: "inverted, like a negative", undo: { invert: true }, curve: invertCurve },
    { name: "red-blue", looks: "red and blue are exchanged", undo: { channels: picture.hasAlpha ? "bgra" : "bgr" } },
    ...[2, 2.2, 1.8, 1.5, 0.5, 0.4545, 0.5556, 0.6667].map(gamma),
    { ...gamma(2), undo: { transfer: ["linear", "srgb"] }, curve: checkedTransfer("linear", "srgb") },
    { ...gamma(0.5), undo: { transfer: ["srgb", "linear"] }, curve: checkedTransfer("srgb", "linear") },
  ];
}

export function likelyCause(reference: SmallCopy, picture: SmallCopy): LikelyCause | undefined {
  const { width, height } = reference.original;
  const own = picture.original;
  const hasSize = (across: number, down: number): boolean => own.width === across && own.height === down;
  const asItIs = squaredError(reference, picture, {}, Infinity);
  // Any two flat or noisy pictures can be made alike, so the shapes of the reference must be found again too.
  const shapes = LEFT_OVER * variation(reference);
  let least = hasSize(width, height) ? Math.min(LEFT_OVER * asItIs, shapes) : shapes;
  let best: LikelyCause | undefined;
  for (const undoing of undoings(picture)) {
    if (!(undoing.turns ? hasSize(height, width) : hasSize(width, height))) continue;
    const error = squaredError(reference, picture, undoing, least);
    // Where a picture is symmetric, several changes are as good, and the first is the most common.
    if (error < least) {
      best = undoing;
      least = 0.8 * error - 1e-9;
    }
  }
  if (best || hasSize(width, height)) return best;
  const looks = `the size is ${own.width}x${own.height}, not ${width}x${height}`;
  if (!(asItIs < shapes)) return { name: "size", looks };
  return { name: "size", looks, undo: { resize: { width, height } } };
}

/** They apply to the picture, and not to its reference. */
export function remediesFor(cause: LikelyCause | undefined): Remedy[] {
  return cause?.undo ? [{ purpose: "undo it", options: cause.undo }] : [];
}

/** How it looks, and the flag that makes it match. */
export function causeInWords({ looks, undo }: LikelyCause): string {
  return undo ? `${looks}; ${flagsAsText(undo)} makes it match` : looks;
}

/** It stops once the sum is over `most`. */
function squaredError(
  { side, levels }: SmallCopy,
  picture: SmallCopy,
  undoing: Partial<Undoing>,
  most: number,
): number {
  const from = undoing.from ?? cell;
  const curve = undoing.curve?.(1, clampLevel);
  let sum = 0;
  for (let y = 0, i = 0; y < side && sum <= most; y++) {
    for (let x = 0; x < side; x++) {
      const at = 3 * from(x, y, side - 1);
      for (let c = 0; c < 3; c++, i++) {
        const level = picture.levels[at + (undoing.name === "red-blue" ? 2 - c : c)];
        const error = (curve ? curve(level) : level) - levels[i];
        sum += error * error;
      }
    }
  }
  return sum;
}

/** The squared error between a picture and its own mean colour. */
function variation({ levels }: SmallCopy): number {
  const means = [0, 0, 0];
  for (let i = 0; i < levels.length; i++) means[i % 3] += 3 * levels[i] / levels.length;
  // It starts below 0, so that the rounding errors of a flat picture do not count as shapes.
  let sum = -1e-9;
  for (let i = 0; i < levels.length; i++) sum += (levels[i] - means[i % 3]) * (levels[i] - means[i % 3]);
  return sum;
}
