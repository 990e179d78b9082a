import type { Mode } from "../../errors/mode.ts";
import { nativeZlibFor } from "./native.ts";
import { portableZlib } from "./portable.ts";
import type { Zlib } from "./zlib.ts";

/** For code that cannot wait for a module to load. */
export function zlibFor(mode?: Mode): Zlib {
  return nativeZlibFor(mode) ?? portableZlib;
}
