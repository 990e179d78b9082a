/** Whether an ICC profile means sRGB. We keep the samples of a file, and never apply its profile. */

import { latin1, viewOf } from "../bytes/bytes.ts";
import { quote } from "../bytes/text.ts";
import type { Explanation } from "../errors/place.ts";
import type { StepOptions } from "../errors/remedy.ts";
import { withRemedies } from "../errors/remedy_help.ts";
import { type Curve, TRANSFERS } from "./transfers.ts";

/** X, Y and Z of the three primaries, for the white that profiles use. */
const SRGB_PRIMARIES = {
  rXYZ: [0.436, 0.222, 0.014],
  gXYZ: [0.385, 0.717, 0.097],
  bXYZ: [0.143, 0.061, 0.714],
};

/** Of full light. It lets a gamma of 2.2 pass as sRGB, but not 2.0 or 2.4. */
const TOLERANCE = 0.015;

/** The warning for samples that are not sRGB. `claim` says how that is known, and `steps` would convert them. */
export function notSrgb(claim: string, steps?: StepOptions): Explanation {
  const message = `the ${claim}, so the samples are not sRGB; they were read as they are`;
  if (steps) return withRemedies({ message, help: "" }, [{ purpose: "show them as sRGB", options: steps }]);
  return { message, help: "for the true colours, first save it as sRGB in a program with colour management" };
}

/** `undefined` for sRGB, and for bytes that are no profile. Names differ and can mislead, so the numbers decide. */
export function otherThanSrgb(profile: Uint8Array): Explanation | undefined {
  if (profile.length < 132 || latin1(profile, 36, 40) !== "acsp") return undefined;
  const tags = tagsOf(profile);
  const name = nameIn(tags.get("desc"));
  const claim = name ? `colour profile is ${quote(name)}` : "colour profile has other colours than sRGB";
  const isGray = latin1(profile, 16, 20) === "GRAY";
  const curves = (isGray ? ["kTRC"] : ["rTRC", "gTRC", "bTRC"]).map((tag) => curveIn(tags.get(tag)));
  // A profile of tables, or one that leads to Lab, has no such numbers. So only its name is left.
  if (latin1(profile, 20, 24) !== "XYZ " || !curves.every((curve) => curve !== undefined)) {
    return /srgb/i.test(name) ? undefined : notSrgb(claim);
  }
  if (!isGray && !hasSrgbPrimaries(tags)) return notSrgb(claim);
  if (curves.every((curve) => isNear(curve, TRANSFERS.srgb.toLight))) return undefined;
  const isLinear = curves.every((curve) => isNear(curve, TRANSFERS.linear.toLight));
  return notSrgb(claim, isLinear ? { transfer: ["linear", "srgb"] } : undefined);
}

/** The header of 128 bytes is followed by a count, and by a name, an offset and a length for each tag. */
function tagsOf(profile: Uint8Array): Map<string, Uint8Array> {
  const view = viewOf(profile);
  const tags = new Map<string, Uint8Array>();
  const end = Math.min(132 + 12 * view.getUint32(128), profile.length);
  for (let at = 132; at + 12 <= end; at += 12) {
    const offset = view.getUint32(at + 4);
    tags.set(latin1(profile, at, at + 4), profile.subarray(offset, offset + view.getUint32(at + 8)));
  }
  return tags;
}

/** Version 2 has ASCII. Version 4 has UTF-16 in several languages, of which this takes the first. */
function nameIn(tag: Uint8Array | undefined): string {
  if (!tag || tag.length < 12) return "";
  if (latin1(tag, 0, 4) === "desc") return latin1(tag.subarray(12, 12 + 256)).split("\0")[0];
  if (tag.length < 28) return "";
  const offset = viewOf(tag).getUint32(24);
  const text = tag.subarray(offset, offset + Math.min(viewOf(tag).getUint32(20), 512));
  const units = Array.from({ length: text.length >> 1 }, (_, i) => viewOf(text).getUint16(2 * i));
  return String.fromCharCode(...units).split("\0")[0];
}

/** The numbers from this offset on, at most seven. They have 16 bits before the point, and 16 after it. */
function numbersIn(tag: Uint8Array, from: number): number[] {
  const length = Math.min((tag.length - from) >> 2, 7);
  return Array.from({ length }, (_, i) => viewOf(tag).getInt32(from + 4 * i) / 0x10000);
}

function hasSrgbPrimaries(tags: ReadonlyMap<string, Uint8Array>): boolean {
  return Object.entries(SRGB_PRIMARIES).every(([name, expected]) => {
    const tag = tags.get(name);
    return tag && expected.every((value, i) => Math.abs(numbersIn(tag, 8)[i] - value) < TOLERANCE);
  });
}

/** From a sample to light. */
function curveIn(tag: Uint8Array | undefined): Curve | undefined {
  if (!tag || tag.length < 12) return undefined;
  const view = viewOf(tag);
  if (latin1(tag, 0, 4) === "para") return formulaOf(view.getUint16(8), numbersIn(tag, 12));
  const count = view.getUint32(8);
  if (latin1(tag, 0, 4) !== "curv" || tag.length < 12 + 2 * count) return undefined;
  const entry = (index: number): number => view.getUint16(12 + 2 * index);
  if (count === 0) return (level) => level;
  if (count === 1) return (level) => level ** (entry(0) / 0x100);
  return (level) => {
    const place = level * (count - 1);
    const below = entry(Math.floor(place));
    return (below + (place % 1) * (entry(Math.ceil(place)) - below)) / 0xffff;
  };
}

/** The five formulas of the ICC specification, with its names for their numbers. */
function formulaOf(kind: number, [g, a, b, c, d, e, f]: readonly number[]): Curve {
  const power = (level: number): number => Math.max(a * level + b, 0) ** g;
  if (kind === 0) return (level) => level ** g;
  if (kind === 1) return power;
  if (kind === 2) return (level) => power(level) + c;
  if (kind === 3) return (level) => level >= d ? power(level) : c * level;
  return (level) => level >= d ? power(level) + e : c * level + f;
}

function isNear(curve: Curve, other: Curve): boolean {
  const levels = Array.from({ length: 17 }, (_, i) => i / 16);
  return levels.every((level) => Math.abs(curve(level) - other(level)) < TOLERANCE);
}
