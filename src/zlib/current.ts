import type { Mode } from "../errors/mode.ts";
import { nativeZlib } from "./native.ts";
import { portableZlib } from "./portable.ts";
import type { Zlib } from "./zlib.ts";

/** The runtime's own where it has one, which is several times as fast. An `import` of it would fail in a browser. */
export function zlib(): Zlib {
  const native = globalThis.process?.getBuiltinModule?.("node:zlib");
  return native ? nativeZlib(native) : portableZlib;
}

/** The native inflater drops the output that came just before a fault, and repair needs that output. */
export function zlibFor(mode: Mode | undefined): Zlib {
  return mode === "repair" ? portableZlib : zlib();
}
