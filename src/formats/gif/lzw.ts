/**
 * Unpacks the LZW codes of one frame, piece by piece. The libraries that we tried cannot say that the codes are damaged:
 * omggif prints to the console and goes on, and gives nothing of a file that is cut short.
 */

const MOST_CODES = 4096;

export class LzwDecoder {
  /** How many indices are there. It stops growing at a code that cannot exist. */
  filled = 0;
  /** Pieces have come after the codes had ended, or after a code that cannot exist. */
  hasSpareData = false;
  readonly #target: Uint8Array;
  readonly #indexBits: number;
  /** Each code stands for a run of indices that is already in the target. */
  readonly #starts = new Uint32Array(MOST_CODES + 1);
  readonly #lengths = new Uint16Array(MOST_CODES + 1);
  #state: { bits: number; count: number; next: number; size: number } | undefined;

  constructor(indexBits: number, target: Uint8Array) {
    this.#indexBits = indexBits;
    this.#target = target;
    if (indexBits >= 1 && indexBits <= 11) {
      this.#state = { bits: 0, count: 0, next: (1 << indexBits) + 1, size: indexBits + 1 };
    }
  }

  add(piece: Uint8Array): void {
    this.hasSpareData = !this.#state;
    if (!this.#state) return;
    const target = this.#target;
    const starts = this.#starts;
    const lengths = this.#lengths;
    const clear = 1 << this.#indexBits;
    // `next` is the newest code, which the next index completes. After a clear code there is none, so it is the end code.
    let { bits, count, next, size } = this.#state;
    this.#state = undefined;
    for (let i = 0; count >= size || i < piece.length;) {
      if (count < size) {
        bits |= piece[i++] << count;
        count += 8;
        continue;
      }
      const code = bits & ((1 << size) - 1);
      bits >>= size;
      count -= size;
      if (code === clear) {
        next = clear + 1;
        size = this.#indexBits + 1;
        continue;
      }
      const at = this.filled;
      if (code === clear + 1 || code > next || at === target.length) return;
      const length = Math.min(code < clear ? 1 : lengths[code], target.length - at);
      if (code < clear) target[at] = code;
      else for (let from = starts[code], n = 0; n < length; n++) target[at + n] = target[from + n];
      this.filled += length;
      if (next === MOST_CODES) continue;
      starts[++next] = at;
      lengths[next] = length + 1;
      if (next >= 1 << size && size < 12) size++;
    }
    this.#state = { bits, count, next, size };
  }
}
