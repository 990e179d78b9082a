/**
 * On Deno, hides `process` while Effect loads. It must come before any import of Effect.
 *
 * Given `process`, Effect 4.2 makes an `AsyncResource` each time a fiber waits, and in Deno 2.9 each keeps the one
 * before it alive: about 430 bytes for every read of a pipe, without end. Setting `process` up also takes 25 ms.
 */

const original = "Deno" in globalThis && Object.getOwnPropertyDescriptor(globalThis, "process");

if (original) {
  Object.defineProperty(globalThis, "process", { value: undefined, configurable: true });
  queueMicrotask(() => Object.defineProperty(globalThis, "process", original));
}
