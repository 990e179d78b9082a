import * as Effect from "effect/Effect";

/** How long work may run before other fibers and timers get a turn. A browser takes up to 4 ms to come back. */
const STRETCH_MS = 15;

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
