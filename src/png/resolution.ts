import { uint32, viewOf } from "../bytes/bytes.ts";
import type { Zlib } from "../zlib/zlib.ts";
import { chunk, PNG_MAXIMUM } from "./chunk.ts";

/** The pHYs chunk, which counts pixels per metre. */

const METRES_IN_INCH = 0.0254;
const UNIT_METRE = 1;

export function pixelsPerMetre(dpi: number): number {
  return Math.round(dpi / METRES_IN_INCH);
}

export function resolutionChunk(zlib: Zlib, dpi: number | undefined): Uint8Array[] {
  if (dpi === undefined) return [];
  const count = uint32(pixelsPerMetre(dpi));
  return chunk(zlib, "pHYs", [count, count, Uint8Array.of(UNIT_METRE)]);
}

/** The simplest number that gives the same chunk again. Pixels that are not square have no one number. */
export function dpiOf(body: Uint8Array | undefined): number | undefined {
  if (body?.length !== 9 || body[8] !== UNIT_METRE) return undefined;
  const count = viewOf(body).getUint32(0);
  if (count === 0 || count > PNG_MAXIMUM || count !== viewOf(body).getUint32(4)) return undefined;
  return [0, 1, 2].map((digits) => Number((count * METRES_IN_INCH).toFixed(digits)))
    .find((dpi) => pixelsPerMetre(dpi) === count);
}
