/**
 * Loops and clean-up in the manner of Effect's `flatMapEager`, which Effect lacks. They go on at once from an Effect
 * that has already finished. With the bytes at hand nothing waits, and a trip through the run loop for each step would
 * be most of the time that a small image takes.
 */

import * as Effect from "effect/Effect";
import * as Exit from "effect/Exit";

/**
 * An Effect from a function that has already done all the work that needed no waiting. Call such a function only inside
 * a running Effect. Run its result next, and only once. No type can enforce that, so these functions stay in parser/.
 */
export type EagerEffect<A, E = never> = Effect.Effect<A, E>;

export function isDone<A, E>(effect: Effect.Effect<A, E>): effect is Exit.Success<A, E> {
  return "_tag" in effect && effect._tag === "Success";
}

/** `cleanUp` runs however the effect ends. */
export function finallyNow<A, E>(effect: Effect.Effect<A, E>, cleanUp: () => void): EagerEffect<A, E> {
  if (!Exit.isExit(effect)) return Effect.ensuring(effect, Effect.sync(cleanUp));
  cleanUp();
  return effect;
}

/** Runs `step` until `finished` says so of its value. */
export function repeatUntil<A, E>(
  step: () => Effect.Effect<A, E>,
  finished: (value: A) => boolean,
): EagerEffect<void, E> {
  while (true) {
    const effect = step();
    if (!isDone(effect)) {
      return Effect.flatMapEager(effect, (value) => finished(value) ? Effect.void : repeatUntil(step, finished));
    }
    if (finished(effect.value)) return Effect.void;
  }
}
