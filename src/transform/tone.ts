/** Changes to the scale of samples: maxval, transfer functions and gamma. Each is one table and one rounding. */

import * as Result from "effect/Result";
import { Scratch } from "../bytes/scratch.ts";
import { checkedWhole, checkName } from "../errors/arguments.ts";
import { InvalidOption } from "../errors/errors.ts";
import { hasAlpha } from "../image/channels.ts";
import { MAX_MAXVAL, type PictureHeader, type Values } from "../image/image.ts";
import { curveMap, rescale, type SampleMap, scaleMap, tableMap } from "../image/samples.ts";
import { type Curve, type Transfer, TRANSFERS } from "../image/transfers.ts";
import type { Transform } from "./pipeline.ts";

/** The sample values that are to become 0 and maxval. */
export type SampleRange = readonly [low: number, high: number];

/** A curve for the samples of this maxval. `limit` clamps a level if the result is to be integers. */
export type CurveFor = (maxval: number, limit: Curve) => Curve;

export type Scale = number | "floats";

/** A change of scale. Alpha is a proportion, not light, so it takes no curve. */
export interface Tone {
  readonly curve?: CurveFor;
  /** The new maxval, from the old one. */
  readonly scale?: (from: Scale) => Scale;
}

/** `undefined` if there is nothing to do. The two halves of BT.709 do not quite meet, so a round trip is not exact. */
function transferCurve(from: Transfer, to: Transfer): CurveFor | undefined {
  return from === to ? undefined : lightCurve((level) => TRANSFERS[to].fromLight(TRANSFERS[from].toLight(level)));
}

export function gammaCurve(gamma: number): CurveFor {
  return lightCurve((level) => level ** (1 / gamma));
}

/** A negative float keeps its sign. */
function lightCurve(curve: Curve): CurveFor {
  return (_, limit) => (level) => limit(level) < 0 ? -curve(-level) : curve(limit(level));
}

export const invertCurve: CurveFor = (_, limit) => (level) => 1 - limit(level);

export function rangeCurve([low, high]: SampleRange): CurveFor {
  return (maxval, limit) => (level) => limit((level * maxval - low) / (high - low));
}

/** NaN becomes 0. */
export function clampLevel(level: number): number {
  return level > 0 ? Math.min(level, 1) : 0;
}

export function isRange([low, high]: SampleRange): boolean {
  return Number.isFinite(low) && Number.isFinite(high) && Number.isFinite(1 / (high - low));
}

/** One change after the other, with one rounding. The first may not change the scale. */
export function joinTones({ curve: first }: Tone, { curve: second, scale }: Tone): Tone {
  if (!first || !second) return { curve: first ?? second, scale };
  const curve: CurveFor = (maxval, limit) => {
    const inner = first(maxval, limit);
    const outer = second(maxval, limit);
    return (level) => outer(inner(level));
  };
  return { curve, scale };
}

export function toMaxval(maxval: number): Transform {
  return tone({ scale: () => maxval });
}

export function tone(change: Tone): Transform {
  const { curve } = change;
  // The frames of a video share a maxval, and a 16-bit table takes longer to make than a small frame to convert.
  let last: { from: Scale; map: SampleMap } | undefined;
  return (header) => {
    const output = withScale(header, change);
    const from = scaleOf(header);
    const to = scaleOf(output);
    if (!curve && from === to) return Result.succeed(undefined);
    if (last?.from !== from) last = { from, map: toneMap(from, to, curve) };
    const { channels, maxval, wereIntegers } = header;
    const colors = wereIntegers ? keepingNan(last.map, maxval) : last.map;
    const run: SampleMap = !curve || !hasAlpha(header) ? colors : (source, target) => {
      colors(source, target);
      for (let i = channels - 1; i < source.length; i += channels) {
        target[i] = to === "floats"
          ? source[i] / maxval
          : from === "floats"
          ? clampLevel(source[i]) * to + 0.5
          : rescale(source[i], from, to);
      }
    };
    return Result.succeed({ header: output, run });
  };
}

function toneMap(from: Scale, to: Scale, curveFor: CurveFor | undefined): SampleMap {
  if (from === "floats") return floatMap(to, curveFor);
  if (to !== "floats") return curveFor ? curveMap(from, to, curveFor(from, clampLevel)) : scaleMap(from, to);
  const curve = curveFor?.(from, Number) ?? Number;
  return tableMap(Float32Array.from({ length: from + 1 }, (_, sample) => curve(sample / from)));
}

export function floatMap(to: Scale, curveFor?: CurveFor): (source: ArrayLike<number>, target: Values) => void {
  const curve = curveFor?.(1, to === "floats" ? Number : clampLevel);
  return (source, target) => {
    for (let i = 0; i < target.length; i++) {
      // A curve takes NaN for 0, and may make that white.
      const level = curve && !Number.isNaN(source[i]) ? curve(source[i]) : source[i];
      target[i] = to === "floats" ? level : clampLevel(level) * to + 0.5;
    }
  };
}

/** Makes a map of integers take the floats that stand for them. */
function keepingNan(map: SampleMap, maxval: number): SampleMap {
  const scratch = new Scratch();
  return (source, target) => {
    const integers = scratch.samples(maxval, source.length);
    roundToMaxval(source, maxval, integers);
    map(integers, target);
    for (let i = 0; i < source.length; i++) if (Number.isNaN(source[i])) target[i] = NaN;
  };
}

/** NaN becomes 0. */
export function roundToMaxval(source: Values, maxval: number, target: Values): void {
  for (let i = 0; i < source.length; i++) target[i] = source[i] > 0 ? Math.min(source[i], maxval) + 0.5 : 0;
}

function scaleOf({ floats, wereIntegers, maxval }: PictureHeader): Scale {
  return floats && !wereIntegers ? "floats" : maxval;
}

/** The header after a change. */
export function withScale(input: PictureHeader, { scale }: Tone): PictureHeader {
  const { floats: _, wereIntegers, scale: _factor, ...header } = input;
  const to = scale?.(scaleOf(input)) ?? scaleOf(input);
  const gainsGrays = to !== 1 && header.tupleType?.startsWith("BLACKANDWHITE");
  return {
    ...header,
    ...to === "floats"
      ? { maxval: 1, floats: true }
      : { maxval: to, ...(wereIntegers && { floats: true, wereIntegers }) },
    ...(gainsGrays && { tupleType: header.tupleType?.replace("BLACKANDWHITE", "GRAYSCALE") }),
  };
}

export function checkedMaxval(maxval: number): number {
  return checkedWhole("maxval", maxval, 1, MAX_MAXVAL);
}

export function checkedRange(range: SampleRange): SampleRange {
  if (Array.isArray(range) && isRange(range)) return range;
  throw new InvalidOption({ option: "range", value: range, expected: "two different finite numbers" });
}

export function checkedTransfer(from: Transfer, to: Transfer): CurveFor | undefined {
  checkName("from", from, TRANSFERS);
  checkName("to", to, TRANSFERS);
  return transferCurve(from, to);
}
