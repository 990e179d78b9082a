import * as Effect from "effect/Effect";
import { batchRows } from "../../bytes/scratch.ts";
import { type DecodedHeader, indexAboveMaxval, rowBytes, rowSamples, type Samples } from "../../image/image.ts";
import { unpackWords } from "../../image/samples.ts";
import { rawRowBytes } from "../formats.ts";
import type { Layout } from "./layout.ts";
import type { RasterReader, RasterSource, Stop } from "./raster.ts";
import { unpackBits } from "./raw_kernels.ts";

/** The raster of P4, P5, P6 or P7. One-byte samples are handed on as a view of the input. */
export class RawReader implements RasterReader {
  readonly #source: RasterSource;
  readonly #header: DecodedHeader;
  readonly #littleEndian: boolean;
  readonly #stride: number;
  #y = 0;
  #hasStopped = false;

  constructor({ header, littleEndian = false }: Layout, source: RasterSource) {
    this.#littleEndian = littleEndian;
    this.#source = source;
    this.#header = header;
    this.#stride = rawRowBytes(header, header.magic);
  }

  read(): Effect.Effect<Samples | Stop> {
    return Effect.suspend(() => {
      const { input } = this.#source;
      if (input.available >= this.#stride) return Effect.succeed(this.#readArrived());
      return Effect.map(input.fill(this.#stride), () => this.#readArrived());
    });
  }

  #readArrived(): Samples | Stop {
    const bytes = this.#arrivedRows();
    const samples = this.#unpack(bytes);
    const firstTooLarge = this.#header.magic === "P4" ? -1 : indexAboveMaxval(samples, this.#header.maxval);
    const cutShort = bytes.length < this.#stride;
    if (firstTooLarge < 0 && !cutShort) return this.#accept(bytes, samples);

    // Handing good rows on first makes the rows before an error the same however the input was split.
    const row = rowSamples(this.#header);
    const good = this.#hasStopped ? 0 : Math.floor(firstTooLarge / row);
    if (good > 0) return this.#accept(bytes.subarray(0, good * this.#stride), samples.subarray(0, good * row));
    // The samples may be a view of the caller's bytes, or of a window that is about to move.
    const own = this.#source.scratch.samples(this.#header.maxval, samples.length);
    own.set(samples);
    this.#hasStopped = true;
    return { kind: "rawRows", index: this.#y * row, samples: own, length: bytes.length, firstTooLarge, cutShort };
  }

  /** Moves past the bytes of a stop. */
  skip(length: number): void {
    this.#source.input.advance(length);
    this.#y += Math.floor(length / this.#stride);
  }

  #accept(bytes: Uint8Array, samples: Samples): Samples {
    this.#source.watcher?.remember(bytes);
    this.skip(bytes.length);
    return samples;
  }

  /** The bytes of the whole rows that have arrived, or of the part of a row at which the input ends. */
  #arrivedRows(): Uint8Array {
    const { bytes, index, available } = this.#source.input;
    const { height, magic, maxval } = this.#header;
    const viewable = magic !== "P4" && maxval <= 255 && !this.#hasStopped;
    const wanted = Math.min(height - this.#y, viewable ? Infinity : batchRows(rowBytes(this.#header)));
    const rows = Math.min(wanted, Math.floor(available / this.#stride));
    return bytes.subarray(index, index + (rows * this.#stride || available));
  }

  #unpack(bytes: Uint8Array): Samples {
    const { magic, maxval, width } = this.#header;
    if (magic !== "P4" && maxval <= 255) return bytes;
    const bits = bytes.length < this.#stride ? 8 * bytes.length : width * (bytes.length / this.#stride);
    const samples = this.#source.scratch.samples(maxval, magic === "P4" ? bits : Math.floor(bytes.length / 2));
    if (samples instanceof Uint16Array) unpackWords(bytes, samples, this.#littleEndian);
    else unpackBits(bytes, width, samples);
    return samples;
  }
}
