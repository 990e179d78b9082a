/**
 * The Netpbm decoder, as ppm(5) and its siblings describe a file: a header, its raster, and then perhaps the next image.
 * Where the manual's reading stops, it calls the recovery that it was given.
 */

import type { Source } from "../bytes/source.ts";
import type { DecodeError } from "../errors/errors.ts";
import { rowSamples } from "../image/image.ts";
import { run } from "../parser/parser.ts";
import { afterPlainRaster, afterRawRaster, isAtImage, soundHeader } from "./grammar/boundaries.ts";
import { withMemo } from "./grammar/header_memo.ts";
import {
  type Decoding,
  eventsOf,
  excessIn,
  type NetpbmEvent,
  type NetpbmOptions,
  type OpenFile,
  type Raster,
  rasterOf,
} from "./open_file.ts";
import { layoutOf } from "./raster/layout.ts";
import { isStop, type Watcher } from "./raster/raster.ts";
import type { Recovery } from "./recovery.ts";

/** Bytes in, headers and batches of rows out. The samples of a batch are valid until the next pull. */
export function decodeNetpbm<W extends Watcher, E = never>(
  bytes: Uint8Array | Source<Uint8Array, E>,
  options: NetpbmOptions,
  recoveryFor: (file: OpenFile) => Recovery<W>,
): Source<NetpbmEvent, DecodeError | E> {
  return eventsOf(bytes, options, (file) => readImages(file, recoveryFor(file)));
}

/** "A PPM file consists of a sequence of one or more PPM images." */
function* readImages<W extends Watcher>(file: OpenFile, recovery: Recovery<W>): Decoding {
  const { images, byteOrder } = file.options;
  if (!(yield* run(isAtImage, file.input))) yield* recovery.open();
  const { input } = file;
  let header = soundHeader(file.limits);
  while (true) {
    // The header, from "A 'magic number'" to "A single whitespace character". The last raster needs no more bytes kept.
    const start = input.offset;
    input.keeper = undefined;
    const sound = yield* run(header, input);
    const layout = sound && layoutOf(sound, input.offset, byteOrder === "little");
    const raster = layout && recovery.trustsHeaders()
      ? rasterOf(file, layout, recovery.watch(layout))
      : yield* recovery.readHeader(start, layout);

    yield* readRaster(file, raster, start, recovery);

    // "There are no data, delimiters, or padding before, after, or between images."
    const next = raster.endsInput ? "end" : yield* run(raster.layout.plain ? afterPlainRaster : afterRawRaster, input);
    const hasNext = next === "other" ? yield* recovery.findImage(raster) : next === "image";
    if (!hasNext || ++input.item === images) return;
    if (input.item === 1) header = withMemo(header);
    if (input === file.stored) file.events.push({ _tag: "Note", kind: "nextImage", offset: input.offset });
  }
}

/** "A raster of Height rows, in order from top to bottom." Its image began at the offset `start`. */
export function* readRaster<W extends Watcher>(
  file: OpenFile,
  raster: Raster<W>,
  start: number,
  recovery: Recovery<W>,
): Decoding {
  const { header, plain } = raster.layout;
  const excess = excessIn(file, header, start);
  if (excess) yield* excess;
  if (!plain) file.input.locator.leaveText();
  yield { _tag: "Header", header };

  while (raster.y < header.height) {
    const read = yield* raster.reader.read();
    const data = isStop(read) ? yield* recovery.readRows(raster, read) : read;
    const { y } = raster;
    const count = data.length / rowSamples(header);
    raster.y += count;
    if (raster.y === header.height) yield* recovery.endRaster(raster);
    yield { _tag: "Rows", header, y, count, data };
  }
}
