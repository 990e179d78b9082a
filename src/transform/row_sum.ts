/** The weighted sum of some rows. */

import { viewOf } from "../bytes/bytes.ts";

export type Row = Float64Array;

/** So many bytes add up to a number that fits in 16 bits. */
const MOST_IN_A_RUN = 257;

export class RowSum {
  readonly #sums: Row;
  #total = 0;
  /** A run is rows of bytes that have the same weight. Each number here holds two of their sums, in 16 bits each. */
  #run: Int32Array | undefined;
  #runLength = 0;
  #weight = NaN;

  constructor(length: number) {
    this.#sums = new Float64Array(length);
  }

  clear(): void {
    this.#sums.fill(0);
    this.#total = 0;
  }

  add(row: Row, weight: number): void {
    addWeighted(this.#sums, row, weight);
    this.#total += weight;
  }

  /** It is fast only if the next few rows have the same weight. The result is exact if that is a whole number. */
  addToRun(row: Uint8Array, weight: number): void {
    if (weight !== this.#weight || this.#runLength === MOST_IN_A_RUN) this.#endRun();
    this.#weight = weight;
    this.#runLength++;
    this.#total += weight;
    addBytes(this.#run ??= new Int32Array(2 * (row.length >> 2)), viewOf(row));
    for (let i = row.length & ~3; i < row.length; i++) this.#sums[i] += row[i] * weight;
  }

  /** The weighted mean. It is valid until the sum is cleared. */
  mean(): Row {
    this.#endRun();
    return divide(this.#sums, this.#total);
  }

  #endRun(): void {
    if (this.#run && this.#runLength > 0) moveRun(this.#run, this.#weight, this.#sums);
    this.#runLength = 0;
  }
}

/** Adds four bytes with two additions: the first and the third, and then the second and the fourth. */
function addBytes(run: Int32Array, row: DataView): void {
  for (let i = 0; i < run.length; i = (i + 2) | 0) {
    const four = row.getInt32(i << 1, true);
    run[i] = (run[i] + (four & 0x00ff00ff)) | 0;
    run[i + 1] = (run[i + 1] + ((four >> 8) & 0x00ff00ff)) | 0;
  }
}

function moveRun(run: Int32Array, weight: number, sums: Row): void {
  for (let i = 0, at = 0; i < run.length; i += 2, at += 4) {
    sums[at] += (run[i] & 0xffff) * weight;
    sums[at + 1] += (run[i + 1] & 0xffff) * weight;
    sums[at + 2] += (run[i] >>> 16) * weight;
    sums[at + 3] += (run[i + 1] >>> 16) * weight;
  }
  run.fill(0);
}

function addWeighted(sums: Row, row: Row, weight: number): void {
  for (let i = 0; i < sums.length; i++) sums[i] += row[i] * weight;
}

function divide(row: Row, total: number): Row {
  const factor = 1 / total;
  for (let i = 0; i < row.length; i++) row[i] *= factor;
  return row;
}
