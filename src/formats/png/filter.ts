/** PNG's row filters, which turn each byte into its difference from a prediction. */

import { viewOf } from "../../bytes/bytes.ts";

const NONE = 0;
export const SUB = 1;
export const UP = 2;
export const AVERAGE = 3;
export const PAETH = 4;

/** About the most bytes of a row that are tried to choose its filter. Trying all takes longer than deflate does. */
const TRIAL_BYTES = 256;

/** A buffer with a view of it. Making a view for each row would cost more than a narrow row does. */
export interface Bytes {
  readonly bytes: Uint8Array;
  readonly view: DataView;
}

/** A block of rows as PNG compresses them: for each the type of its filter, and then the differences. */
export class FilteredRows {
  /** Where the next row is to be put, and where the one above it is. */
  readonly #rows: [Row, Row];
  readonly #block: Bytes;
  readonly #step: number;
  #filled = 0;

  /** For `count` rows of `length` bytes. `step` is the size of a pixel. */
  constructor(length: number, step: number, count: number) {
    const bytes = new Uint8Array(count * (1 + length) + 2 * (step + length));
    const row = (at: number): Row => ({ at, bytes: bytes.subarray(at, at + length) });
    // The two rows lie behind the block, each after zeros that stand for the pixel left of its first.
    this.#rows = [row(bytes.length - length), row(bytes.length - 2 * length - step)];
    this.#block = { bytes, view: viewOf(bytes) };
    this.#step = step;
  }

  /** To be filled before each `add`. */
  get nextRow(): Uint8Array {
    return this.#rows[0].bytes;
  }

  get full(): boolean {
    return this.#block.bytes.length - this.#filled === 2 * (this.#step + this.nextRow.length);
  }

  add(filters: boolean): void {
    const [{ at, bytes: row }, { at: above }] = this.#rows;
    const { bytes } = this.#block;
    const step = this.#step;
    const type = bytes[this.#filled++] = filters ? chooseFilter(bytes, at, above, row.length, step) : NONE;
    const to = this.#filled;
    if (type === NONE) bytes.set(row, to);
    else if (type === PAETH) subtractPaeth(bytes, at, above, row.length, step, to);
    else {subtractMean(
        this.#block,
        at,
        type === UP ? above : at - step,
        type === SUB ? at - step : above,
        row.length,
        to,
      );}
    this.#filled += row.length;
    this.#rows.reverse();
  }

  /** Empties the block. Its bytes are valid until the next `add`. */
  take(): Uint8Array {
    const block = this.#block.bytes.subarray(0, this.#filled);
    this.#filled = 0;
    return block;
  }
}

interface Row {
  readonly at: number;
  readonly bytes: Uint8Array;
}

/** The filter with the smallest sum of absolute differences, as the PNG specification recommends, over a sample. */
function chooseFilter(bytes: Uint8Array, row: number, above: number, length: number, step: number): number {
  // One more than a multiple of the pixel size, so that the sample visits every channel.
  const stride = Math.ceil(length / TRIAL_BYTES / step) * step + 1;
  let none = 0, sub = 0, up = 0, average = 0, paeth = 0;
  for (let i = 0; i < length; i += stride) {
    const byte = bytes[row + i], left = bytes[row + i - step], over = bytes[above + i];
    none += magnitude(byte);
    sub += magnitude(byte - left);
    up += magnitude(byte - over);
    average += magnitude(byte - ((left + over) >> 1));
    paeth += magnitude(byte - predictPaeth(left, over, bytes[above + i - step]));
  }
  const least = Math.min(none, sub, up, average, paeth);
  if (least === up) return UP;
  if (least === sub) return SUB;
  if (least === average) return AVERAGE;
  return least === paeth ? PAETH : NONE;
}

function magnitude(difference: number): number {
  return Math.abs((difference << 24) >> 24);
}

/** Sub and Up are the mean of one neighbour with itself. Four bytes a step, with masks to stop carries between them. */
function subtractMean(
  { bytes, view }: Bytes,
  row: number,
  first: number,
  second: number,
  length: number,
  to: number,
): void {
  let i = 0;
  for (; i < length % 4; i++) bytes[to + i] = bytes[row + i] - ((bytes[first + i] + bytes[second + i]) >> 1);
  for (; i < length; i += 4) {
    const word = view.getInt32(row + i, true);
    const a = view.getInt32(first + i, true);
    const b = view.getInt32(second + i, true);
    const mean = ((a & b) + (((a ^ b) >> 1) & 0x7f7f7f7f)) | 0;
    view.setInt32(to + i, ((word | ~0x7f7f7f7f) - (mean & 0x7f7f7f7f)) ^ (~(word ^ mean) & ~0x7f7f7f7f), true);
  }
}

function subtractPaeth(bytes: Uint8Array, row: number, above: number, length: number, step: number, to: number): void {
  for (let i = 0; i < length; i++) {
    bytes[to + i] = bytes[row + i] - predictPaeth(bytes[row + i - step], bytes[above + i], bytes[above + i - step]);
  }
}

/** With masks for branches, which grain makes unpredictable. */
export function predictPaeth(left: number, up: number, corner: number): number {
  const fromLeft = Math.abs(up - corner);
  const fromUp = Math.abs(left - corner);
  const fromCorner = Math.abs(left + up - 2 * corner);
  const upOrCorner = up ^ ((up ^ corner) & ((fromCorner - fromUp) >> 31));
  return left ^ ((left ^ upOrCorner) & (((fromUp - fromLeft) | (fromCorner - fromLeft)) >> 31));
}
