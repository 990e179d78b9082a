import { viewOf } from "../../bytes/bytes.ts";
import { MAX_MAXVAL, type Samples } from "../../image/image.ts";
import { isContinuation, isLatin1Lead } from "../escapes.ts";
import { copyOfStrip, type Strip, stripsOf } from "../measure/strips.ts";
import type { RowSummary } from "../mistakes/held_image.ts";

/** After this many samples above 1, a picture is not taken for one of fractions on account of its start. */
const ENOUGH_BRIGHT = 64;

/**
 * Remembers what matters about the part of a raster that was in order, since that is gone by the time of a fault.
 * Each question is settled by the first few samples of an ordinary picture, and then costs nothing.
 */
export class EarlierRows implements RowSummary {
  readonly #utf8 = new Utf8Watch();
  /** In a dark picture the question of UTF-8 stays open, so it is put off: mostly it is never asked. */
  readonly #unwatched: Uint8Array[] = [];
  readonly #strips: Strip[] = [];
  /** The strips from this index on are still views of the input. */
  #copied = 0;
  #seen = 0;
  swappable = true;
  #bright = 0;

  get withinOne(): number {
    return this.#bright < ENOUGH_BRIGHT ? this.#seen - this.#bright : 0;
  }

  get utf8(): RowSummary["utf8"] {
    this.catchUp();
    return this.#utf8;
  }

  get strips(): readonly Strip[] {
    return this.#strips;
  }

  /** Must come before any rows that it has been shown are overwritten. */
  catchUp(): void {
    for (const rows of this.#unwatched.splice(0)) this.#utf8.see(rows);
    for (const strips = this.#strips; this.#copied < strips.length; this.#copied++) {
      strips[this.#copied] = copyOfStrip(strips[this.#copied]);
    }
  }

  #keep(values: Samples): void {
    this.#strips.push(...stripsOf({ first: this.#seen, values }));
    this.#seen += values.length;
  }

  seeBytes(rows: Uint8Array, maxval: number): void {
    this.#keep(rows);
    if (this.#utf8.possible) this.#unwatched.push(rows);
    if (maxval <= 255 || maxval === MAX_MAXVAL) return;
    for (let i = 0; i < rows.length && this.swappable; i += 2) {
      this.swappable = (rows[i] | (rows[i + 1] << 8)) <= maxval;
    }
  }

  seeSamples(samples: Samples, maxval: number): void {
    this.#keep(samples);
    // The next rows will be read into the same buffer.
    this.catchUp();
    if (maxval === 1) return;
    for (let i = 0; i < samples.length && this.#bright < ENOUGH_BRIGHT; i++) if (samples[i] > 1) this.#bright++;
  }
}

/** Tells, as a raster streams by, whether it could be Latin-1 text in UTF-8. Real pixels say no within a few bytes. */
class Utf8Watch {
  pairs = 0;
  possible = true;
  inPair = false;

  see(bytes: Uint8Array): void {
    for (let i = 0, view; i < bytes.length && this.possible; i++) {
      if (!this.inPair && bytes[i] < 0x80 && i >= 16) i = skipAscii(view ??= viewOf(bytes), i);
      if (i === bytes.length) break;
      const byte = bytes[i];
      this.possible = this.inPair ? isContinuation(byte) : byte < 0x80 || isLatin1Lead(byte);
      this.inPair = isLatin1Lead(byte);
      if (this.inPair) this.pairs++;
    }
  }
}

/** Eight bytes a step, because a dark picture is ASCII from end to end. */
function skipAscii(view: DataView, from: number): number {
  const last = view.byteLength - 8;
  let i = from;
  while (i <= last && ((view.getInt32(i, true) | view.getInt32(i + 4, true)) & 0x80808080) === 0) i += 8;
  return i;
}
