/** Changes to the scale of samples: maxval, transfer functions and gamma. Each is one table and one rounding. */

import * as Result from "effect/Result";
import { InvalidOption } from "../errors/errors.ts";
import { hasAlpha } from "../image/channels.ts";
import { type Header, isMaxval } from "../image/image.ts";
import { curveMap, rescale, type SampleMap, scaleMap } from "../image/samples.ts";
import type { Transform } from "./pipeline.ts";

/** How samples relate to light: `bt709` is true PPM, and the manual names the other two as common variations. */
export type Transfer = "bt709" | "srgb" | "linear";

/** Maps 0..1 to 0..1. */
export type Curve = (level: number) => number;

/** The sample values that are to become 0 and maxval. */
export type SampleRange = readonly [low: number, high: number];

/** A curve for the samples of this maxval. */
export type CurveFor = (maxval: number) => Curve;

/** A maxval, or how it follows from the one before. */
export type MaxvalFor = number | ((from: number) => number);

/** The formulas of ITU-R BT.709 and IEC 61966-2-1. */
const TRANSFERS: Record<Transfer, { fromLight: Curve; toLight: Curve }> = {
  bt709: {
    fromLight: (light) => light < 0.018 ? 4.5 * light : 1.099 * light ** 0.45 - 0.099,
    toLight: (level) => level < 0.081 ? level / 4.5 : ((level + 0.099) / 1.099) ** (1 / 0.45),
  },
  srgb: {
    fromLight: (light) => light <= 0.0031308 ? 12.92 * light : 1.055 * light ** (1 / 2.4) - 0.055,
    toLight: (level) => level <= 0.04045 ? level / 12.92 : ((level + 0.055) / 1.055) ** 2.4,
  },
  linear: { fromLight: (light) => light, toLight: (level) => level },
};

export function isTransfer(name: string): name is Transfer {
  return Object.hasOwn(TRANSFERS, name);
}

/** `undefined` if there is nothing to do. The two halves of BT.709 do not quite meet, so a round trip is not exact. */
export function transferCurve(from: Transfer, to: Transfer): Curve | undefined {
  return from === to ? undefined : (level) => TRANSFERS[to].fromLight(TRANSFERS[from].toLight(level));
}

export function gammaCurve(gamma: number): Curve {
  return (level) => level ** (1 / gamma);
}

export function rangeCurve([low, high]: SampleRange): CurveFor {
  return (maxval) => (level) => Math.min(Math.max((level * maxval - low) / (high - low), 0), 1);
}

export function isRange([low, high]: SampleRange): boolean {
  return Number.isFinite(low) && Number.isFinite(high) && Number.isFinite(1 / (high - low));
}

/**
 * Takes colours through `curve` and all channels to `maxval`. Alpha is a proportion, not light, so it takes no curve.
 */
export function tone(maxval: MaxvalFor | undefined, curve?: CurveFor): Transform {
  // The frames of a video share a maxval, and a 16-bit table takes longer to make than a small frame to convert.
  let maps: { from: number; map: SampleMap } | undefined;
  return (header) => {
    const [from, to] = [header.maxval, typeof maxval === "function" ? maxval(header.maxval) : maxval ?? header.maxval];
    if (!curve && from === to) return Result.succeed(undefined);
    if (maps?.from !== from) maps = { from, map: curve ? curveMap(from, to, curve(from)) : scaleMap(from, to) };
    const { map } = maps;
    const { channels } = header;
    const run: SampleMap = !curve || !hasAlpha(header) ? map : (source, target) => {
      map(source, target);
      for (let i = channels - 1; i < source.length; i += channels) target[i] = rescale(source[i], from, to);
    };
    return Result.succeed({ header: rescaled(header, to), run });
  };
}

function rescaled(header: Header, maxval: number): Header {
  const gainsGrays = maxval > 1 && header.tupleType?.startsWith("BLACKANDWHITE");
  return {
    ...header,
    maxval,
    ...(gainsGrays && { tupleType: header.tupleType?.replace("BLACKANDWHITE", "GRAYSCALE") }),
  };
}

export function checkedMaxval(maxval: number): number {
  if (isMaxval(maxval)) return maxval;
  throw new InvalidOption({ option: "maxval", value: maxval, expected: "a whole number from 1 to 65535" });
}

export function checkedRange(range: SampleRange): SampleRange {
  if (Array.isArray(range) && isRange(range)) return range;
  throw new InvalidOption({ option: "range", value: range, expected: "two different finite numbers" });
}

export function checkedTransfer(from: Transfer, to: Transfer): Curve | undefined {
  for (const [option, value] of Object.entries({ from, to })) {
    if (!isTransfer(value)) throw new InvalidOption({ option, value, expected: "bt709, srgb or linear" });
  }
  return transferCurve(from, to);
}
