/** What has to be done when Ctrl-C or another signal ends the process. */

import * as Effect from "effect/Effect";
import { host } from "./current.ts";
import type { Signal } from "./host.ts";

const LONGEST_STRETCH_MS = 100;

const lastActs = new Set<() => void>();
const removers: (() => void)[] = [];
let listening = false;
let lastTurn = performance.now();
/** Every signal from before this time has been noticed. */
let lastSure = lastTurn;

/** Runs `act` if a signal ends the process. Gives the function that calls it off. */
export function beforeDying(act: () => void): () => void {
  if (!listening) listen();
  lastActs.add(act);
  return () => void lastActs.delete(act);
}

/** Once this is so, a signal takes effect only when the event loop turns. */
export function catchesSignals(): boolean {
  return listening;
}

/** Lets the event loop turn, which is when a signal is noticed. */
export const nextTurn: Effect.Effect<void> = Effect.callback((resume) => {
  setImmediate(() => {
    lastTurn = performance.now();
    resume(Effect.void);
  });
});

export const turnIfDue: Effect.Effect<void> = Effect.suspend(() =>
  !listening || performance.now() - lastTurn < LONGEST_STRETCH_MS ? Effect.void : nextTurn
);

/** A signal that has come by now ends the process before this does. */
const signalsNoticed: Effect.Effect<void> = Effect.andThen(
  nextTurn,
  Effect.callback<void>((resume) =>
    host.afterSignals(() => {
      lastSure = performance.now();
      resume(Effect.void);
    })
  ),
);

/** For a step that cannot be undone. One turn is not enough on Deno, but being sure takes too long to do for each small file. */
export const noticeSignalsIfDue: Effect.Effect<void> = Effect.suspend(() =>
  !listening || performance.now() - lastSure < LONGEST_STRETCH_MS ? Effect.void : signalsNoticed
);

/** For the end of a run. A signal that has come by now ends the process, and so does a later one. */
export const stopCatching: Effect.Effect<void> = Effect.suspend(() =>
  listening ? Effect.map(signalsNoticed, () => removers.splice(0).forEach((remove) => remove())) : Effect.void
);

function listen(): void {
  listening = true;
  lastSure = lastTurn = performance.now();
  const unix = host.system !== "windows";
  const signals: Signal[] = unix ? ["SIGINT", "SIGTERM", "SIGQUIT"] : ["SIGINT"];
  // Listening undoes `nohup`, on Deno even listening to another signal. No runtime tells whether a hang-up was being
  // ignored, but `nohup` leaves no terminal, and without one a hang-up is no reason to stop.
  if (unix && host.hasTerminal()) signals.push("SIGHUP");
  else if (unix) host.onSignal("SIGHUP", () => {});
  for (const signal of signals) {
    removers.push(host.onSignal(signal, () => {
      lastActs.forEach((act) => act());
      removers.splice(0).forEach((remove) => remove());
      // Dying of the signal, rather than exiting, is what tells a shell to stop its loop too.
      host.dieOf(signal);
    }));
  }
  // Past a limit on file size, a write should fail like any other and not kill the process.
  if (unix) host.onSignal("SIGXFSZ", () => {});
}
