/** `node:zlib`, on Deno, Node and Bun. */

import * as Effect from "effect/Effect";
import * as Result from "effect/Result";
import type * as NodeModule from "node:zlib";
import { BATCH_BYTES } from "../../bytes/scratch.ts";
import type { Source } from "../../bytes/source.ts";
import type { Mode } from "../../errors/mode.ts";
import type { Input } from "../../parser/input.ts";
import { BlockDeflater, type NodeZlib, release } from "./block_deflater.ts";
import { type Compressor, Corrupt, type Zlib } from "./zlib.ts";

/** No deflate stream comes to more than this many times its size. */
const BEST_RATIO = 1032;
/** The most that every runtime takes for `maxOutputLength`. */
const LARGEST_BUFFER = 2 ** 32 - 1;

export function nativeCompressor(native: NodeZlib): Compressor {
  return { crc32: native.crc32, deflater: () => new BlockDeflater(native) };
}

export function nativeZlib(native: NodeZlib): Zlib {
  return {
    crc32: native.crc32,
    inflateAtOnce: (compressed, most) =>
      Result.try({
        try() {
          const maxOutputLength = Math.min(Math.max(most, 1), LARGEST_BUFFER);
          const chunkSize = Math.min(most, BEST_RATIO * compressed.length, 2 ** 30) + 64;
          // Node's types do not know that `info` changes the result.
          const { buffer, engine } = native.inflateSync(compressed, {
            maxOutputLength,
            chunkSize,
            info: true,
          }) as unknown as { buffer: Uint8Array; engine: { bytesWritten: number } };
          return { bytes: buffer, spare: compressed.length - engine.bytesWritten };
        },
        catch: corruptOrThrow,
      }),
    inflate: (compressed, wrapper) =>
      through(compressed, native[wrapper === "raw" ? "createInflateRaw" : "createInflate"]({ chunkSize: BATCH_BYTES })),
  };
}

/** Any other error, such as a lack of memory, says nothing about the data. */
function corruptOrThrow(thrown: unknown): Corrupt {
  const code = thrown instanceof Error && "code" in thrown ? `${thrown.code}` : "";
  if (!(thrown instanceof Error) || !/^(Z_(DATA_ERROR|BUF_ERROR|NEED_DICT)|ERR_BUFFER_TOO_LARGE)$/.test(code)) {
    throw thrown;
  }
  return new Corrupt(thrown.message, code === "ERR_BUFFER_TOO_LARGE");
}

/** The engine works on its next chunk while the caller has this one, on Node in another thread. */
function through(compressed: Input, engine: NodeModule.Inflate): Source<Uint8Array, Corrupt> {
  const start = compressed.offset;
  let wake: (() => void) | undefined;
  let state: "hungry" | "busy" | "ended" = "hungry";
  const full: Uint8Array[] = [];
  let failure: { thrown: unknown } | undefined;
  // Effect may let others run between our look at the engine and the start of our wait. What happens then must count.
  let hasNews = false;
  const tell = (): void => {
    hasNews = true;
    wake?.();
  };
  engine.on("readable", tell);
  engine.on("end", () => {
    state = "ended";
    tell();
  });
  engine.on("error", (thrown) => {
    failure = { thrown };
    tell();
  });
  const news = Effect.callback<void>((resume) => {
    wake = () => {
      wake = undefined;
      resume(Effect.void);
    };
    if (hasNews) wake();
  });
  const give = (more: boolean): void => {
    state = "busy";
    if (!more) return void engine.end();
    // The window must not move until the engine is done with it. If it leaves some bytes, the stream has ended.
    engine.write(compressed.ahead(), () => {
      // This may come after the end, when the caller has already read on.
      if (state === "ended") return;
      compressed.seek(start + engine.bytesWritten);
      if (compressed.available === 0) state = "hungry";
      tell();
    });
  };
  const next: Source<Uint8Array, Corrupt> = Effect.suspend(() => {
    hasNews = false;
    const chunk: Uint8Array | null = engine.read();
    if (chunk) {
      // The engine has finished with a buffer that is full, and the caller holds at most the last two chunks.
      if (chunk.byteOffset + chunk.length === chunk.buffer.byteLength) full.push(chunk);
      full.splice(0, full.length - 2).forEach(release);
      return Effect.succeed(chunk);
    }
    if (failure) return Effect.fail(corruptOrThrow(failure.thrown));
    if (state === "ended") return Effect.sync(() => void compressed.seek(start + engine.bytesWritten));
    return Effect.flatMap(state === "hungry" ? Effect.map(compressed.fill(1), give) : news, () => next);
  });
  return next;
}

/**
 * The runtime's own zlib, which is several times as fast, if it has one. An `import` of it would fail in a browser. Its
 * inflater drops the output that came just before a fault, and repair needs that output.
 */
export function nativeZlibFor(mode?: Mode): Zlib | undefined {
  const native = mode === "repair" ? undefined : runtimeZlib();
  return native && nativeZlib(native);
}

export function runtimeZlib(): NodeZlib | undefined {
  return globalThis.process?.getBuiltinModule?.("node:zlib");
}
