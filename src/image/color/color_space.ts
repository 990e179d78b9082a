/** What the samples of a file mean, and what we do about it: nothing, convert them to sRGB, or warn. */

import type { Explanation } from "../../errors/place.ts";
import type { RemedyOptions } from "../../errors/remedy.ts";
import { withRemedies } from "../../errors/remedy_help.ts";
import { type Curve, TRANSFERS } from "../transfers.ts";
import { adaptedToD50, type Matrix, toSrgbLight } from "./primaries.ts";

export interface ColorSpace {
  /** How the file says it, such as `colour profile is "Display P3"`. */
  readonly claim: string;
  /** From samples to light, for red, green and blue. It is missing if we cannot tell, as for a profile of tables. */
  readonly curves?: readonly Curve[];
  /** It is missing for the primaries of sRGB, and for gray. */
  readonly primaries?: Matrix;
  /** The steps that turn its curve into that of sRGB, if it has a name. */
  readonly steps?: RemedyOptions;
}

/** From samples to the light of sRGB. */
export interface Conversion {
  readonly curves: readonly Curve[];
  readonly matrix: Matrix;
}

/** Both are missing for sRGB. */
export interface Treatment {
  readonly conversion?: Conversion;
  readonly warning?: Explanation;
}

/** Of full light. It lets a gamma of 2.2 pass as sRGB, but not 2.0 or 2.4. */
const CURVE_TOLERANCE = 0.015;

/** The sRGB profiles of different makers differ by less. */
const MATRIX_TOLERANCE = 0.004;

/** In no real colour space do the factors of one result add up to more. For XYZ itself it is 5.3. */
const GREATEST_SUM = 8;

/**
 * Other primaries are converted. Samples that differ only in their curve may be measurements, so they are kept. So are
 * those of a gray picture, which has no use for primaries.
 */
export function treatmentOf(space: ColorSpace | undefined, hasColor: boolean): Treatment {
  if (!space) return {};
  const { claim, curves, primaries, steps } = space;
  if (!curves) return { warning: notSrgb(claim) };
  if (hasColor && primaries && !areSrgb(primaries)) {
    const matrix = toSrgbLight(primaries);
    const isReal = matrix.every((row) => row.reduce((sum, factor) => sum + Math.abs(factor), 0) <= GREATEST_SUM);
    return isReal ? { conversion: { curves, matrix } } : { warning: notSrgb(claim) };
  }
  if (curves.every((curve) => isNear(curve, TRANSFERS.srgb.toLight))) return {};
  const isLinear = curves.every((curve) => isNear(curve, TRANSFERS.linear.toLight));
  return { warning: notSrgb(claim, isLinear ? { transfer: ["linear", "srgb"] } : steps) };
}

/** Some old sRGB profiles were not adapted to D50, and would get a blue cast if we believed them. */
export function areSrgb(primaries: Matrix): boolean {
  return [primaries, adaptedToD50(primaries)].some((each) =>
    toSrgbLight(each).every((row, y) => row.every((factor, x) => Math.abs(factor - Number(x === y)) < MATRIX_TOLERANCE))
  );
}

function isNear(curve: Curve, other: Curve): boolean {
  const levels = Array.from({ length: 17 }, (_, i) => i / 16);
  return levels.every((level) => Math.abs(curve(level) - other(level)) < CURVE_TOLERANCE);
}

function notSrgb(claim: string, steps?: RemedyOptions): Explanation {
  const message = `the ${claim}, so the samples are not sRGB; they were read as they are`;
  if (steps) return withRemedies({ message, help: "" }, [{ purpose: "show them as sRGB", options: steps }]);
  return { message, help: "for the true colours, first save it as sRGB in a program with colour management" };
}
