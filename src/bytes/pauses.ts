/** How long work lets other fibers and timers have a turn, so that it can be interrupted. */

import * as Effect from "effect/Effect";
import type { Source } from "./source.ts";

/** How long work may run before other fibers and timers get a turn. A browser takes up to 4 ms to come back. */
const STRETCH_MS = 15;

/** A generator yields this when it has done a batch of work and has nothing to give yet. Its caller may then pause. */
export const BUSY: unique symbol = /* @__PURE__ */ Symbol("busy");

export type Busy = typeof BUSY;

/** Long work that gives one result. */
export type Work<A> = Generator<Busy, A, undefined>;

/** Makes a function to call between the batches of long work, so that the work can be interrupted there. */
export function pauses(): () => Effect.Effect<void> {
  let due: number | undefined;
  return () => {
    due ??= performance.now() + STRETCH_MS;
    if (performance.now() < due) return Effect.void;
    due = undefined;
    return Effect.yieldNow;
  };
}

/** The same values without `BUSY`. It may pause before each. */
export function withPauses<A, E>(source: Source<A | Busy, E>): Source<A, E> {
  const pause = pauses();
  const next: Source<A, E> = Effect.flatMap(
    source,
    (value) => Effect.flatMapEager(pause(), () => value === BUSY ? next : Effect.succeed(value)),
  );
  return next;
}

export function* withoutPauses<A>(values: Iterable<A | Busy>): Generator<A> {
  for (const value of values) if (value !== BUSY) yield value;
}

export function finishNow<A>(work: Work<A>): A {
  let step = work.next();
  while (!step.done) step = work.next();
  return step.value;
}

/** Each run of the Effect starts the work again. */
export function finishWithPauses<A>(start: () => Work<A>): Effect.Effect<A> {
  return Effect.suspend(() => {
    const work = start();
    const pause = pauses();
    const rest = (): Effect.Effect<A> => {
      const step = work.next();
      return step.done ? Effect.succeed(step.value) : Effect.flatMap(pause(), rest);
    };
    return rest();
  });
}
