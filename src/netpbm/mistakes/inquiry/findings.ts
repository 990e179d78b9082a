/** The one place where the mode decides what becomes of an oddity: an error, a warning or nothing. */

import * as Effect from "effect/Effect";
import { plural } from "../../../bytes/text.ts";
import { type DecodeError, Nonconforming, type Rule } from "../../../errors/errors.ts";
import type { Explanation, Place } from "../../../errors/place.ts";
import type { Warning, WarningTag } from "../../../errors/warnings.ts";
import type { Mode } from "../../options.ts";

/** Ends the help of every error that repair mode would mend. */
export const REPAIR_HINT = ', or pass mode: "repair"';

/** Makes strict mode list its errors and read on, as far as it can. */
export interface Audit {
  /** Asked once for each error: whether to build it, or only to count it. */
  wants(kind: string): boolean;
  record(error: DecodeError): void;
}

const MENDS = {
  ClampedSamples: (samples: string) => `clamped ${samples}`,
  RoundedSamples: (samples: string) => `rounded ${samples}`,
  NanSamples: (samples: string) => `set ${samples} to 0`,
  InfiniteSamples: (samples: string) => `clamped ${samples}`,
  PaddedRaster: (samples: string) => `padded ${samples} with black`,
} satisfies Partial<Record<WarningTag, unknown>>;

export type Mend = keyof typeof MENDS;

export class Findings {
  readonly mode: Mode;
  readonly #emit: (warning: Warning) => void;
  readonly #audit: Audit | undefined;
  readonly #mends = new Map<Mend, { first: DecodeError; count: number }>();

  constructor(mode: Mode, emit: (warning: Warning) => void, audit?: Audit) {
    this.mode = mode;
    this.#emit = emit;
    this.#audit = audit;
  }

  /** Errors are listed and passed over, so that to have got this far is no proof of conformance. */
  get audited(): boolean {
    return this.#audit !== undefined;
  }

  warn(tag: WarningTag, place: Place, explanation: Explanation, count = 1): void {
    this.#emit({ _tag: tag, ...place, ...explanation, count });
  }

  /** A harmless departure from the manual, which only strict mode minds. */
  depart(rule: Rule, explanation: Explanation, place: Effect.Effect<Place>): Effect.Effect<void, Nonconforming> {
    if (this.mode !== "strict" || this.#audit?.wants(rule) === false) return Effect.void;
    return Effect.flatMap(place, (at) => this.#refuse(new Nonconforming({ ...at, ...explanation, rule })));
  }

  /** A departure from the manual that the user should know of in any mode. */
  departAloud(rule: Rule & WarningTag, explanation: Explanation, place: Place): Effect.Effect<void, Nonconforming> {
    if (this.mode === "strict") return this.depart(rule, explanation, Effect.succeed(place));
    return Effect.sync(() => this.warn(rule, place, explanation));
  }

  /** Whether decoding goes on past a fault that `mend`, if there is one, would put right. */
  survives(mend: Mend | undefined): boolean {
    return this.audited || (this.mode === "repair" && mend !== undefined);
  }

  /**
   * Counts a fault if that is all it needs, which spares a raster of a million faults a million errors. If this gives
   * false, the fault must go to `report`.
   */
  count(mend: Mend | undefined): boolean {
    if (this.#audit) return !this.#audit.wants(mend ?? "InvalidSample");
    const tally = mend && this.#mends.get(mend);
    if (tally) tally.count++;
    return tally !== undefined;
  }

  report<E extends DecodeError>(mend: Mend | undefined, error: E, count = 1): Effect.Effect<void, E> {
    if (this.mode !== "repair" || mend === undefined) return this.#refuse(error);
    return Effect.sync(() => void this.#mends.set(mend, { first: error, count }));
  }

  /** Turns the mends of the current image into one warning a kind. */
  settle(): void {
    for (const [tag, { first, count }] of this.#mends) {
      const message = `${MENDS[tag](plural(count, "sample"))}: ${first.message}`;
      this.warn(tag, placeOf(first), { message, help: first.help.replace(REPAIR_HINT, "") }, count);
    }
    this.#mends.clear();
  }

  #refuse<E extends DecodeError>(error: E): Effect.Effect<void, E> {
    const audit = this.#audit;
    return audit ? Effect.sync(() => audit.record(error)) : Effect.fail(error);
  }
}

function placeOf({ offset, imageIndex, line, column, pixel, excerpt }: Place): Place {
  return { offset, imageIndex, ...(line && { line, column }), ...(pixel && { pixel }), ...(excerpt && { excerpt }) };
}
