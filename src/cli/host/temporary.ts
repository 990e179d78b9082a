/** Files that must not outlive the process, however it ends. */

import { dirname, sep } from "node:path";
import { fs } from "./fs.ts";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

const pending = new Set<string>();
let guarding = false;

/** Beside `target`, so that renaming stays within one file system. Throws what the file system does. */
export function createTemporary(target: string, mode: number): { path: string; descriptor: number } {
  guard();
  // The name owes nothing to the target's, which may already be as long as a name can be.
  const path = `${dirname(target)}${sep}.ppm-${Math.random().toString(36).slice(2)}.tmp`;
  const descriptor = fs.openSync(path, "wx", mode);
  pending.add(path);
  return { path, descriptor };
}

export function keepTemporary(path: string, target: string): void {
  fs.renameSync(path, target);
  pending.delete(path);
}

export function removeTemporary(path: string): void {
  if (pending.delete(path)) fs.rmSync(path, { force: true });
}

/** Once this is so, a signal takes effect only when the event loop turns. */
export function catchesSignals(): boolean {
  return guarding;
}

function guard(): void {
  if (guarding) return;
  guarding = true;
  for (const signal of SIGNALS.filter((name) => name === "SIGINT" || process.platform !== "win32")) {
    process.once(signal, () => {
      pending.forEach(removeTemporary);
      // Dying of the signal, rather than exiting, is what tells a shell to stop its loop too.
      process.kill(process.pid, signal);
    });
  }
  // Past a limit on file size, a write should fail like any other and not kill the process.
  if (process.platform !== "win32") process.on("SIGXFSZ", () => {});
}
