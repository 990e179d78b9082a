/** `node:zlib`, on Deno, Node and Bun. */

import * as Effect from "effect/Effect";
import * as Result from "effect/Result";
import { BATCH_BYTES } from "../scratch.ts";
import type { Source } from "../source.ts";
import { BlockDeflater, type NodeZlib } from "./block_deflater.ts";
import { Corrupt, type Zlib } from "./zlib.ts";

import type * as NodeModule from "node:zlib";

/** No deflate stream comes to more than this many times its size. */
const BEST_RATIO = 1032;
/** The most that every runtime takes for `maxOutputLength`. */
const LARGEST_BUFFER = 2 ** 32 - 1;

export function nativeZlib(native: NodeZlib): Zlib {
  return {
    crc32: native.crc32,
    deflater: () => new BlockDeflater(native),
    inflateAtOnce: (compressed, most) =>
      Result.try({
        try: () =>
          native.inflateSync(compressed, {
            maxOutputLength: Math.min(Math.max(most, 1), LARGEST_BUFFER),
            chunkSize: Math.min(most, BEST_RATIO * compressed.length, 2 ** 30) + 64,
          }),
        catch: (thrown) => new Corrupt(thrown, thrown instanceof RangeError),
      }),
    inflate: (compressed, wrapper) =>
      through(compressed, native[wrapper === "gzip" ? "createGunzip" : "createInflate"]({ chunkSize: BATCH_BYTES })),
  };
}

/** The engine works on its next chunk while the caller has this one, on Node in another thread. */
function through<E>(compressed: Source<Uint8Array, E>, engine: NodeModule.Gunzip): Source<Uint8Array, Corrupt | E> {
  let wake: (() => void) | undefined;
  let hungry = true;
  let ended = false;
  let failure: Corrupt | undefined;
  engine.on("readable", () => wake?.());
  engine.on("end", () => (ended = true, wake?.()));
  engine.on("error", (thrown) => (failure = new Corrupt(thrown), wake?.()));
  const news = Effect.callback<void>((resume) => {
    wake = () => (wake = undefined, resume(Effect.void));
  });
  const give = (chunk: Uint8Array | undefined): void => {
    hungry = false;
    // The chunk is on loan, so the next is not pulled until the engine is done with it.
    if (chunk) engine.write(chunk, () => (hungry = true, wake?.()));
    else engine.end();
  };

  const next: Source<Uint8Array, Corrupt | E> = Effect.suspend(() => {
    const chunk: Uint8Array | null = engine.read();
    if (chunk) return Effect.succeed(chunk);
    if (failure) return Effect.fail(failure);
    if (ended) return Effect.succeed(undefined);
    return Effect.flatMap(hungry ? Effect.map(compressed, give) : news, () => next);
  });
  return next;
}
