import { nativeCompressor } from "../../formats/zlib/native.ts";
import type { Compressor } from "../../formats/zlib/zlib.ts";

/** Wherever the command runs there is `node:zlib`. The library's stand-in for browsers would take 15 ms to load. */
export function compressor(): Compressor {
  return nativeCompressor(process.getBuiltinModule("node:zlib"));
}
