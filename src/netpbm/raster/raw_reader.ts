import * as Effect from "effect/Effect";
import { batchRows, type Scratch } from "../../bytes/scratch.ts";
import {
  type DecodedHeader,
  indexAboveMaxval,
  rowBytes,
  rowSamples,
  sampleBytes,
  type Samples,
} from "../../image/image.ts";
import { unpackWords } from "../../image/samples.ts";
import { rawRowBytes } from "../formats.ts";
import type { Reading } from "../reading.ts";
import type { Raster, RasterError, RawJudge } from "./raster.ts";
import { unpackBits } from "./raw_kernels.ts";

/** The raster of P4, P5, P6 or P7. One-byte samples are handed on as a view of the input. */
export class RawRaster implements Raster {
  readonly #judge: RawJudge;
  readonly #header: DecodedHeader;
  readonly #scratch: Scratch;
  readonly #littleEndian: boolean;
  readonly #stride: number;
  #y = 0;
  #faulty = false;

  constructor(judge: RawJudge, { header, littleEndian = false }: Reading, scratch: Scratch) {
    this.#littleEndian = littleEndian;
    this.#judge = judge;
    this.#header = header;
    this.#scratch = scratch;
    this.#stride = rawRowBytes(header, header.magic);
  }

  read(): Effect.Effect<Samples, RasterError> {
    return Effect.flatMapEager(this.#judge.input.fill(this.#stride), () => {
      const bytes = this.#arrivedRows();
      const samples = this.#unpack(bytes);
      const bad = this.#header.magic === "P4" ? -1 : indexAboveMaxval(samples, this.#header.maxval);
      if (bad < 0 && bytes.length >= this.#stride) return Effect.succeed(this.#pass(bytes, samples));

      // Handing good rows on first makes the rows before an error the same however the input was split.
      const row = rowSamples(this.#header);
      const good = this.#faulty ? 0 : Math.floor(bad / row);
      if (good > 0) {
        return Effect.succeed(this.#pass(bytes.subarray(0, good * this.#stride), samples.subarray(0, good * row)));
      }
      // The samples may be a view of the caller's bytes, or of a window that is about to move.
      const own = this.#scratch.samples(this.#header.maxval, samples.length);
      own.set(samples);
      return Effect.gen(() => this.#readFaulty(own, bytes.length, bad));
    });
  }

  #pass(bytes: Uint8Array, samples: Samples): Samples {
    this.#judge.sawBytes(bytes);
    this.#judge.input.index += bytes.length;
    this.#y += bytes.length / this.#stride;
    return samples;
  }

  *#readFaulty(samples: Samples, length: number, bad: number): Effect.fn.Return<Samples, RasterError> {
    const [judge, { maxval }] = [this.#judge, this.#header];
    const [first, start] = [this.#y * rowSamples(this.#header), judge.input.offset];
    this.#faulty = true;
    yield* judge.examine(first);
    if (length < this.#stride) yield* judge.cutShort(first + samples.length, start + length);
    for (let i = bad; i >= 0; i = indexAboveMaxval(samples, maxval, i + 1)) {
      const verdict = judge.aboveMaxval(samples[i], first + i, start + i * sampleBytes(maxval));
      if (verdict) yield* verdict;
      samples[i] = maxval;
    }
    judge.input.offset = start + length;
    this.#y += Math.floor(length / this.#stride);
    return samples;
  }

  /** The bytes of the whole rows that have arrived, or of the part of a row at which the input ends. */
  #arrivedRows(): Uint8Array {
    const { bytes, index, available } = this.#judge.input;
    const { height, magic, maxval } = this.#header;
    const viewable = magic !== "P4" && maxval <= 255 && !this.#faulty;
    const wanted = Math.min(height - this.#y, viewable ? Infinity : batchRows(rowBytes(this.#header)));
    const rows = Math.min(wanted, Math.floor(available / this.#stride));
    return bytes.subarray(index, index + (rows * this.#stride || available));
  }

  #unpack(bytes: Uint8Array): Samples {
    const { magic, maxval, width } = this.#header;
    if (magic !== "P4" && maxval <= 255) return bytes;
    const bits = bytes.length < this.#stride ? 8 * bytes.length : width * (bytes.length / this.#stride);
    const samples = this.#scratch.samples(maxval, magic === "P4" ? bits : Math.floor(bytes.length / 2));
    if (samples instanceof Uint16Array) unpackWords(bytes, samples, this.#littleEndian);
    else unpackBits(bytes, width, samples);
    return samples;
  }
}
