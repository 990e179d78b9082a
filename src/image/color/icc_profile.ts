/** Reads the colour space of an ICC profile. */

import { isSameBytes, latin1, NO_BYTES, viewOf } from "../../bytes/bytes.ts";
import { quote } from "../../bytes/text.ts";
import type { Curve } from "../transfers.ts";
import type { ColorSpace } from "./color_space.ts";
import { matrixOf } from "./primaries.ts";

/** `undefined` for bytes that are no profile. Names differ and can mislead, so the numbers decide where there are any. */
export function colorSpaceOfProfile(profile: Uint8Array): ColorSpace | undefined {
  if (profile.length < 132 || latin1(profile, 36, 40) !== "acsp") return undefined;
  const tags = tagsOf(profile);
  const name = nameIn(tags.get("desc"));
  const claim = name ? `colour profile is ${quote(name)}` : "colour profile has other colours than sRGB";
  const isGray = latin1(profile, 16, 20) === "GRAY";
  const curves = curvesIn((isGray ? ["kTRC"] : ["rTRC", "gTRC", "bTRC"]).map((tag) => tags.get(tag) ?? NO_BYTES));
  const columns = ["rXYZ", "gXYZ", "bXYZ"].map((tag) => numbersIn(tags.get(tag) ?? NO_BYTES, 8));
  const hasMatrix = isGray || columns.every(({ length }) => length >= 3);
  // If a profile has tables too, they count and its matrix does not.
  const hasTables = tags.has("A2B0") || latin1(profile, 20, 24) !== "XYZ ";
  if (hasTables || !hasMatrix || !curves.every((curve) => curve !== undefined)) {
    return /srgb/i.test(name) ? undefined : { claim };
  }
  return { claim, curves, primaries: isGray ? undefined : matrixOf((row, column) => columns[column][row]) };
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

/** Equal tags give the same function, so that it needs only one table. */
function curvesIn(tags: readonly Uint8Array[]): (Curve | undefined)[] {
  const first = curveIn(tags[0]);
  return tags.map((tag) => isSameBytes(tag, tags[0]) ? first : curveIn(tag));
}

/** From a sample to light. */
function curveIn(tag: Uint8Array): Curve | undefined {
  if (tag.length < 12) return undefined;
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
    // Little CMS rounds here too, and near black that shows.
    return Math.round(below + (place % 1) * (entry(Math.ceil(place)) - below)) / 0xffff;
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
