/** Why a picture differs from its reference, if one or two simple changes explain it. */

import type { Remedy, RemedyOptions } from "../../errors/remedy.ts";
import { isSameSize } from "../../image/image.ts";
import { asFlags } from "../../options/option.ts";
import { STEP_OPTIONS } from "../../transform/recipe.ts";
import { checkedTransfer, clampLevel, type CurveFor, gammaCurve, invertCurve } from "../../transform/tone.ts";
import type { SmallCopy } from "./small_copy.ts";

/** A simple change that explains why two images differ. */
export type DifferenceCause = "flipped" | "mirrored" | "rotated" | "inverted" | "red-blue" | "gamma" | "size";

export interface LikelyCause {
  /** Of two changes, that of the size or the position. */
  readonly name: DifferenceCause;
  /** How the picture looks beside its reference, such as "upside down and too dark". */
  readonly looks: string;
  /** The same as a sentence, with no capital letter and no full stop. */
  readonly sentence: string;
  /** The steps that undo it. */
  readonly undo?: RemedyOptions;
}

/** A way to undo one change. */
interface Undoing {
  readonly name: DifferenceCause;
  /** It completes "the picture is ...". */
  readonly adjective?: string;
  /** For a change that no adjective describes. */
  readonly clause?: string;
  readonly undo?: RemedyOptions;
  /** The cell that moves to x, y. `last` is the largest coordinate. */
  readonly from?: (x: number, y: number, last: number) => number;
  /** The new level for each of `STEPS` + 1 old ones. */
  readonly curve?: Float32Array;
  /** It exchanges the width and the height. */
  readonly turns?: boolean;
}

/** A cause may leave this part of the squared error. */
const LEFT_OVER = 0.1;
/** Two changes may leave this part of what the best single one leaves. */
const LEFT_BY_SECOND = 0.25;

const cell = (x: number, y: number, last: number): number => y * (last + 1) + x;

function moves(): Undoing[] {
  const turned = (degrees: number, adjective: string, from: Undoing["from"]): Undoing => (
    { name: "rotated", adjective, undo: { rotate: degrees }, from, turns: degrees !== 180 }
  );
  return [
    { name: "flipped", adjective: "upside down", undo: { flip: true }, from: (x, y, last) => cell(x, last - y, last) },
    { name: "mirrored", adjective: "mirrored", undo: { mirror: true }, from: (x, y, last) => cell(last - x, y, last) },
    turned(180, "rotated by half a turn", (x, y, last) => cell(last - x, last - y, last)),
    turned(90, "rotated to the left", (x, y, last) => cell(y, last - x, last)),
    turned(270, "rotated to the right", (x, y, last) => cell(last - y, x, last)),
    {
      name: "rotated",
      clause: "rows and columns are exchanged",
      undo: { flip: true, rotate: 90 },
      from: (x, y, last) => cell(y, x, last),
      turns: true,
    },
  ];
}

function tones(): Undoing[] {
  const gamma = (value: number): Undoing => (
    {
      name: "gamma",
      adjective: value > 1 ? "too dark" : "too bright",
      undo: { gamma: value },
      curve: tableOf(gammaCurve(value)),
    }
  );
  return [
    { name: "inverted", adjective: "inverted, like a negative", undo: { invert: true }, curve: tableOf(invertCurve) },
    ...[2, 2.2, 1.8, 1.5, 0.5, 0.4545, 0.5556, 0.6667].map(gamma),
    { ...gamma(2), undo: { transfer: ["linear", "srgb"] }, curve: tableOf(checkedTransfer("linear", "srgb")) },
    { ...gamma(0.5), undo: { transfer: ["srgb", "linear"] }, curve: tableOf(checkedTransfer("srgb", "linear")) },
  ];
}

const STEPS = 4096;

function tableOf(curveFor: CurveFor | undefined): Float32Array {
  const curve = curveFor?.(1, clampLevel) ?? Number;
  return new Float32Array(STEPS + 1).map((_, step) => curve(step / STEPS));
}

/** Made at first use. Without their tables, powers would take most of the time. */
let knownTones: Undoing[] | undefined;

function redAndBlue({ hasAlpha }: SmallCopy): Undoing {
  return { name: "red-blue", clause: "red and blue are exchanged", undo: { channels: hasAlpha ? "bgra" : "bgr" } };
}

export function likelyCause(reference: SmallCopy, picture: SmallCopy): LikelyCause | undefined {
  const { width, height } = reference.original;
  const own = picture.original;
  const hasRightSize = (changes: readonly Undoing[]): boolean =>
    isSameSize(own, changes.some(({ turns }) => turns) ? { width: height, height: width } : { width, height });
  const asItIs = squaredError(reference, picture, [], Infinity);
  // Any two flat or noisy pictures can be made alike, so the shapes of the reference must be found again too.
  const shapes = LEFT_OVER * variation(reference);
  const most = hasRightSize([]) ? Math.min(LEFT_OVER * asItIs, shapes) : shapes;

  const kinds = [moves(), [redAndBlue(picture)], knownTones ??= tones()];
  const singles = kinds.flat().map((change) => [change]);
  const bestOf = (candidates: Undoing[][], most: number): Fit | undefined =>
    bestFit(reference, picture, candidates, most);
  // A picture that has the shapes already is not far enough off for two changes, and most pictures are like that.
  const isFarOff = !(asItIs < shapes) || !hasRightSize([]);
  const single = bestOf(singles.filter(hasRightSize), isFarOff ? most / LEFT_BY_SECOND : most);
  const pairs = isFarOff ? pairsOf(kinds).filter(hasRightSize) : [];
  const pair = bestOf(pairs, Math.min(most, LEFT_BY_SECOND * (single?.error ?? Infinity) - ROUNDING));
  const found = pair ?? (single && single.error < most ? single : undefined);
  if (found || hasRightSize([])) return found && causeOf(found.changes);

  const size: Undoing = { name: "size", clause: `the size is ${own.width}x${own.height}, not ${width}x${height}` };
  const resized = { ...size, undo: { resize: { width, height } } };
  const more = bestOf(singles.filter(([{ turns }]) => !turns), Math.min(LEFT_OVER * asItIs, shapes));
  if (more) return causeOf([resized, ...more.changes]);
  return causeOf([asItIs < shapes ? resized : size]);
}

/** Each has two changes of different kinds. */
function pairsOf(kinds: readonly Undoing[][]): Undoing[][] {
  return kinds.flatMap((kind, index) =>
    kind.flatMap((first) => kinds.slice(index + 1).flat().map((second) => [first, second]))
  );
}

interface Fit {
  readonly changes: readonly Undoing[];
  readonly error: number;
}

/** Less than this is no improvement. */
const ROUNDING = 1e-9;

/** The candidate that leaves the least error, if that is below `most`. */
function bestFit(reference: SmallCopy, picture: SmallCopy, candidates: Undoing[][], most: number): Fit | undefined {
  let best: Fit | undefined;
  for (const changes of candidates) {
    // Where a picture is symmetric, several changes are as good, and the first is the most common.
    const least = best ? 0.8 * best.error - ROUNDING : most;
    const error = squaredError(reference, picture, changes, least);
    if (error < least) best = { changes, error };
  }
  return best;
}

function causeOf(changes: readonly Undoing[]): LikelyCause {
  const adjectives = changes.flatMap(({ adjective }) => adjective ?? []).join(" and ");
  const clauses = changes.flatMap(({ clause }) => clause ?? []);
  const looks = [adjectives, ...clauses].filter(Boolean).join(", and ");
  const undo = changes[0].undo && changes.reduce((all, change): RemedyOptions => ({ ...all, ...change.undo }), {});
  return { name: changes[0].name, looks, sentence: adjectives ? `the picture is ${looks}` : looks, undo };
}

/** They apply to the picture, and not to its reference. */
export function remediesFor(cause: LikelyCause | undefined): Remedy[] {
  return cause?.undo ? [{ purpose: "undo it", options: cause.undo }] : [];
}

/** How it looks, and the flag that makes it match. */
export function causeInWords({ looks, undo }: LikelyCause): string {
  return undo ? `${looks}; ${asFlags(undo, STEP_OPTIONS).flat().join(" ")} makes it match` : looks;
}

/** It stops once the sum is over `most`. */
function squaredError(
  { side, levels }: SmallCopy,
  picture: SmallCopy,
  changes: readonly Undoing[],
  most: number,
): number {
  const from = changes.find((change) => change.from)?.from ?? cell;
  const curve = changes.find((change) => change.curve)?.curve;
  const swapsColors = changes.some(({ name }) => name === "red-blue");
  let sum = 0;
  for (let y = 0, i = 0; y < side && sum <= most; y++) {
    for (let x = 0; x < side; x++) {
      const at = 3 * from(x, y, side - 1);
      for (let c = 0; c < 3; c++, i++) {
        const level = picture.levels[at + (swapsColors ? 2 - c : c)];
        const error = (curve ? curve[(level * STEPS + 0.5) | 0] : level) - levels[i];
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
  let sum = -ROUNDING;
  for (let i = 0; i < levels.length; i++) sum += (levels[i] - means[i % 3]) * (levels[i] - means[i % 3]);
  return sum;
}
