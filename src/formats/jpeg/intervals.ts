/** The data of a scan, in the intervals into which restart markers divide it. */

import { MARKER } from "./markers.ts";

/** More than the codes of one unit can take. */
const SPARE_BYTES = 4096;

/** The hardware of a camera writes whole words, so up to this many bytes of any value may follow its codes. */
const WORD_BYTES = 8;

export class Intervals {
  /** It starts with the bytes of the current interval, and has room to read past them. */
  readonly buffer: Uint8Array;
  length = 0;
  readonly #data: Uint8Array;
  readonly #mayBeFromHardware: boolean;
  #at = 0;
  #count = 0;
  #marker: number | undefined;

  constructor(data: Uint8Array, mayBeFromHardware: boolean) {
    this.#mayBeFromHardware = mayBeFromHardware;
    this.#data = data;
    this.buffer = new Uint8Array(data.length + SPARE_BYTES);
  }

  /** No marker follows the current interval. */
  get isLast(): boolean {
    return this.#marker === undefined;
  }

  /** Whether the right restart marker follows. They count from 0 to 7, again and again. */
  get endsInOrder(): boolean {
    return this.#marker === MARKER.firstRestart + (this.#count - 1) % 8;
  }

  /** Moves to the next interval. The data has a 0 after each 0xff, which is removed. */
  next(): void {
    const data = this.#data;
    this.length = 0;
    this.#count++;
    this.#marker = undefined;
    while (this.#at < data.length && this.#marker === undefined) {
      const found = data.indexOf(0xff, this.#at);
      const end = found < 0 ? data.length : found;
      this.buffer.set(data.subarray(this.#at, end), this.length);
      this.length += end - this.#at;
      let after = end;
      while (data[after] === 0xff) after++;
      if (data[after] === 0) this.buffer[this.length++] = 0xff;
      else this.#marker = data[after];
      this.#at = after + 1;
    }
  }

  /**
   * Whether only padding follows this bit of this byte, where the codes have ended. Damage often makes them end early,
   * and what is left over is then the only sign of it.
   */
  isPaddingFrom(byte: number, bit: number): boolean {
    const end = bit > 0 ? byte + 1 : byte;
    const rest = this.buffer.subarray(end, this.length);
    if (rest.length <= WORD_BYTES) {
      if (rest.every((value) => value === 0)) return true;
      // The standard fills the last byte with ones.
      const unused = bit > 0 ? 0xff >> bit : 0;
      return this.#mayBeFromHardware && (this.buffer[byte] & unused) === unused;
    }
    const isFiller = (value: number): boolean => value === rest[0];
    // Zeros are valid codes. If the run began before the end of the codes, it has replaced a part of the picture.
    const lastCodes = this.buffer.subarray(Math.max(end - 4, 0), end);
    return rest.every(isFiller) && (end === 0 || !lastCodes.every(isFiller));
  }
}
