/**
 * Reading and writing open files. The calls are synchronous wherever they cannot wait long, because a trip through the
 * runtime's thread pool costs more than the work that is done on a chunk.
 */

import * as Effect from "effect/Effect";
import type { IoError } from "../errors.ts";
import type { InputFile, OutputFile } from "./host.ts";
import { catchesSignals, noticeSignalsIfDue } from "./signals.ts";
import { attempt, awaited, codeOf } from "./system_error.ts";

/** Another process may have left a pipe non-blocking. The longer it has not been ready, the longer the pause. */
function pauseMs(tries: number): number {
  return Math.min(1 + tries, 20);
}

/** From a regular file. Gives the number of bytes read, which is 0 at the end. */
export function readAtOnce(file: InputFile, buffer: Uint8Array, name: string): Effect.Effect<number, IoError> {
  return Effect.andThen(noticeSignalsIfDue, attempt(`read ${name}`, () => file.read(buffer)));
}

/** From a pipe or a device. It blocks only while Ctrl-C would still kill the process without our help. */
export function readPatiently(file: InputFile, buffer: Uint8Array, name: string): Effect.Effect<number, IoError> {
  const inBackground = awaited(`read ${name}`, () => readWhenReady(file, buffer));
  const blocking = Effect.catch(
    readAtOnce(file, buffer, name),
    (error) => error.code === "EAGAIN" || error.code === "EOF" ? inBackground : Effect.fail(error),
  );
  return Effect.suspend(() => catchesSignals() ? inBackground : blocking);
}

async function readWhenReady(file: InputFile, buffer: Uint8Array): Promise<number> {
  for (let tries = 0;; tries++) {
    try {
      return await file.readInBackground(buffer);
    } catch (thrown) {
      // Windows reports the end of a pipe as an error.
      if (codeOf(thrown) === "EOF") return 0;
      if (codeOf(thrown) !== "EAGAIN") throw thrown;
      await new Promise((resolve) => setTimeout(resolve, pauseMs(tries)));
    }
  }
}

export function writeAll(
  file: Pick<OutputFile, "write">,
  bytes: Uint8Array,
  name: string,
): Effect.Effect<void, IoError> {
  return Effect.andThen(noticeSignalsIfDue, attempt(`write ${name}`, () => writeNow(file, bytes)));
}

/** Blocks until all is written, even to a non-blocking pipe, or throws. */
export function writeNow(file: Pick<OutputFile, "write">, bytes: Uint8Array): void {
  for (let at = 0, tries = 0; at < bytes.length;) {
    try {
      at += file.write(at === 0 ? bytes : bytes.subarray(at));
      tries = 0;
    } catch (thrown) {
      if (codeOf(thrown) !== "EAGAIN") throw thrown;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pauseMs(tries++));
    }
  }
}
