/** One zlib stream, made of blocks that are compressed apart so that each can have the strategy that suits it. */

import { constants, deflateRawSync } from "node:zlib";
import { NO_BYTES } from "../bytes.ts";
import { uint32 } from "./chunk.ts";

/** Deflate with a 32 KiB window. */
const ZLIB_HEADER = Uint8Array.of(0x78, 0x9c);
const TRIAL_BYTES = 32 * 1024;
const ADLER_MODULUS = 65521;

export class BlockDeflater {
  #started = false;
  #adler = 1;

  /** The pieces of the stream that this block adds. */
  add(block: Uint8Array, last: boolean): Uint8Array[] {
    const head = this.#started ? NO_BYTES : ZLIB_HEADER;
    this.#started = true;
    this.#adler = adler32(block, this.#adler);
    return [head, compress(block, last), last ? uint32(this.#adler) : NO_BYTES];
  }
}

/**
 * On grain, run-length coding is both smaller and faster than a search for matches. On flat art, text and patterns the
 * search wins by far. A slice from the middle of the block tells which kind it is.
 */
function compress(block: Uint8Array, last: boolean): Uint8Array {
  const middle = Math.max((block.length - TRIAL_BYTES) >> 1, 0);
  const trial = block.subarray(middle, middle + TRIAL_BYTES);
  const runs = deflate(trial, constants.Z_RLE, false).length;
  const search = runs < trial.length / 8 || deflate(trial, constants.Z_DEFAULT_STRATEGY, false).length < runs;
  return deflate(block, search ? constants.Z_DEFAULT_STRATEGY : constants.Z_RLE, last);
}

function deflate(bytes: Uint8Array, strategy: number, last: boolean): Uint8Array {
  return deflateRawSync(bytes, {
    strategy,
    memLevel: 9,
    chunkSize: bytes.length + 1024,
    finishFlush: last ? constants.Z_FINISH : constants.Z_SYNC_FLUSH,
  });
}

/** `node:zlib` does not export its own. The sums are reduced often enough to stay within 31 bits. */
function adler32(bytes: Uint8Array, previous: number): number {
  let low = previous & 0xffff;
  let high = previous >>> 16;
  for (let i = 0; i < bytes.length;) {
    for (const end = Math.min(i + 2048, bytes.length); i < end; i++) {
      low = (low + bytes[i]) | 0;
      high = (high + low) | 0;
    }
    low %= ADLER_MODULUS;
    high %= ADLER_MODULUS;
  }
  return ((high << 16) | low) >>> 0;
}
