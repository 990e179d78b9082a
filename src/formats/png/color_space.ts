/** What the chunks of a PNG say about the meaning of its samples. */

import * as Result from "effect/Result";
import { viewOf } from "../../bytes/bytes.ts";
import { areSrgb, type ColorSpace } from "../../image/color/color_space.ts";
import { colorSpaceOfProfile } from "../../image/color/icc_profile.ts";
import { type Chromaticities, primariesOf, SRGB_CHROMATICITIES } from "../../image/color/primaries.ts";
import { type Curve, TRANSFERS } from "../../image/transfers.ts";
import type { Zlib } from "../zlib/zlib.ts";

/** A real profile is smaller than this, packed or not. */
export const MOST_PROFILE_BYTES: number = 2 ** 22;

type Tone = Required<Pick<ColorSpace, "curves">> & Pick<ColorSpace, "steps">;

/** By the codes of ITU-T H.273. */
const PRIMARIES: Partial<Record<number, Chromaticities>> = {
  1: SRGB_CHROMATICITIES,
  4: [0.31, 0.316, 0.67, 0.33, 0.21, 0.71, 0.14, 0.08], // NTSC of 1953
  5: [0.3127, 0.329, 0.64, 0.33, 0.29, 0.6, 0.15, 0.06], // PAL
  6: [0.3127, 0.329, 0.63, 0.34, 0.31, 0.595, 0.155, 0.07], // SMPTE 170M
  7: [0.3127, 0.329, 0.63, 0.34, 0.31, 0.595, 0.155, 0.07], // SMPTE 240M
  9: [0.3127, 0.329, 0.708, 0.292, 0.17, 0.797, 0.131, 0.046], // BT.2020
  11: [0.314, 0.351, 0.68, 0.32, 0.265, 0.69, 0.15, 0.06], // DCI-P3
  12: [0.3127, 0.329, 0.68, 0.32, 0.265, 0.69, 0.15, 0.06], // Display P3
};

/** By a code of the same standard. The curves of HDR are missing, because sRGB has no room for their light. */
function toneOfCode(code: number): Tone | undefined {
  if (code === 13) return toneOf(TRANSFERS.srgb.toLight);
  if (code === 8) return toneOf(TRANSFERS.linear.toLight);
  if (code === 4 || code === 5) return toneOfGamma(code === 4 ? 1 / 2.2 : 1 / 2.8);
  return [1, 6, 14, 15].includes(code) ? toneOf(TRANSFERS.bt709.toLight, { transfer: ["bt709", "srgb"] }) : undefined;
}

function toneOfGamma(gamma: number): Tone {
  return toneOf((level) => level ** (1 / gamma), { gamma: Number((2.2 * gamma).toPrecision(3)) });
}

function toneOf(curve: Curve, steps?: Tone["steps"]): Tone {
  return { curves: [curve, curve, curve], steps };
}

/** As the standard says, cICP comes before iCCP and sRGB, and those before cHRM and gAMA. */
export function colorSpaceOfChunks(chunks: ReadonlyMap<string, Uint8Array>, zlib: Zlib): ColorSpace | undefined {
  const [cICP, iCCP, gAMA, cHRM] = ["cICP", "iCCP", "gAMA", "cHRM"].map((type) => chunks.get(type));
  if (cICP?.length === 4) {
    const claim = `cICP chunk gives the colour space ${cICP.join(", ")}`;
    const [primariesCode, transferCode, , fullRange] = cICP;
    const points = PRIMARIES[primariesCode];
    const tone = toneOfCode(transferCode);
    return points && tone && fullRange === 1 ? { claim, ...tone, primaries: primariesOf(points) } : { claim };
  }
  if (iCCP) {
    // The profile follows a name, a 0, and a byte for the method of compression.
    const profile = zlib.inflateAtOnce(iCCP.subarray(iCCP.indexOf(0) + 2), MOST_PROFILE_BYTES);
    return Result.isSuccess(profile) ? colorSpaceOfProfile(profile.success.bytes) : undefined;
  }
  if (chunks.has("sRGB")) return undefined;
  const [gamma] = numbersIn(gAMA, 1) ?? [];
  const points = numbersIn(cHRM, 8);
  // Some programs write a cHRM chunk of zeros.
  const primaries = points?.some(Boolean) ? primariesOf(points) : undefined;
  if (!gamma && !primaries) return undefined;
  const isUsual = !gamma || Math.abs(2.2 * gamma - 1) < 0.05;
  const claim = isUsual ? "cHRM chunk gives other colours than sRGB" : `gAMA chunk gives a gamma of ${gamma}`;
  const space = { claim, ...gamma ? toneOfGamma(gamma) : toneOf(TRANSFERS.srgb.toLight), primaries };
  // Programs write 0.45 or 0.45455 when they mean sRGB.
  return isUsual && !(primaries && !areSrgb(primaries)) ? undefined : space;
}

/** These chunks count in parts of 100,000. */
function numbersIn(chunk: Uint8Array | undefined, count: number): number[] | undefined {
  if (chunk?.length !== 4 * count) return undefined;
  return Array.from({ length: count }, (_, i) => viewOf(chunk).getInt32(4 * i) / 100_000);
}
