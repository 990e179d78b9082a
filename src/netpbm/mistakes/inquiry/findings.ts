/** The one place where the mode decides what becomes of an oddity: an error, a warning or nothing. */

import * as Effect from "effect/Effect";
import { plural } from "../../../bytes/text.ts";
import { type DecodeError, Nonconforming, REPAIR_HINT, type Rule } from "../../../errors/errors.ts";
import type { Explanation, Place } from "../../../errors/place.ts";
import type { Warning, WarningTag } from "../../../errors/warnings.ts";
import type { Mode } from "../../options.ts";
import type { Mistake, SampleMistake } from "../mistake.ts";

/** Makes strict mode list its errors and read on, as far as it can. */
export interface Audit {
  /** Asked once for each error: whether to build it, or only to count it. */
  wants(kind: string): boolean;
  record(error: DecodeError): void;
}

/** A mistake that may be made a million times, and gets one warning for them all. */
export type Tallied = Pick<SampleMistake, "tag" | "did">;

export class Findings {
  readonly mode: Mode;
  readonly #emit: (warning: Warning) => void;
  readonly #audit: Audit | undefined;
  readonly #mends = new Map<WarningTag, { mistake: Tallied; first: DecodeError; count: number }>();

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

  /** Says that a mistake has been mended, or, in strict mode, refuses it. */
  mended(
    { tag, rule }: Pick<Mistake<never>, "tag" | "rule">,
    { message, help }: Explanation,
    place: Place,
  ): Effect.Effect<void, Nonconforming> {
    if (this.mode === "strict" && rule) return this.depart(rule, { message, help }, Effect.succeed(place));
    return Effect.sync(() => tag && this.warn(tag, place, { message: rule ? message : `mended: ${message}`, help }));
  }

  /**
   * Counts a fault if that is all it needs, which spares a raster of a million faults a million errors. If this gives
   * false, the fault must go to `report`.
   */
  count(mistake: Tallied | undefined): boolean {
    if (this.#audit) return !this.#audit.wants(mistake?.tag ?? "InvalidSample");
    const tally = mistake?.tag && this.#mends.get(mistake.tag);
    if (tally) tally.count++;
    return tally !== undefined;
  }

  report<E extends DecodeError>(mistake: Tallied | undefined, error: E, count = 1): Effect.Effect<void, E> {
    const tag = mistake?.tag;
    if (this.mode !== "repair" || !tag) return this.#refuse(error);
    return Effect.sync(() => void this.#mends.set(tag, { mistake, first: error, count }));
  }

  /** Turns the mends of the current image into one warning a kind. */
  settle(): void {
    if (this.#mends.size === 0) return;
    for (const [tag, { mistake, first, count }] of this.#mends) {
      const message = `${mistake.did?.(plural(count, "sample"))}: ${first.message}`;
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
