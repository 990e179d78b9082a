import { concat, latin1, NO_BYTES, viewOf } from "../../../bytes/bytes.ts";
import { type DecodedHeader, sampleBytes } from "../../../image/image.ts";
import { isPbm } from "../../formats.ts";
import type { Shape } from "../../grammar/fields.ts";
import { OPENING_LENGTH, opensImage } from "../../grammar/magic.ts";
import { type Reading, storedBytes, storedSamples } from "../../reading.ts";
import { type Census, EVIDENCE_SAMPLES, takeCensus } from "./census.ts";
import { restore } from "./escapes.ts";
import { rewrite } from "./mended.ts";
import type { Scene } from "./scene.ts";

/** An image with a fault, as it looks under one reading. This is what a `PictureMistake` is shown. */
export class Suspect {
  readonly scene: Scene;
  readonly reading: Reading;
  /** Shared among the readings of a scene, because most differ in ways that leave these as they are. */
  readonly #views: { censuses: Map<unknown, Census>; unescaped: Map<unknown, Unescaped> };

  constructor(scene: Scene, reading: Reading = scene.reading, earlier?: Suspect) {
    this.scene = scene;
    this.reading = reading;
    this.#views = earlier ? earlier.#views : { censuses: new Map(), unescaped: new Map() };
  }

  with(reading: Reading): Suspect {
    return new Suspect(this.scene, reading, this);
  }

  get header(): DecodedHeader {
    return this.reading.header;
  }

  /** The words of a plain raster from the fault on. A raw one has none. */
  get words(): Census {
    const { plain, rewrites } = this.reading;
    const key = plain && (rewrites ?? true);
    const { text = NO_BYTES, reading } = this.scene;
    return remembered(
      this.#views.censuses,
      key,
      () => takeCensus(plain ? rewrite(text, this.reading) : NO_BYTES, reading.header),
    );
  }

  /** How many samples a plain raster has in all. */
  get sampleCount(): number {
    return this.#samplesSkipped + this.words.samples;
  }

  /** The bytes of a raw raster from the fault on, with escapes undone. */
  get bytes(): Uint8Array {
    return this.#unescaped.bytes;
  }

  /** Some samples from the fault on, and the index of the first. */
  get samples(): { first: number; values: readonly number[] } {
    if (this.reading.plain) return { first: this.#samplesSkipped, values: this.words.values };
    const size = sampleBytes(this.header.maxval);
    const { bytes, first } = this.#wholeSamples(4 / 3);
    const length = Math.min(Math.floor(bytes.length / size), EVIDENCE_SAMPLES);
    return {
      first,
      values: Array.from(
        { length },
        (_, i) => size === 1 ? bytes[i] : viewOf(bytes).getUint16(2 * i, this.reading.littleEndian),
      ),
    };
  }

  /** Of two-byte samples from the fault on. */
  shareAboveMaxval(order: "asRead" | "swapped"): number {
    const view = viewOf(this.#wholeSamples(1).bytes);
    const little = (order === "swapped") !== (this.reading.littleEndian === true);
    const [count, { maxval }] = [Math.floor(view.byteLength / 2), this.header];
    let above = 0;
    for (let i = 0; i < count; i++) if (view.getUint16(2 * i, little) > maxval) above++;
    return above && above / count;
  }

  /** Whether the raster ends exactly where the image does. */
  get fits(): boolean {
    if (this.reading.plain) return this.words.strays.length === 0 && this.sampleCount === storedSamples(this.reading);
    const { bytes, ended } = this.#unescaped;
    const end = storedBytes(this.reading) - this.#bytesSkipped;
    const { behind } = this.scene;
    if (end > bytes.length || end < -behind.length) return false;
    const after = concat([
      end < 0 ? behind.subarray(end) : NO_BYTES,
      bytes.subarray(Math.max(end, 0), Math.max(end, 0) + 5),
    ]);
    // Many programs end a file with a line end, whatever is in it.
    const lineEnd = /^(\r?\n)?/.exec(latin1(after))?.[0].length ?? 0;
    return after.length === lineEnd ? ended : after.length >= lineEnd + OPENING_LENGTH && opensImage(after, lineEnd);
  }

  fitsAs(change: Partial<Shape>): boolean {
    return this.with({ ...this.reading, header: { ...this.header, ...change } }).fits;
  }

  /** Whether a reader that clamps, rounds and pads would get to the end. */
  get readable(): boolean {
    return this.#samplesSkipped + this.words.beforeStray >= storedSamples(this.reading);
  }

  /** A mend may have moved the start of the raster over a word or two. */
  get #samplesSkipped(): number {
    const { lead, opening, samplesSkipped, reading } = this.scene;
    const moved = this.reading.start - reading.start;
    const words = (moved < 0 ? lead.slice(moved) : opening.slice(0, moved)).match(
      isPbm(this.header.magic) ? /\d/g : /\S+/g,
    );
    return samplesSkipped - Math.sign(moved) * (words?.length ?? 0);
  }

  get #bytesSkipped(): number {
    const { skipped, witness, reading, opening } = this.scene;
    const moved = this.reading.start - reading.start;
    const pairs = this.reading.escapes?.utf8 ? witness.utf8.pairs - Number(witness.utf8.inPair) : 0;
    const lineEnds = this.reading.escapes?.crlf && moved > 0 && opening.slice(0, moved).endsWith("\r\n") ? 1 : 0;
    return skipped - pairs - moved + lineEnds;
  }

  /** The bytes of the raster that are in view, if it is `stretch` times as long as the reading has it. */
  #wholeSamples(stretch: number): { bytes: Uint8Array; first: number } {
    const [size, skipped] = [sampleBytes(this.header.maxval), this.#bytesSkipped];
    const first = Math.max(Math.ceil(skipped / size), 0);
    const end = Math.round(stretch * storedBytes(this.reading)) - skipped;
    return { bytes: this.bytes.subarray(first * size - skipped, Math.max(end, 0)), first };
  }

  get #unescaped(): Unescaped {
    const { rest, ended, witness } = this.scene;
    const { escapes } = this.reading;
    if (!escapes) return { bytes: rest, ended };
    return remembered(this.#views.unescaped, `${escapes.crlf} ${escapes.utf8}`, () => {
      const source = rest.subarray(Number(escapes.utf8 === true && witness.utf8.inPair));
      const target = new Uint8Array(source.length);
      const { read, restored } = restore(source, escapes, Infinity, { target });
      return { bytes: target.subarray(0, restored), ended: ended && read === source.length };
    });
  }
}

interface Unescaped {
  readonly bytes: Uint8Array;
  /** The input ends with these bytes. */
  readonly ended: boolean;
}

function remembered<A>(known: Map<unknown, A>, key: unknown, make: () => A): A {
  const value = known.get(key) ?? make();
  known.set(key, value);
  return value;
}
