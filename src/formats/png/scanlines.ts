import * as Effect from "effect/Effect";
import { viewOf } from "../../bytes/bytes.ts";
import { Scratch } from "../../bytes/scratch.ts";
import type { Input } from "../../parser/input.ts";
import type { Ihdr, Pass } from "./grammar.ts";
import { SPARE_BYTES, unfilterRow } from "./unfilter.ts";

const LAST_FILTER = 4;

/** Reads the inflated data of a PNG as rows of bytes, with their filters undone. */
export class Scanlines {
  readonly #input: Input;
  readonly #pass: Pass;
  readonly #step: number;
  readonly #scratch = new Scratch();
  /** How many rows have been read. */
  y = 0;
  #lastCount = 0;

  constructor(inflated: Input, pass: Pass, { samples, depth }: Ihdr) {
    this.#input = inflated;
    this.#pass = pass;
    this.#step = Math.ceil(samples * depth / 8);
  }

  /** At least one row and at most `most`, valid until the next call. Fails with what is wrong, in words. */
  read(most: number): Effect.Effect<Uint8Array, string> {
    const input = this.#input;
    const { stride, rows } = this.#pass;
    return Effect.flatMap(input.fill(1 + stride), (enough) => {
      if (!enough) return Effect.fail("its image data ends early");
      const arrived = Math.min(most, rows - this.y, Math.floor(input.available / (1 + stride)));
      // The rows before an unknown filter go out first, so that repair keeps them.
      let count = 0;
      while (count < arrived && input.peek(count * (1 + stride)) <= LAST_FILTER) count++;
      if (count === 0) return Effect.fail(`a row has the unknown filter ${input.peek()}`);
      // The row above the batch comes first. Above the first row of a pass are zeros.
      const bytes = this.#scratch.bytes((1 + Math.max(count, this.#lastCount)) * stride + SPARE_BYTES);
      bytes.copyWithin(0, this.#lastCount * stride, (this.#lastCount + 1) * stride);
      const batch = { bytes, view: viewOf(bytes) };
      for (let at = stride; at <= count * stride; at += stride) {
        const type = input.peek();
        bytes.set(input.read(1 + stride).subarray(1), at);
        unfilterRow(type, batch, at, stride, this.#step);
      }
      this.y += this.#lastCount = count;
      return Effect.succeed(bytes.subarray(stride, (1 + count) * stride));
    });
  }
}
