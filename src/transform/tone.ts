/** Changes to the scale of samples: maxval, transfer functions and gamma. Each is one table and one rounding. */

import * as Result from "effect/Result";
import { InvalidOption } from "../errors/errors.ts";
import { hasAlpha } from "../image/channels.ts";
import { type Header, type Image, isMaxval } from "../image/image.ts";
import { curveMap, rescale, type SampleMap, scaleMap } from "../image/samples.ts";
import { type Transform, transformImage } from "./step.ts";

/** How samples relate to light: `bt709` is true PPM, and the manual names the other two as common variations. */
export type Transfer = "bt709" | "srgb" | "linear";

/** Options of `withTransfer` and `withGamma`. */
export interface ToneOptions {
  /** The maxval of the result. Changing it in the same step avoids a second rounding. By default it stays. */
  readonly maxval?: number;
}

/** Maps 0..1 to 0..1. */
export type Curve = (level: number) => number;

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

/** Takes colours through `curve` and all channels to `maxval`. Alpha is a proportion, not light, so it takes no curve. */
export function tone(maxval: number | undefined, curve?: Curve): Transform {
  // The frames of a video share a maxval, and a 16-bit table takes longer to make than a small frame to convert.
  let maps: { from: number; map: SampleMap } | undefined;
  return (header) => {
    const [from, to] = [header.maxval, maxval ?? header.maxval];
    if (!curve && from === to) return Result.succeed(undefined);
    if (maps?.from !== from) maps = { from, map: curve ? curveMap(from, to, curve) : scaleMap(from, to) };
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

/**
 * The image on another scale, each sample rounded to the nearest, as `pamdepth` does.
 *
 * @example
 * ```ts
 * import { generate, withMaxval } from "@pixmap/ppm";
 * import assert from "node:assert/strict";
 *
 * const scan = generate({ width: 1, height: 1, channels: 1, maxval: 4095 }, () => 2048);
 * assert.equal(withMaxval(scan, 255).data[0], 128);
 * ```
 */
export function withMaxval(image: Image, maxval: number): Image {
  return transformImage(image, [tone(checkedMaxval(maxval))]);
}

/**
 * The same light in another transfer function. Alpha is left alone.
 *
 * @example
 * ```ts
 * import { generate, withTransfer } from "@pixmap/ppm";
 * import assert from "node:assert/strict";
 *
 * const render = generate({ width: 1, height: 1, channels: 1, maxval: 65535 }, () => 0.18 * 65535);
 * assert.equal(withTransfer(render, "linear", "srgb", { maxval: 255 }).data[0], 118);
 * ```
 */
export function withTransfer(image: Image, from: Transfer, to: Transfer, options: ToneOptions = {}): Image {
  for (const [option, value] of Object.entries({ from, to })) {
    if (!isTransfer(value)) throw new InvalidOption({ option, value, expected: "bt709, srgb or linear" });
  }
  return transformImage(image, [tone(checkedMaxval(options.maxval ?? image.maxval), transferCurve(from, to))]);
}

/** Each colour raised to the power 1 / `gamma`, as `pnmgamma` does: above 1 lightens. Alpha is left alone. */
export function withGamma(image: Image, gamma: number, options: ToneOptions = {}): Image {
  if (!(gamma > 0 && Number.isFinite(gamma) && Number.isFinite(1 / gamma))) {
    throw new InvalidOption({ option: "gamma", value: gamma, expected: "a positive number" });
  }
  return transformImage(image, [tone(checkedMaxval(options.maxval ?? image.maxval), gammaCurve(gamma))]);
}

function checkedMaxval(maxval: number): number {
  if (isMaxval(maxval)) return maxval;
  throw new InvalidOption({ option: "maxval", value: maxval, expected: "a whole number from 1 to 65535" });
}
