import { nativeZlib } from "../../formats/zlib/native.ts";
import type { Zlib } from "../../formats/zlib/zlib.ts";

/** Wherever the command runs there is `node:zlib`. The library's stand-in for browsers would take 15 ms to load. */
export function zlib(): Zlib {
  return nativeZlib(process.getBuiltinModule("node:zlib"));
}
