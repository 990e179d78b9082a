/**
 * Reading and writing open files. The calls are synchronous wherever they cannot wait long, because a trip through the
 * runtime's thread pool costs more than the work that is done on a chunk.
 */

import * as Effect from "effect/Effect";
import type { IoError } from "../errors.ts";
import { fs } from "./fs.ts";
import { attempt, codeOf, systemError } from "./system_error.ts";
import { catchesSignals } from "./temporary.ts";

const LONGEST_STRETCH_MS = 50;
const RETRY_MS = 2;

let lastTurn = performance.now();

/** Lets the event loop turn, which is when a signal is noticed. */
export const nextTurn: Effect.Effect<void> = Effect.callback((resume) => {
  setImmediate(() => {
    lastTurn = performance.now();
    resume(Effect.void);
  });
});

const turnIfDue = Effect.suspend(() => performance.now() - lastTurn < LONGEST_STRETCH_MS ? Effect.void : nextTurn);

/** From a regular file. Gives the number of bytes read, which is 0 at the end. */
export function readAtOnce(descriptor: number, buffer: Uint8Array, name: string): Effect.Effect<number, IoError> {
  return Effect.andThen(
    turnIfDue,
    attempt(`read ${name}`, () => fs.readSync(descriptor, buffer, 0, buffer.length, null)),
  );
}

/** From a pipe or a device. It blocks only while Ctrl-C would still kill the process without our help. */
export function readPatiently(descriptor: number, buffer: Uint8Array, name: string): Effect.Effect<number, IoError> {
  const inBackground = readInBackground(descriptor, buffer, name);
  const blocking = Effect.catch(
    readAtOnce(descriptor, buffer, name),
    (error) => error.code === "EAGAIN" || error.code === "EOF" ? inBackground : Effect.fail(error),
  );
  return Effect.suspend(() => catchesSignals() ? inBackground : blocking);
}

function readInBackground(descriptor: number, buffer: Uint8Array, name: string): Effect.Effect<number, IoError> {
  return Effect.callback((resume) => {
    const tryNow = (): void =>
      fs.read(descriptor, buffer, 0, buffer.length, null, (thrown, length) => {
        // Another process may have left the pipe non-blocking. Windows reports the end of one as an error.
        if (codeOf(thrown) === "EAGAIN") setTimeout(tryNow, RETRY_MS);
        else if (codeOf(thrown) === "EOF") resume(Effect.succeed(0));
        else resume(thrown ? Effect.fail(systemError(`read ${name}`, thrown)) : Effect.succeed(length));
      });
    tryNow();
  });
}

export function writeAll(descriptor: number, bytes: Uint8Array, name: string): Effect.Effect<void, IoError> {
  return Effect.andThen(turnIfDue, attempt(`write ${name}`, () => writeNow(descriptor, bytes)));
}

/** Blocks until all is written, even to a non-blocking pipe, or throws. */
export function writeNow(descriptor: number, bytes: Uint8Array): void {
  for (let at = 0; at < bytes.length;) {
    try {
      at += fs.writeSync(descriptor, bytes, at, bytes.length - at);
    } catch (thrown) {
      if (codeOf(thrown) !== "EAGAIN") throw thrown;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MS);
    }
  }
}
