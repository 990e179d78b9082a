import { uint32, viewOf } from "../../bytes/bytes.ts";
import { type Header, type Resolution, resolutionFrom } from "../../image/image.ts";
import type { Compressor } from "../zlib/zlib.ts";
import { chunk, PNG_MAXIMUM } from "./chunk.ts";

/** The pHYs chunk, which counts pixels per metre. */

const METRES_IN_INCH = 0.0254;
const UNIT_METRE = 1;

function pixelsPerMetre(dpi: number): number {
  return Math.round(dpi / METRES_IN_INCH);
}

/** Across and down, or nothing. */
function countsOf({ dpi, dpiXY }: Header): number[] {
  return (dpi === undefined ? dpiXY ?? [] : [dpi, dpi]).map(pixelsPerMetre);
}

function isCount(count: number): boolean {
  return count >= 1 && count <= PNG_MAXIMUM;
}

export function canStoreResolution(header: Header): boolean {
  return countsOf(header).every(isCount);
}

export function resolutionChunk(zlib: Compressor, header: Header): Uint8Array[] {
  const counts = countsOf(header).map(uint32);
  return counts.length === 2 ? chunk(zlib, "pHYs", [...counts, Uint8Array.of(UNIT_METRE)]) : [];
}

/** The simplest numbers that give the same chunk again. */
export function resolutionOf(body: Uint8Array | undefined): Resolution {
  if (body?.length !== 9 || body[8] !== UNIT_METRE) return {};
  const [x, y] = [0, 4].map((at) => viewOf(body).getUint32(at)).map((count) =>
    [0, 1, 2].map((digits) => Number((count * METRES_IN_INCH).toFixed(digits)))
      .find((dpi) => isCount(count) && pixelsPerMetre(dpi) === count)
  );
  return x && y ? resolutionFrom(x, y) : {};
}
