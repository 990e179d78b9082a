import type { Reading } from "../../repair/reading.ts";
import { PlainReader } from "./plain_reader.ts";
import type { RasterSource } from "./raster.ts";
import { RawReader } from "./raw_reader.ts";

export function readerFor(reading: Reading, source: RasterSource): PlainReader | RawReader {
  return reading.plain ? new PlainReader(reading, source) : new RawReader(reading, source);
}
