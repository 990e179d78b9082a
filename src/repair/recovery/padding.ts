import * as Effect from "effect/Effect";
import { batchRows, type Scratch } from "../../bytes/scratch.ts";
import { type Header, rowBytes, rowSamples, type Samples } from "../../image/image.ts";
import type { RasterReader } from "../../netpbm/raster/raster.ts";

/** The last `rows` rows of a raster that was cut short: `partial`, then zeros. */
export function paddingReader(header: Header, rows: number, partial: Samples, scratch: Scratch): RasterReader {
  let left = rows;
  return {
    read: () =>
      Effect.sync(() => {
        const count = Math.min(left, batchRows(rowBytes(header)));
        const samples = scratch.samples(header.maxval, count * rowSamples(header));
        const kept = left === rows ? partial.length : 0;
        samples.set(partial.subarray(0, kept));
        left -= count;
        return samples.fill(0, kept);
      }),
  };
}
