/** How many pixels a JPEG has in an inch. */

import { viewOf } from "../../bytes/bytes.ts";
import { type Header, type Resolution, resolutionFrom } from "../../image/image.ts";

/** By the unit of JFIF. Its unit 0 gives only the shape of a pixel. EXIF counts these units from 2. */
const UNITS_IN_INCH: Readonly<Record<number, number | undefined>> = { 1: 1, 2: 2.54 };

const EXIF_TAG = { across: 0x11a, down: 0x11b, unit: 0x128 };

/** Where the unit is in a file that starts with a JFIF segment. The two counts follow it. */
const UNIT_IN_FILE = 13;

/** `jfif` is what follows the name in that segment. It comes first, as in most programs. */
export function densityOf(jfif: Uint8Array | undefined, exif: ReadonlyMap<number, number>): Resolution {
  const fields = jfif && jfif.length >= 7 ? viewOf(jfif) : undefined;
  return (fields && inInches(fields.getUint8(2), fields.getUint16(3), fields.getUint16(5))) ??
    inInches((exif.get(EXIF_TAG.unit) ?? 2) - 1, exif.get(EXIF_TAG.across), exif.get(EXIF_TAG.down)) ?? {};
}

function inInches(unit: number, across = 0, down = 0): Resolution | undefined {
  const [x, y] = [across, down].map((count) => Number((count * (UNITS_IN_INCH[unit] ?? 0)).toFixed(2)));
  // Outside this range it cannot be meant, and a PNG could not store it.
  return [x, y].every((dpi) => dpi >= 1 && dpi <= 1e6) ? resolutionFrom(x, y) : undefined;
}

/**
 * Changes the JFIF segment at the start of a file. That holds whole numbers, so it gets the unit that is nearer. A
 * resolution that fits in neither unit is left out.
 */
export function writeDensity(file: Uint8Array, { dpi, dpiXY }: Header): void {
  const wanted = dpi === undefined ? dpiXY : [dpi, dpi];
  if (!wanted) return;
  const choices = Object.entries(UNITS_IN_INCH).map(([unit, inInch = 1]) => {
    const counts = wanted.map((each) => Math.round(each / inInch));
    const error = Math.max(...counts.map((count, i) => Math.abs(count * inInch - wanted[i])));
    return { unit: Number(unit), counts, error };
  });
  const [best] = choices.filter(({ counts }) => counts.every((count) => count >= 1 && count <= 0xffff))
    // Inches come first, and stay first unless the other unit is clearly nearer.
    .sort((a, b) => Math.round(100 * a.error) - Math.round(100 * b.error));
  if (!best) return;
  file[UNIT_IN_FILE] = best.unit;
  best.counts.forEach((count, i) => viewOf(file).setUint16(UNIT_IN_FILE + 1 + 2 * i, count));
}
