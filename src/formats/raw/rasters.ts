import type { Source } from "../../bytes/source.ts";
import type { DecodeError } from "../../errors/errors.ts";
import type { DecodedHeader } from "../../image/image.ts";
import { listenTo } from "../../image/notes.ts";
import type { RowEvent } from "../../image/rows.ts";
import { readRaster } from "../../netpbm/decoder.ts";
import { spaces } from "../../netpbm/grammar/comments.ts";
import { type Decoding, eventsOf, type OpenFile, rasterOf } from "../../netpbm/open_file.ts";
import { layoutOf } from "../../netpbm/raster/layout.ts";
import type { RecoveryFor } from "../../repair/recovery.ts";
import type { ReadOptions } from "../code.ts";

/** Reads input that is nothing but Netpbm rasters, each as if it had this header. */
export function decodeRasters<E>(
  chunks: Source<Uint8Array, E>,
  header: DecodedHeader,
  options: ReadOptions,
  recoveryFor: RecoveryFor,
): Source<RowEvent, DecodeError | E> {
  return listenTo(eventsOf(chunks, options, (file) => readRasters(file, header, recoveryFor(file))));
}

function* readRasters(file: OpenFile, header: DecodedHeader, recovery: ReturnType<RecoveryFor>): Decoding {
  const { input, options } = file;
  do {
    const start = input.offset;
    const layout = { ...layoutOf(header, start, options.byteOrder === "little"), isBare: true };
    // Repair takes a first look at text. Binary pixels can only be too few.
    const raster = layout.plain && options.mode === "repair"
      ? yield* recovery.readHeader(start, layout)
      : rasterOf(file, layout, recovery.watch(layout));
    yield* readRaster(file, raster, start, recovery);
    if (layout.plain) yield* spaces(input);
  } while ((yield* input.fill(1)) && ++input.item !== options.images);
}
