/** Decodes with mozjpeg, which says what is wrong with a damaged file. The viewer's build puts the browser in its place. */

import * as Effect from "effect/Effect";
import * as Result from "effect/Result";
import { asBytes } from "../bytes/bytes.ts";
import { library } from "./emscripten.ts";
import { decoderWasm } from "./wasm_files.ts";
import start from "@jsquash/jpeg/codec/dec/mozjpeg_dec.js";

export interface Unpacked {
  /** `undefined` if the decoder gave up. */
  readonly rgba?: Uint8Array;
  /** In the decoder's own words. */
  readonly fault?: string;
}

const mozjpeg = /* @__PURE__ */ library<
  { decode(file: Uint8Array, turns: boolean): { data: Uint8ClampedArray } | null }
>(start, decoderWasm);

export function unpack(file: Uint8Array): Effect.Effect<Unpacked> {
  return Effect.sync(() => {
    const { result, messages } = mozjpeg(({ decode }) => decode?.(file, false)?.data);
    const rgba = Result.getOrUndefined(result);
    if (!rgba) return { fault: messages.at(-1) };
    // Its other warnings are about harmless oddities in the header.
    return { rgba: asBytes(rgba), fault: messages.find((line) => /^(Corrupt|Premature|Inconsistent)/.test(line)) };
  });
}
