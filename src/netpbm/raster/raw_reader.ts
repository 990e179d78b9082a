import * as Effect from "effect/Effect";
import { batchRows, Scratch } from "../../bytes/scratch.ts";
import { SampleOutOfRange } from "../../errors/errors.ts";
import type { Explanation } from "../../errors/place.ts";
import { pixelOf } from "../../image/channels.ts";
import {
  type DecodedHeader,
  indexAboveMaxval,
  rowBytes,
  rowSamples,
  sampleBytes,
  type Samples,
} from "../../image/image.ts";
import { binaryPlace } from "../../parser/places.ts";
import type { Context } from "../context.ts";
import { rawRowBytes } from "../formats.ts";
import { because, decimalTextCause, EVIDENCE_LENGTH, looksLikeDecimalText, UTF8_CAUSE } from "../mistakes/causes.ts";
import { looksLikeUtf8, restore, Utf8Watch } from "../mistakes/inquiry/escapes.ts";
import { REPAIR_HINT } from "../mistakes/inquiry/findings.ts";
import { isEscaped, rawSize, type Reading } from "../reading.ts";
import { cutShort, outOfRange, type Raster, type RasterError } from "./raster.ts";
import { unpackBits, unpackWords } from "./raw_kernels.ts";

const ONE_BYTE_HELP = "a maxval above 255 means two bytes a sample, the most significant first";

/** The raster of P4, P5, P6 or P7. One-byte samples are handed on as a view of the input. */
export class RawRaster implements Raster {
  /** Evidence for explaining data after the raster. */
  readonly clues: { readonly utf8: Utf8Watch; firstByte?: number } = { utf8: new Utf8Watch() };

  readonly #context: Context;
  readonly #reading: Reading;
  readonly #header: DecodedHeader;
  readonly #stride: number;
  #restored: Scratch | undefined;
  #y = 0;

  constructor(context: Context, reading: Reading) {
    this.#context = context;
    this.#reading = reading;
    this.#header = reading.header;
    this.#stride = rawRowBytes(reading.header, reading.header.magic);
    context.input.locator.leaveText();
  }

  read(): Effect.Effect<Samples, RasterError> {
    return Effect.gen(() => this.#read());
  }

  *#read(): Effect.fn.Return<Samples, RasterError> {
    const { input, findings } = this.#context;
    yield* input.fill(this.#stride);
    let bytes = this.#arrivedRows();
    let samples = this.#unpack(bytes);
    if (bytes.length < this.#stride) yield* this.#cutShort(bytes.length, samples.length);

    const bad = this.#header.magic === "P4" ? -1 : indexAboveMaxval(samples, this.#header.maxval);
    const goodRows = Math.floor(bad / rowSamples(this.#header));
    if (goodRows > 0 && !findings.survives("ClampedSamples")) {
      // Handing these on first makes the rows before an error the same however the input was split.
      bytes = bytes.subarray(0, goodRows * this.#stride);
      samples = samples.subarray(0, goodRows * rowSamples(this.#header));
    }

    this.clues.firstByte ??= bytes[0];
    this.clues.utf8.see(bytes);
    const end = this.#offsetOf(bytes.length);
    const rows = Math.floor(bytes.length / this.#stride);
    if (bad >= 0 && bad < samples.length) samples = yield* this.#clamp(samples, bad);
    input.offset = end;
    this.#y += rows;
    return samples;
  }

  /** The bytes of the whole rows that have arrived, or of the part of a row at which the input ends. */
  #arrivedRows(): Uint8Array {
    const { input } = this.#context;
    const { height, magic, maxval } = this.#header;
    const viewable = magic !== "P4" && maxval <= 255 && !isEscaped(this.#reading);
    const most = this.#stride * Math.min(height - this.#y, viewable ? Infinity : batchRows(rowBytes(this.#header)));
    let bytes = input.between(input.offset, input.offset + most);
    if (isEscaped(this.#reading)) {
      // Weighing has left the whole raster in the window.
      const target = (this.#restored ??= new Scratch()).bytes(bytes.length);
      const { restored } = restore(input.bytes.subarray(input.index), this.#reading.escapes, most, { target });
      bytes = target.subarray(0, restored);
    }
    return bytes.length < this.#stride ? bytes : bytes.subarray(0, bytes.length - bytes.length % this.#stride);
  }

  /** The offset of the byte with this index in the batch. */
  #offsetOf(index: number): number {
    const { input } = this.#context;
    if (!isEscaped(this.#reading)) return input.offset + index;
    return input.offset + restore(input.bytes.subarray(input.index), this.#reading.escapes, index).read;
  }

  #unpack(bytes: Uint8Array): Samples {
    const { magic, maxval, width } = this.#header;
    if (magic !== "P4" && maxval <= 255) return bytes;
    const bits = bytes.length < this.#stride ? 8 * bytes.length : width * (bytes.length / this.#stride);
    const samples = this.#context.scratch.samples(maxval, magic === "P4" ? bits : Math.floor(bytes.length / 2));
    if (samples instanceof Uint16Array) unpackWords(bytes, samples);
    else unpackBits(bytes, width, samples);
    return samples;
  }

  *#clamp(batch: Samples, first: number): Effect.fn.Return<Samples, SampleOutOfRange> {
    const { findings, scratch } = this.#context;
    const { maxval } = this.#header;
    // The batch may be a view of the caller's bytes.
    const samples = scratch.samples(maxval, batch.length);
    samples.set(batch);
    for (let i = first; i >= 0; i = indexAboveMaxval(samples, maxval, i + 1)) {
      if (!findings.count("ClampedSamples")) {
        yield* findings.report("ClampedSamples", yield* this.#outOfRange(samples[i], i));
      }
      samples[i] = maxval;
    }
    return samples;
  }

  *#outOfRange(value: number, indexInBatch: number): Effect.fn.Return<SampleOutOfRange> {
    const { input } = this.#context;
    const header = this.#header;
    const size = sampleBytes(header.maxval);
    const index = this.#y * rowSamples(header) + indexInBatch;
    const at = this.#offsetOf(indexInBatch * size);
    const end = at + Math.min(EVIDENCE_LENGTH, rawSize(this.#reading) - index * size);
    yield* input.fill(end - input.offset);

    const cause = this.#likelyCause(at, end) ?? (size === 1 ? undefined : {
      message: "the samples may be one byte each, which needs maxval 255, or have their bytes swapped",
      help: ONE_BYTE_HELP + REPAIR_HINT,
    });
    return new SampleOutOfRange({
      ...binaryPlace(input, at, size),
      ...because(outOfRange(header, index, String(value), false), cause),
      pixel: pixelOf(header, index),
      value,
      maxval: header.maxval,
      repairable: true,
    });
  }

  #cutShort(bytesInRow: number, samplesInRow: number): Effect.Effect<void, RasterError> {
    const [expected, actual] = [rawSize(this.#reading), this.#y * this.#stride + bytesInRow];
    const at = this.#offsetOf(bytesInRow);
    const [last] = this.#context.input.between(at - 1, at);
    const half = this.#header.maxval > 255 &&
      (2 * actual === expected || (2 * (actual - 1) === expected && last === 0x0a));
    const oneByteCause = {
      message: "that is half, so the samples are probably one byte each and maxval should be 255",
      help: `write maxval 255: ${ONE_BYTE_HELP}`,
    };
    return cutShort(this.#context, this.#header, {
      place: binaryPlace(this.#context.input, at, 0),
      samples: this.#y * rowSamples(this.#header) + samplesInRow,
      counts: { expected, actual, unit: "bytes" },
      cause: half ? oneByteCause : this.#likelyCause(at, at),
    });
  }

  #likelyCause(at: number, end: number): Explanation | undefined {
    const evidence = this.#context.input.between(Math.max(at - EVIDENCE_LENGTH, this.#reading.start), end);
    if (looksLikeDecimalText(evidence, this.#header)) return decimalTextCause(this.#header);
    return !this.#reading.escapes.utf8 && looksLikeUtf8(evidence) ? UTF8_CAUSE : undefined;
  }
}
