/** One zlib stream, made of blocks that are compressed apart so that each can have the strategy that suits it. */

import { NO_BYTES, uint32 } from "../bytes.ts";
import { adler32 } from "./checksums.ts";
import type { NodeZlib } from "./native.ts";
import type { Deflater } from "./zlib.ts";

/** Deflate with a 32 KiB window. */
const ZLIB_HEADER = Uint8Array.of(0x78, 0x9c);
const TRIAL_BYTES = 32 * 1024;
/** A smaller buffer may be a pool that the runtime shares among many results. */
const UNSHARED_BYTES = 256 * 1024;

export class BlockDeflater implements Deflater {
  readonly #native: NodeZlib;
  #lent: Uint8Array | undefined;
  #adler = 1;

  constructor(native: NodeZlib) {
    this.#native = native;
  }

  add(block: Uint8Array, last: boolean): Uint8Array[] {
    const head = this.#lent ? NO_BYTES : ZLIB_HEADER;
    if (this.#lent) release(this.#lent);
    this.#lent = compress(this.#native, block, last);
    this.#adler = adler32(block, this.#adler);
    return [head, this.#lent, last ? uint32(this.#adler) : NO_BYTES];
  }
}

/** `node:zlib` cannot write into a buffer of ours, and left to the collector its own pile up by tens of megabytes. */
function release({ buffer }: Uint8Array): void {
  // Node 20 has no `transfer`.
  if (buffer instanceof ArrayBuffer && buffer.byteLength >= UNSHARED_BYTES) buffer.transfer?.(0);
}

/**
 * On grain, run-length coding is both smaller and faster than a search for matches. On flat art, text and patterns the
 * search wins by far. A slice from the middle of the block tells which kind it is.
 */
function compress({ constants, deflateRawSync }: NodeZlib, block: Uint8Array, last: boolean): Uint8Array {
  const deflate = (bytes: Uint8Array, strategy: number, final: boolean): Uint8Array =>
    deflateRawSync(bytes, {
      strategy,
      memLevel: 9,
      chunkSize: bytes.length + 1024,
      finishFlush: final ? constants.Z_FINISH : constants.Z_SYNC_FLUSH,
    });
  const middle = Math.max((block.length - TRIAL_BYTES) >> 1, 0);
  const trial = block.subarray(middle, middle + TRIAL_BYTES);
  const runs = deflate(trial, constants.Z_RLE, false).length;
  const search = runs < trial.length / 8 || deflate(trial, constants.Z_DEFAULT_STRATEGY, false).length < runs;
  return deflate(block, search ? constants.Z_DEFAULT_STRATEGY : constants.Z_RLE, last);
}
