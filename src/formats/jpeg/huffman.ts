/** Huffman codes, as far as they are needed to find where the data of a block ends. */

import { viewOf } from "../../bytes/bytes.ts";

/** Codes up to this length, which are nearly all of them, take one look-up. */
const QUICK_BITS = 10;

/** What `Bits.symbol` gives for a code that is not in the table. */
export const NO_SYMBOL = -1;

/** One step passes all the AC codes that lie in this many bits. That saves up to a third of the time for a photo. */
const STEP_BITS = 12;

export class HuffmanTable {
  /** The result of `search` for each start of `QUICK_BITS`, or 0 for a longer code. */
  readonly quick: Uint16Array = new Uint16Array(1 << QUICK_BITS);
  readonly #definition: Uint8Array;

  /** `definition` has the number of codes of each length from 1 to 16, and then their symbols. */
  constructor(definition: Uint8Array) {
    this.#definition = definition;
    for (let start = 0; start < this.quick.length; start++) {
      const entry = this.search(start << (16 - QUICK_BITS));
      if (entry >> 8 <= QUICK_BITS) this.quick[start] = entry;
    }
  }

  /** For the code that these 16 bits start with: its length times 256, plus its symbol. It is 0 if there is none. */
  search(bits: number): number {
    let firstCode = 0;
    let firstSymbol = 16;
    for (let length = 1; length <= 16; length++) {
      const count = this.#definition[length - 1];
      const rank = (bits >> (16 - length)) - firstCode;
      if (rank < count) return length << 8 | this.#definition[firstSymbol + rank];
      firstCode = (firstCode + count) << 1;
      firstSymbol += count;
    }
    return 0;
  }

  /**
   * For each start of `STEP_BITS`: the coefficients that its codes pass times 256, plus the bits that they take. A step
   * stops before any code that has no value, such as the end of a block, so it may be 0.
   */
  steps(): Uint16Array {
    const steps = new Uint16Array(1 << STEP_BITS);
    for (let start = 0; start < steps.length; start++) {
      let used = 0;
      let coefficients = 0;
      while (used < STEP_BITS) {
        const entry = this.quick[((start << used) & (steps.length - 1)) >> (STEP_BITS - QUICK_BITS)];
        if ((entry & 15) === 0 || used + (entry >> 8) > STEP_BITS) break;
        used += (entry >> 8) + (entry & 15);
        coefficients += ((entry >> 4) & 15) + 1;
      }
      steps[start] = coefficients << 8 | used;
    }
    return steps;
  }
}

/** The tables in the body of a segment. The key of a table is its number, plus 16 if it is for AC coefficients. */
export function* definitionsIn(body: Uint8Array): Generator<[key: number, definition: Uint8Array]> {
  for (let at = 0; at + 17 <= body.length;) {
    const end = at + 17 + body.subarray(at + 1, at + 17).reduce((sum, count) => sum + count);
    yield [body[at], body.subarray(at + 1, end)];
    at = end;
  }
}

/** A cursor on pixel data. It does not check for the end, so its buffer must be longer than the data. */
export class Bits {
  /** The index of the current byte, and how many of its bits have been read. */
  byte = 0;
  bit = 0;
  readonly #view: DataView;

  constructor(buffer: Uint8Array) {
    this.#view = viewOf(buffer);
  }

  skip(count: number): void {
    const bits = this.bit + count;
    this.byte += bits >> 3;
    this.bit = bits & 7;
  }

  /** A number of at most 16 bits. */
  read(count: number): number {
    const value = this.#next16() >> (16 - count);
    this.skip(count);
    return value;
  }

  /** Reads a code and gives its symbol. It skips the value after the code, whose bits the low half of the symbol counts. */
  symbol(table: HuffmanTable): number {
    const bits = this.#next16();
    const entry = table.quick[bits >> (16 - QUICK_BITS)] || table.search(bits);
    this.skip(entry === 0 ? 16 : (entry >> 8) + (entry & 15));
    return entry === 0 ? NO_SYMBOL : entry & 0xff;
  }

  /** Takes steps from the coefficient `from` on, while they stay inside the block. Gives the number of the next coefficient. */
  skipSteps(steps: Uint16Array, from: number): number {
    const view = this.#view;
    let { byte, bit } = this;
    let k = from;
    while (true) {
      const step = steps[(view.getInt32(byte) << bit) >>> (32 - STEP_BITS)];
      if (step === 0 || k + (step >> 8) > 63) break;
      k += step >> 8;
      bit += step & 0xff;
      byte += bit >> 3;
      bit &= 7;
    }
    this.byte = byte;
    this.bit = bit;
    return k;
  }

  #next16(): number {
    return (this.#view.getInt32(this.byte) >> (16 - this.bit)) & 0xffff;
  }
}
