/**
 * The Netpbm decoder, as ppm(5) and its siblings describe a file: a header, its raster, and then perhaps the next image.
 * Where the manual's reading stops, it calls the recovery that it was given.
 */

import * as Effect from "effect/Effect";
import type { Source } from "../bytes/source.ts";
import type { DecodeError } from "../errors/errors.ts";
import { type DecodedHeader, rowSamples } from "../image/image.ts";
import type { Parser } from "../parser/parser.ts";
import { afterPlainRaster, afterRawRaster, isAtImage, soundHeader } from "./grammar/boundaries.ts";
import { withMemo } from "./grammar/header_memo.ts";
import {
  checkLimits,
  type Decoding,
  eventsOf,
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
  const { images } = file.options;
  const header = images === 1 ? soundHeader(file.limits) : withMemo(soundHeader(file.limits));
  if (!(yield* isAtImage(file.input))) yield* recovery.open();
  const { input } = file;
  while (true) {
    const start = input.offset;
    const raster = yield* readHeader(file, header, recovery);
    yield* readRaster(file, raster, start, recovery);
    if (!(yield* hasNextImage(raster, recovery)) || ++input.item === images) return;
    if (input === file.stored) file.events.push({ _tag: "Note", kind: "nextImage", offset: input.offset });
  }
}

/** "A 'magic number' ... A single whitespace character". It leaves the cursor at the raster. */
function readHeader<W extends Watcher>(
  file: OpenFile,
  header: Parser<DecodedHeader | undefined>,
  recovery: Recovery<W>,
): Effect.Effect<Raster<W>, DecodeError> {
  const { input, options } = file;
  // The bytes are held, so that the recovery can read them again.
  return input.holding(() => {
    const start = input.offset;
    input.keeper = undefined;
    return Effect.flatMap(header(input), (sound) => {
      const layout = sound && layoutOf(sound, input.offset, options.byteOrder === "little");
      if (!layout || !recovery.trustsHeaders()) return recovery.readHeader(start, layout);
      return Effect.succeed(rasterOf(file, layout, recovery.watch(layout)));
    });
  });
}

/** "A raster of Height rows, in order from top to bottom." Its image began at the offset `start`. */
export function* readRaster<W extends Watcher>(
  file: OpenFile,
  raster: Raster<W>,
  start: number,
  recovery: Recovery<W>,
): Decoding {
  const { header, plain } = raster.layout;
  yield* checkLimits(file, raster.layout, start);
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

function* hasNextImage<W extends Watcher>(raster: Raster<W>, recovery: Recovery<W>): Decoding<boolean> {
  if (raster.endsInput) return false;
  const next = yield* (raster.layout.plain ? afterPlainRaster : afterRawRaster)(raster.file);
  return next === "other" ? yield* recovery.findImage(raster) : next === "image";
}
