/** Gathers batches of rows into whole images. */

import * as Effect from "effect/Effect";
import { Scratch } from "../bytes/scratch.ts";
import { expand, type Source } from "../bytes/source.ts";
import type { Warning } from "../errors/warnings.ts";
import { type DecodedImage, imageBytes, rowSamples, type Samples } from "./image.ts";
import { isLastBatch, type RowEvent, type RowsEvent } from "./rows.ts";

/**
 * Each image comes as soon as its last row has, with the warnings up to then, and owns its samples. `whole` is the
 * input where all of it is in memory: a raster that lies in it as it is needed is not copied.
 */
export function assemble<E>(events: Source<RowEvent, E>, whole?: Uint8Array): Source<DecodedImage, E> {
  let warnings: Warning[] = [];
  let imageIndex = 0;
  let buffer = new Scratch();

  function gather({ header, y, count, data }: RowsEvent): Samples {
    if (count === header.height && data.buffer === whole?.buffer) return data;
    if (y === 0) {
      // The header's claim alone earns no memory: the buffer grows with the rows, from the size of the input.
      buffer = new Scratch(imageBytes(header));
      buffer.bytes(Math.min(whole?.length ?? 0, imageBytes(header)));
    }
    const samples = buffer.samples(header.maxval, (y + count) * rowSamples(header));
    samples.set(data, y * rowSamples(header));
    return samples;
  }

  return expand(events, (event) =>
    Effect.sync(() => {
      if (event?._tag === "Warning" && event.warning.imageIndex === imageIndex) warnings.push(event.warning);
      if (event?._tag !== "Rows") return [];
      const data = gather(event);
      if (!isLastBatch(event)) return [];
      const image = { ...event.header, data, warnings };
      warnings = [];
      imageIndex++;
      return [image];
    }));
}
