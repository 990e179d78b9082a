/**
 * Makes an error, a warning or nothing of each oddity, as the mode says. Whether to try a repair at all is decided
 * earlier, by whoever finds the oddity.
 */

import * as Effect from "effect/Effect";
import { plural } from "../../bytes/text.ts";
import { type DecodeError, Nonconforming, type Rule } from "../../errors/errors.ts";
import type { Mode } from "../../errors/mode.ts";
import { type Explanation, type Place, placeOf } from "../../errors/place.ts";
import { adviceOf, withRemedies } from "../../errors/remedy_help.ts";
import { warningOf, type WarningTag, type WarningWords } from "../../errors/warnings.ts";
import type { Note } from "../../image/notes.ts";
import type { WarningEvent } from "../../image/rows.ts";
import { PLAIN_LINE_LENGTH } from "../../netpbm/formats.ts";
import type { Input } from "../../parser/input.ts";
import type { BadSampleKind } from "../mistakes/bad_samples.ts";
import type { Cause } from "../mistakes/cause.ts";
import type { Audit, RecoverySettings } from "../settings.ts";

/** A mistake that may be made a million times, and gets one warning for them all. */
export type Tallied = Pick<BadSampleKind, "tag" | "did">;

export class Findings {
  readonly mode: Mode;
  readonly emit: (event: WarningEvent | Note) => void;
  readonly onRepairedSample: RecoverySettings["onRepairedSample"];
  readonly #audit: Audit | undefined;
  readonly #repairs = new Map<WarningTag, { mistake: Tallied; first: DecodeError; count: number }>();
  #warnedOfLongLines = false;

  constructor(mode: Mode, emit: Findings["emit"], { audit, onRepairedSample }: RecoverySettings = {}) {
    this.mode = mode;
    this.emit = emit;
    this.onRepairedSample = onRepairedSample;
    this.#audit = audit;
  }

  warn(tag: WarningTag, place: Place, words: WarningWords, count = 1): void {
    this.emit({ _tag: "Warning", warning: warningOf(tag, place, words, count) });
  }

  /** Data after a raster that was not read, and that needs no warning. */
  noteLeftover(place: Place, words: Explanation): void {
    this.emit({ _tag: "Note", kind: "leftover", warning: warningOf("TrailingData", place, words) });
  }

  /** A harmless break of the manual's rules, which only strict mode reports. */
  tolerate(rule: Rule, explanation: Explanation, place: Effect.Effect<Place>): Effect.Effect<void, Nonconforming> {
    if (this.mode !== "strict" || this.#audit?.wants(rule) === false) return Effect.void;
    return Effect.flatMap(place, (at) => this.#refuse(new Nonconforming({ ...at, ...explanation, rule })));
  }

  /** A departure from the manual that the user should know of in any mode. */
  tolerateWithWarning(
    rule: Rule & WarningTag,
    { unread, ...explanation }: WarningWords,
    place: Place,
  ): Effect.Effect<void, Nonconforming> {
    if (this.mode === "strict") return this.tolerate(rule, explanation, Effect.succeed(place));
    return Effect.sync(() => this.warn(rule, place, { ...explanation, unread }));
  }

  /** Says that a mistake has been repaired, or, in strict mode, refuses it. */
  repaired(cause: Cause, place: Place): Effect.Effect<void, Nonconforming> {
    const { tag, rule, message } = cause;
    const help = adviceOf(cause);
    if (this.mode === "strict" && rule) return this.tolerate(rule, { message, help }, Effect.succeed(place));
    return Effect.sync(() => tag && this.warn(tag, place, { message: rule ? message : `repaired: ${message}`, help }));
  }

  /**
   * Counts a fault if that is all it needs, so that a million faults do not build a million errors. If this gives
   * false, the fault must go to `report`.
   */
  count(mistake: Tallied | undefined, times = 1): boolean {
    if (this.#audit) return !this.#audit.wants(mistake?.tag ?? "InvalidSample");
    const tally = mistake?.tag && this.#repairs.get(mistake.tag);
    if (tally) tally.count += times;
    return tally !== undefined;
  }

  report<E extends DecodeError>(mistake: Tallied | undefined, error: E, count = 1): Effect.Effect<void, E> {
    const tag = mistake?.tag;
    if (this.mode !== "repair" || !tag) return this.#refuse(error);
    return Effect.sync(() => void this.#repairs.set(tag, { mistake, first: error, count }));
  }

  /** Turns the repairs of the current image into one warning a kind. */
  warnOfRepairs(): void {
    if (this.#repairs.size === 0) return;
    for (const [tag, { mistake, first, count }] of this.#repairs) {
      const message = `${mistake.did?.(plural(count, "sample"))}: ${first.message}`;
      // One that needs repair too would only give this warning again.
      const others = first.remedies.filter(({ options }) => options.mode !== "repair");
      this.warn(tag, placeOf(first), withRemedies({ message, help: adviceOf(first) }, others), count);
    }
    this.#repairs.clear();
  }

  /** Only strict mode measures lines. One warning is given for an input. */
  warnOfLongLines(input: Input): void {
    if (this.mode !== "strict" || this.#warnedOfLongLines) return;
    const { count, first } = input.locator.longLinesBefore(input.offset);
    if (!first) return;
    this.#warnedOfLongLines = true;
    this.warn("LongLine", { ...first, imageIndex: input.item }, {
      message: `${plural(count, "line")} ${count === 1 ? "is" : "are"} over ${PLAIN_LINE_LENGTH} characters long`,
      help:
        "the manual recommends shorter lines, but most programs accept long ones; start a new line after each pixel",
    }, count);
  }

  #refuse<E extends DecodeError>(error: E): Effect.Effect<void, E> {
    const audit = this.#audit;
    return audit ? Effect.sync(() => audit.record(error)) : Effect.fail(error);
  }
}
