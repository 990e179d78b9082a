import * as Effect from "effect/Effect";
import { isSpace, latin1 } from "../../../bytes/bytes.ts";
import type { Nonconforming } from "../../../errors/errors.ts";
import type { Explanation } from "../../../errors/place.ts";
import type { Input } from "../../../parser/input.ts";
import { textPlace } from "../../../parser/places.ts";
import type { Context } from "../../context.ts";
import { OPENING_LENGTH } from "../../grammar/magic.ts";
import type { Reading } from "../../reading.ts";
import { because, offering } from "../mistake.ts";
import { opensAsText } from "../transport.ts";
import { type Mended, mendedRaster } from "./mended.ts";
import { gatherScene, LEAD_LENGTH, OPENING_EVIDENCE } from "./scene.ts";
import { type Named, type Verdict, verdictOn } from "./verdict.ts";
import { Witness } from "./witness.ts";

/** What is known about the faults of one image, and the one place where its errors get their causes. */
export class Examination {
  readonly context: Context;
  readonly reading: Reading;
  readonly witness: Witness = new Witness();
  /** `undefined` before the first fault, and for an image that is too large to hold. */
  verdict: Verdict | undefined;
  examined = false;
  /** The offset of the first fault. */
  faultAt = 0;

  /** The mistakes that are known and have not been mended. */
  #outstanding: readonly Named[] = [];
  /** The examination is over. */
  #judged: boolean;
  #mended: Mended | undefined;
  #edge: { lead: string; opening: string } | undefined;

  /** The cursor is at the raster. `known` is what an earlier look at the same image found, and `reading` has mended. */
  constructor(context: Context, reading: Reading, known?: { verdict: Verdict | undefined }) {
    this.context = context;
    this.reading = reading;
    this.examined = this.#judged = known !== undefined;
    this.verdict = known?.verdict;
    if (this.verdict?.hopeless) this.#outstanding = this.verdict.mistakes;
    this.#mended = mendedRaster(context.input, reading, this.verdict?.textEnd ?? 0);
    context.input.keeper = this;
  }

  /** What the raster is read from. */
  get input(): Input {
    return this.#mended?.input ?? this.context.input;
  }

  /** The offset in the file for one in `input`. */
  origin(at: number): number {
    return this.#mended ? this.#mended.origin(at) : at;
  }

  /** The first bytes of the raster, one character each. */
  get opening(): string {
    return this.#readEdge().opening;
  }

  /** Whether the raster opened in a way that gives even harmless data after it a meaning. */
  get doubtful(): boolean {
    const { utf8 } = this.witness;
    const opening = this.opening.slice(0, this.context.input.offset - this.reading.start + OPENING_LENGTH);
    return !this.reading.plain &&
      (/^\r?\n/.test(opening) || (utf8.possible && utf8.pairs > 0) || opensAsText(opening, this.reading.header));
  }

  get causes(): readonly Explanation[] {
    return this.#outstanding;
  }

  /** Looks at the picture as a whole, once. `index` samples lie before the cursor. */
  examine(index: number): Effect.Effect<void> {
    if (this.examined) return Effect.void;
    this.examined = true;
    const { context, reading, witness } = this;
    this.faultAt = this.origin(this.input.offset);
    return Effect.map(gatherScene(context, { reading, witness, index, edge: () => this.#readEdge() }), (scene) => {
      this.verdict = scene && verdictOn(scene);
      this.#outstanding = this.verdict?.mistakes ?? [];
      this.#judged = true;
    });
  }

  /** Reads on with the mends that lose nothing, and says so. */
  mendHarmless(): Effect.Effect<void, Nonconforming> {
    const { verdict, context: { input, findings } } = this;
    const harmless = this.#outstanding.filter((named) => verdict?.lossless.mistakes.includes(named));
    if (!verdict || harmless.length === 0) return Effect.void;
    this.#outstanding = this.#outstanding.filter((named) => !harmless.includes(named));
    this.#mended = mendedRaster(input, verdict.lossless.reading, verdict.textEnd);
    return Effect.flatMap(
      textPlace(input),
      (place) => Effect.forEach(harmless, (named) => findings.mended(named.mistake, named, place), { discard: true }),
    );
  }

  /** Adds the causes to what was found, and offers repair if that is true. `mendable` is about the fault by itself. */
  explain(finding: Explanation, mendable: boolean, seenWhole = true): Explanation & { repairable: boolean } {
    const repairable = this.verdict ? this.verdict.repairable && (seenWhole || mendable) : mendable;
    return { ...offering(because(finding, this.#outstanding), repairable), repairable };
  }

  /** Moves the file's cursor to where the reader has got. */
  leaveRaster(): void {
    const mended = this.#mended;
    if (!mended) return;
    const { input } = mended;
    while (this.reading.plain && input.available > 0 && isSpace(input.bytes[input.index])) input.index++;
    this.context.input.offset = mended.origin(input.offset);
    this.#mended = undefined;
  }

  /** The window is about to move. It keeps the start of the raster until that has been seen, and text for longer. */
  keptFrom(): number {
    this.witness.catchUp();
    if (this.#judged) return Infinity;
    const { input, limits } = this.context;
    const { start, plain, escapes, header } = this.reading;
    if (input.offset - start < OPENING_EVIDENCE) return start;
    const { opening } = this.#edge ??= this.#readEdge();
    const keeps = !plain && input.offset - start <= limits.image &&
      (escapes !== undefined || opensAsText(opening, header));
    return keeps ? start : Infinity;
  }

  #readEdge(): { lead: string; opening: string } {
    const { input } = this.context;
    const { start } = this.reading;
    return this.#edge ?? {
      lead: latin1(input.between(start - LEAD_LENGTH, start)),
      opening: latin1(input.between(start, start + OPENING_EVIDENCE)),
    };
  }
}
