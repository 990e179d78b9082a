import type { Layout } from "./layout.ts";
import { PlainReader } from "./plain_reader.ts";
import type { RasterSource } from "./raster.ts";
import { RawReader } from "./raw_reader.ts";

export function readerFor(layout: Layout, source: RasterSource): PlainReader | RawReader {
  return layout.plain ? new PlainReader(layout, source) : new RawReader(layout, source);
}
