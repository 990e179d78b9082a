/** fflate, for browsers. Their own `DecompressionStream` is asynchronous, and refuses a gzip of several members. */

import * as Effect from "effect/Effect";
import * as Result from "effect/Result";
import { concat, latin1, NO_BYTES, totalLength, uint32 } from "../bytes.ts";
import { expand } from "../source.ts";
import { adler32, crc32 } from "./checksums.ts";
import { Corrupt, type Deflater, type Zlib } from "./zlib.ts";

import { Gunzip, Inflate, Zlib as FlateZlib } from "fflate/browser";

/** fflate inflates all that it is given, and this comes to 16 MiB at most. */
const SLICE_BYTES = 16 * 1024;

export const portableZlib: Zlib = {
  crc32,
  deflater(): Deflater {
    const pieces: Uint8Array[] = [];
    const engine = new FlateZlib((piece) => pieces.push(piece));
    return { add: (block, last) => (engine.push(block, last), pieces.splice(0)) };
  },
  inflateAtOnce(compressed, most): Result.Result<Uint8Array, Corrupt> {
    const push = inflater("zlib");
    const pieces: Uint8Array[] = [];
    let length = 0;
    for (const slice of [...slicesOf(compressed), undefined]) {
      const more = push(slice);
      if (Result.isFailure(more)) return Result.fail(more.failure);
      if ((length += totalLength(more.success)) > most) return Result.fail(new Corrupt("too much data", true));
      pieces.push(...more.success);
    }
    return Result.succeed(concat(pieces));
  },
  inflate(compressed, wrapper) {
    const push = inflater(wrapper);
    const slices = expand(compressed, (chunk) => Effect.succeed(chunk ? slicesOf(chunk) : []));
    return expand(slices, (slice) => Effect.fromResult(push(slice)));
  },
};

function* slicesOf(bytes: Uint8Array): Generator<Uint8Array> {
  for (let at = 0; at < bytes.length; at += SLICE_BYTES) yield bytes.slice(at, at + SLICE_BYTES);
}

/** `undefined` ends the stream. fflate verifies no checksum, so that of zlib is verified here. */
function inflater(wrapper: "zlib" | "gzip"): (slice: Uint8Array | undefined) => Result.Result<Uint8Array[], Corrupt> {
  const pieces: Uint8Array[] = [];
  let [sum, read, tail] = [1, 0, NO_BYTES];
  const engine = new (wrapper === "gzip" ? Gunzip : Inflate)((piece) => {
    pieces.push(piece);
    if (wrapper === "zlib") sum = adler32(piece, sum);
  });
  return (slice) => {
    try {
      const header = wrapper === "zlib" ? Math.max(2 - read, 0) : 0;
      engine.push(slice?.subarray(header) ?? NO_BYTES, !slice);
    } catch (thrown) {
      return Result.fail(new Corrupt(thrown));
    }
    read += slice?.length ?? 0;
    if (slice) tail = concat([tail, slice.subarray(-4)]).subarray(-4);
    const sound = slice || wrapper === "gzip" || latin1(tail) === latin1(uint32(sum));
    return sound ? Result.succeed(pieces.splice(0)) : Result.fail(new Corrupt("incorrect data check"));
  };
}
