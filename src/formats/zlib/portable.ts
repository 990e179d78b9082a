/**
 * pako, a port of zlib, so it accepts the same streams and has the same words for the others. Browsers use it, because
 * their `DecompressionStream` is asynchronous. Repair uses it everywhere, because it gives every byte before a fault.
 */

import * as Effect from "effect/Effect";
import { Deflate, Z_BUF_ERROR, Z_NO_FLUSH, Z_OK, Z_STREAM_END, zlibInflate, zlibInflateInit2, ZStream } from "pako";
import { concat } from "../../bytes/bytes.ts";
import { drain, type Source } from "../../bytes/source.ts";
import { Input } from "../../parser/input.ts";
import { crc32 } from "./checksums.ts";
import { type Compressor, Corrupt, CUT_SHORT, type Deflater, type Zlib } from "./zlib.ts";

const WINDOW_BITS = 15;

export const portableCompressor: Compressor = {
  crc32,
  deflater(): Deflater {
    const pieces: Uint8Array[] = [];
    const engine = new Deflate();
    engine.onData = (piece) => void pieces.push(piece);
    return {
      add(block, last): Uint8Array[] {
        engine.push(block, last);
        return pieces.splice(0);
      },
    };
  },
};

export const portableZlib: Zlib = {
  crc32,
  inflateAtOnce(compressed, most) {
    const input = new Input(compressed);
    const pieces: Uint8Array[] = [];
    let length = 0;
    const inflated = drain(inflate(input, "zlib"), (piece) => {
      pieces.push(piece.slice());
      return (length += piece.length) > most ? Effect.fail(new Corrupt("too much data", true)) : Effect.void;
    });
    return Effect.runSync(
      Effect.result(Effect.map(inflated, () => ({ bytes: concat(pieces), spare: input.available }))),
    );
  },
  inflate,
};

function inflate(compressed: Input, wrapper: "zlib" | "raw"): Source<Uint8Array, Corrupt> {
  const stream = new ZStream();
  zlibInflateInit2(stream, wrapper === "raw" ? -WINDOW_BITS : WINDOW_BITS);
  const output = stream.output = new Uint8Array(64 * 1024);
  let status: number = Z_OK;
  const next: Source<Uint8Array, Corrupt> = Effect.suspend(() => {
    if (status === Z_STREAM_END) return Effect.succeed(undefined);
    if (status !== Z_OK) {
      return Effect.fail(new Corrupt(status === Z_BUF_ERROR ? CUT_SHORT : stream.msg || "Missing dictionary"));
    }
    return Effect.flatMap(compressed.fill(1), () => {
      stream.input = compressed.bytes;
      stream.next_in = compressed.index;
      stream.avail_in = compressed.available;
      stream.next_out = 0;
      stream.avail_out = output.length;
      status = zlibInflate(stream, Z_NO_FLUSH);
      compressed.advance(stream.next_in - compressed.index);
      return stream.next_out > 0 ? Effect.succeed(output.subarray(0, stream.next_out)) : next;
    });
  });
  return next;
}
