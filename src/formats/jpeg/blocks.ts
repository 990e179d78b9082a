/**
 * Moves over the Huffman codes of a block of 8 x 8 samples, as annexes F and G of ITU-T T.81 define them. A block has 64
 * coefficients: number 0 is its DC, and the others are its AC. Their values are not needed here.
 */

import type { ScanHeader } from "./grammar.ts";
import { type Bits, type HuffmanTable, NO_SYMBOL } from "./huffman.ts";

/** The high half of an AC symbol counts zero coefficients. The low half counts the bits of the value after them. */
const SIXTEEN_ZEROS = 0xf0;

/** Moves over the block with this index in its component. It gives false if the codes cannot be right. */
export type SkipBlock = (bits: Bits, block: number) => boolean;

export function skipDc(bits: Bits, table: HuffmanTable): boolean {
  const size = bits.symbol(table);
  return size !== NO_SYMBOL && size <= 15;
}

/** The AC of a block that is not progressive. `steps` are those of the table. */
export function skipAc(bits: Bits, table: HuffmanTable, steps: Uint16Array): boolean {
  for (let k = 1; k < 64; k++) {
    k = bits.skipSteps(steps, k);
    const symbol = bits.symbol(table);
    if (symbol === NO_SYMBOL) return false;
    const size = symbol & 15;
    if (size === 0 && symbol !== SIXTEEN_ZEROS) return true;
    k += symbol >> 4;
    if (k > 63) return size === 0;
  }
  return true;
}

/** One progressive scan of the AC of one component. */
export class ProgressiveAc {
  /** How many more blocks have no new coefficient in this scan. */
  emptyBlocks = 0;
  readonly #table: HuffmanTable;
  readonly #first: number;
  readonly #last: number;
  readonly #nonzero: Int32Array;

  /** `nonzero` has 64 bits for each block, and lasts through all scans. A bit is set when its coefficient is not 0. */
  constructor(table: HuffmanTable, { first, last }: ScanHeader, nonzero: Int32Array) {
    this.#table = table;
    this.#first = first;
    this.#last = last;
    this.#nonzero = nonzero;
  }

  /** For the first scan of these coefficients. */
  skipFirst(bits: Bits, block: number): boolean {
    for (let k = this.#first; k <= this.#last && this.emptyBlocks === 0; k++) {
      const symbol = this.#symbol(bits);
      if (symbol === NO_SYMBOL) return false;
      k += symbol >> 4;
      if ((symbol & 15) === 0) continue;
      if (k > this.#last) return false;
      this.#nonzero[2 * block + (k >> 5)] |= 1 << k;
    }
    if (this.emptyBlocks > 0) this.emptyBlocks--;
    return true;
  }

  /** For a later scan, which adds one bit to each coefficient. */
  skipRefinement(bits: Bits, block: number): boolean {
    let k = this.#first;
    for (; k <= this.#last && this.emptyBlocks === 0; k++) {
      const symbol = this.#symbol(bits);
      const size = symbol & 15;
      if (symbol === NO_SYMBOL || size > 1) return false;
      if (this.emptyBlocks > 0) break;
      k = this.#skipCorrections(bits, block, k, symbol >> 4);
      if (size === 0) continue;
      if (k > this.#last) return false;
      this.#nonzero[2 * block + (k >> 5)] |= 1 << k;
    }
    if (this.emptyBlocks === 0) return true;
    this.emptyBlocks--;
    this.#skipCorrections(bits, block, k, 64);
    return true;
  }

  /** Reads a symbol. If that starts a run of empty blocks, this block is the first of them. */
  #symbol(bits: Bits): number {
    const symbol = bits.symbol(this.#table);
    const power = symbol >> 4;
    if ((symbol & 15) === 0 && symbol !== SIXTEEN_ZEROS) this.emptyBlocks = (1 << power) + bits.read(power);
    return symbol;
  }

  /** Passes this many zero coefficients, and gives the number of the next one. Each other coefficient has one bit. */
  #skipCorrections(bits: Bits, block: number, from: number, zeros: number): number {
    const low = this.#nonzero[2 * block];
    const high = this.#nonzero[2 * block + 1];
    // The zeros after the last other coefficient need no counting, and they are most of a block.
    const last = Math.min(this.#last, high === 0 ? 31 - Math.clz32(low) : 63 - Math.clz32(high));
    let corrections = 0;
    let left = zeros;
    let k = from;
    for (; k <= last; k++) {
      if ((k < 32 ? low : high) & (1 << k)) corrections++;
      else if (left === 0) break;
      else left--;
    }
    bits.skip(corrections);
    return k + left;
  }
}
