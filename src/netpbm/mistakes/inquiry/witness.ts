import { MAX_MAXVAL, type Samples } from "../../../image/image.ts";
import { Utf8Watch } from "./escapes.ts";

/** After this many samples above 1, a picture is not taken for one of fractions on account of its start. */
const ENOUGH_BRIGHT = 64;

/**
 * Remembers what matters about the part of a raster that was in order, since that is gone by the time of a fault.
 * Each question is settled by the first few samples of an ordinary picture, and then costs nothing.
 */
export class Witness {
  readonly #utf8 = new Utf8Watch();
  /** In a dark picture the question of UTF-8 stays open, so it is put off: mostly it is never asked. */
  readonly #unwatched: Uint8Array[] = [];
  /** Every two-byte sample would fit maxval with its bytes swapped too. */
  swappable = true;
  #samples = 0;
  #bright = 0;

  /** How many plain samples were 0 or 1, or none if many were not. */
  get withinOne(): number {
    return this.#bright < ENOUGH_BRIGHT ? this.#samples - this.#bright : 0;
  }

  get utf8(): Utf8Watch {
    this.catchUp();
    return this.#utf8;
  }

  /** Must come before any rows that it has been shown are overwritten. */
  catchUp(): void {
    for (const rows of this.#unwatched.splice(0)) this.#utf8.see(rows);
  }

  seeBytes(rows: Uint8Array, maxval: number): void {
    if (this.#utf8.possible) this.#unwatched.push(rows);
    if (maxval <= 255 || maxval === MAX_MAXVAL) return;
    for (let i = 0; i < rows.length && this.swappable; i += 2) {
      this.swappable = (rows[i] | (rows[i + 1] << 8)) <= maxval;
    }
  }

  seeSamples(samples: Samples, maxval: number): void {
    this.#samples += samples.length;
    if (maxval === 1) return;
    for (let i = 0; i < samples.length && this.#bright < ENOUGH_BRIGHT; i++) if (samples[i] > 1) this.#bright++;
  }
}
