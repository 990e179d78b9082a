import type { Mode } from "../../errors/mode.ts";
import { nativeCompressor, nativeZlibFor, runtimeZlib } from "./native.ts";
import { portableCompressor, portableZlib } from "./portable.ts";
import type { Compressor, Zlib } from "./zlib.ts";

/** For code that cannot wait for a module to load. */
export function zlibFor(mode?: Mode): Zlib {
  return nativeZlibFor(mode) ?? portableZlib;
}

export function compressor(): Compressor {
  const native = runtimeZlib();
  return native ? nativeCompressor(native) : portableCompressor;
}
