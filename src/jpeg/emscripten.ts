/** Runs a C library that Emscripten has compiled, without waiting and without letting it print. */

import * as Result from "effect/Result";

export interface Run<A> {
  /** It fails if the library gave up. */
  readonly result: Result.Result<A, unknown>;
  /** What the library would have printed. */
  readonly messages: readonly string[];
}

/** `start` is the package's function. It puts the library's exports on the object that it gets. */
export function library<Exports>(
  start: (module: Partial<Exports>) => unknown,
  wasm: () => Uint8Array<ArrayBuffer>,
): <A>(use: (exports: Partial<Exports>) => A) => Run<A> {
  let compiled: WebAssembly.Module | undefined;
  let running: Partial<Exports> | undefined;
  let messages: string[] = [];
  const print = (line: string): void => void messages.push(line);

  function instantiate(): Partial<Exports> {
    const code = compiled ??= new WebAssembly.Module(wasm());
    const instantiateWasm = (
      imports: WebAssembly.Imports,
      receive: (instance: WebAssembly.Instance) => void,
    ): unknown => {
      const instance = new WebAssembly.Instance(code, imports);
      receive(instance);
      return instance.exports;
    };
    const exports: Partial<Exports> = {};
    start(Object.assign(exports, { print, printErr: print, instantiateWasm }));
    return exports;
  }

  return (use) => {
    const exports = running ?? instantiate();
    messages = [];
    const result = Result.try(() => use(exports));
    // A library that has given up has not freed its memory, so the next image gets a new one.
    running = Result.isSuccess(result) ? exports : undefined;
    return { result, messages };
  };
}
