/** What has to be done when Ctrl-C or another signal ends the process. */

import * as Effect from "effect/Effect";
import { host } from "./current.ts";
import type { Signal } from "./host.ts";

const lastActs = new Set<() => void>();
const removers: (() => void)[] = [];
let listening = false;
/** Every signal from before this time has been noticed. */
let lastNoticed = 0;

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

/** Lets the event loop turn, which is when a signal can be noticed. */
export const nextTurn: Effect.Effect<void> = Effect.callback((resume) => void setImmediate(() => resume(Effect.void)));

/** A signal that has come by now ends the process before this does. On Deno, one turn is not enough for that. */
const signalsNoticed: Effect.Effect<void> = Effect.andThen(
  nextTurn,
  Effect.callback<void>((resume) =>
    host.afterSignals(() => {
      lastNoticed = performance.now();
      resume(Effect.void);
    })
  ),
);

/** Making sure takes 20 ms on some systems, so it is done only if the last time was this long ago. */
function noticeSignalsAfter(milliseconds: number): Effect.Effect<void> {
  return Effect.suspend(() =>
    listening && performance.now() - lastNoticed >= milliseconds ? signalsNoticed : Effect.void
  );
}

export const noticeSignalsIfDue: Effect.Effect<void> = noticeSignalsAfter(500);

/** For a step that cannot be undone. */
export const noticeSignalsNow: Effect.Effect<void> = noticeSignalsAfter(100);

/** For the end of a run. A signal that has come by now ends the process, and so does a later one. */
export const stopCatching: Effect.Effect<void> = Effect.suspend(() =>
  listening ? Effect.map(signalsNoticed, () => removers.splice(0).forEach((remove) => remove())) : Effect.void
);

function listen(): void {
  listening = true;
  lastNoticed = performance.now();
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
