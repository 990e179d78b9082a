/**
 * The size of a batch of rows: small enough to stay in cache, large enough that Effect takes only a small part of the
 * time.
 */
export const BATCH_BYTES: number = 512 * 1024;

/** How many rows of this size make a batch. */
export function batchRows(bytesInRow: number): number {
  return Math.max(Math.floor(BATCH_BYTES / bytesInRow), 1);
}

/** Making even an empty one takes half a microsecond. */
const NO_BUFFER = /* @__PURE__ */ new ArrayBuffer(0);

/** A buffer that grows on demand and keeps its contents. Touching fresh memory costs more than most of our loops. */
export class Scratch {
  #buffer = NO_BUFFER;
  readonly #ceiling: number;

  /** `ceiling` is the final size, where that is known: growth stops there. */
  constructor(ceiling = Infinity) {
    this.#ceiling = ceiling;
  }

  bytes(length: number): Uint8Array<ArrayBuffer> {
    // The result may be handed to a caller, who may transfer it.
    if (length > this.#buffer.byteLength || this.#buffer === NO_BUFFER) {
      const grown = new Uint8Array(Math.max(length, Math.min(2 * this.#buffer.byteLength, this.#ceiling)));
      if (this.#buffer !== NO_BUFFER) grown.set(new Uint8Array(this.#buffer));
      this.#buffer = grown.buffer;
    }
    return new Uint8Array(this.#buffer, 0, length);
  }

  samples(maxval: number, count: number): Uint8Array | Uint16Array {
    return maxval > 255 ? new Uint16Array(this.bytes(2 * count).buffer, 0, count) : this.bytes(count);
  }

  values(kind: { maxval: number; floats?: true }, count: number): Uint8Array | Uint16Array | Float32Array {
    return kind.floats ? new Float32Array(this.bytes(4 * count).buffer, 0, count) : this.samples(kind.maxval, count);
  }
}
