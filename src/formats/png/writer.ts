/** PNG as an output format. It streams: memory is one block of rows, whatever the height. */

import * as Result from "effect/Result";
import { concat, uint32 } from "../../bytes/bytes.ts";
import { Scratch } from "../../bytes/scratch.ts";
import { describeValue } from "../../bytes/text.ts";
import { refuse } from "../../errors/errors.ts";
import { type Layout, requireLayout } from "../../image/channels.ts";
import type { FileWriter, ImageWriter } from "../../image/encoder.ts";
import { type Header, rowSamples, type Samples } from "../../image/image.ts";
import { packBits, packWords, type SampleMap, scaleMap } from "../../image/samples.ts";
import type { Compressor, Deflater } from "../zlib/zlib.ts";
import { chunk, PNG_MAXIMUM, SIGNATURE } from "./chunk.ts";
import { commentChunk } from "./comments.ts";
import { FilteredRows } from "./filter.ts";
import { canStoreResolution, resolutionChunk } from "./resolution.ts";

/** A block ends at the first row that takes it past this size, so the bytes do not depend on how rows were batched. */
const BLOCK_BYTES = 1024 * 1024;

export function pngWriter(zlib: Compressor): FileWriter {
  const begin: FileWriter["begin"] = (header, index) => {
    if (index > 0) return refuse("a PNG file holds only one image", "write each image to its own file");
    if (Math.max(header.width, header.height) > PNG_MAXIMUM) {
      return refuse(`a PNG is at most ${PNG_MAXIMUM} pixels wide and high`, "keep it as Netpbm");
    }
    if (!canStoreResolution(header)) {
      return refuse(
        `dpi is ${describeValue(header.dpi ?? header.dpiXY)}, which a PNG cannot store`,
        "give a positive number, such as 300",
      );
    }
    return Result.map(requireLayout(header), (layout) => new PngImageWriter(header, layout, zlib));
  };
  return { begin };
}

class PngImageWriter implements ImageWriter {
  readonly head: Uint8Array;
  readonly #header: Header;
  readonly #depth: 1 | 8 | 16;
  readonly #scale: SampleMap | undefined;
  readonly #scaled = new Scratch();
  readonly #zlib: Compressor;
  readonly #deflater: Deflater;
  #block: FilteredRows | undefined;

  constructor(header: Header, { colors, alpha }: Layout, zlib: Compressor) {
    const { width, height, channels, maxval, comments = [] } = header;
    this.#header = header;
    this.#zlib = zlib;
    this.#deflater = zlib.deflater();
    this.#depth = maxval > 255 ? 16 : maxval === 1 && channels === 1 ? 1 : 8;
    const full = 2 ** this.#depth - 1;
    this.#scale = maxval === full ? undefined : scaleMap(maxval, full);
    const colorType = (colors === 3 ? 2 : 0) + (alpha ? 4 : 0);
    const bits = Math.log2(maxval + 1);
    this.head = concat([
      SIGNATURE,
      ...chunk(zlib, "IHDR", [uint32(width), uint32(height), Uint8Array.of(this.#depth, colorType, 0, 0, 0)]),
      // With this, `pngtopam` undoes the scaling.
      ...(this.#scale && Number.isInteger(bits) ? chunk(zlib, "sBIT", [new Uint8Array(channels).fill(bits)]) : []),
      ...resolutionChunk(zlib, header),
      ...commentChunk(zlib, comments),
    ]);
  }

  *rows(data: Samples, last: boolean): Generator<Uint8Array> {
    const length = rowSamples(this.#header);
    const block = this.#block ??= this.#newBlock();
    for (let at = 0; at < data.length; at += length) {
      this.#pack(data.subarray(at, at + length), block.nextRow);
      // The filters work on bytes, which in a bitmap are not quantities, so the PNG specification advises none.
      block.add(this.#depth > 1);
      const final = last && at + length === data.length;
      if (block.full || final) yield* chunk(this.#zlib, "IDAT", this.#deflater.add(block.take(), final));
    }
    if (last) yield* chunk(this.#zlib, "IEND", []);
  }

  #newBlock(): FilteredRows {
    const { channels, height } = this.#header;
    const length = Math.ceil(rowSamples(this.#header) * this.#depth / 8);
    const step = Math.ceil(channels * this.#depth / 8);
    return new FilteredRows(length, step, Math.min(Math.ceil(BLOCK_BYTES / (1 + length)), height));
  }

  #pack(samples: Samples, target: Uint8Array): void {
    if (this.#depth === 1) return packBits(samples, samples.length, 0, target);
    let full = samples;
    if (this.#scale) this.#scale(samples, full = this.#scaled.samples(this.#header.maxval, samples.length));
    if (this.#depth === 16) packWords(full, target);
    else target.set(full);
  }
}
