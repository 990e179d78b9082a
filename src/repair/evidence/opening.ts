/** The bytes around the start of a raster. */

import { type DecodedHeader, imageSamples } from "../../image/image.ts";
import { isPbm, rawRowBytes } from "../../netpbm/formats.ts";

/** How many bytes of the header, and how many of the raster. */
export const LEAD_LENGTH = 16;
export const OPENING_EVIDENCE = 256;

/** Judges by the start of a raw raster. A flat picture can be digits too, so it takes separate numbers to convince. */
export function opensAsText(opening: string, header: DecodedHeader): boolean {
  // What follows so short a raster is the next image, or the program's last words.
  const start = opening.slice(0, 2 * rawRowBytes(header, header.magic) * header.height + 2).split(/\sP/)[0];
  const text = start.replace(/#[\t -~]*/g, "");
  if (!/^[\t-\r \d.,;+\-aefintyd()[\]]*$/i.test(text)) return false;
  if (isPbm(header.magic)) return /^[\s01]*[01]\s*[01][\s01]*$/.test(text);
  return imageSamples(header) === 1 ? /^\s*\d\d+\s*$/.test(text) : /(\d|nan|inf)[\s,;]+-?(\d|nan|inf)/i.test(text);
}
