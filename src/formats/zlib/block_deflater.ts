/** One zlib stream, made of blocks that are compressed apart so that each can have the strategy that suits it. */

import type * as NodeModule from "node:zlib";
import { NO_BYTES, uint32 } from "../../bytes/bytes.ts";
import { adler32 } from "./checksums.ts";
import type { Deflater } from "./zlib.ts";

export type NodeZlib = typeof NodeModule;

/** Deflate with a 32 KiB window. */
const ZLIB_HEADER = /* @__PURE__ */ Uint8Array.of(0x78, 0x9c);
const TRIAL_BYTES = 32 * 1024;
/** Bun has zlib-ng, whose level 6 makes a page of text a quarter larger. Elsewhere, level 9 takes 5 to 9 times as long. */
const FLAT_LEVEL = "Bun" in globalThis ? 9 : 6;
const RUN_PROBES = 1000;
/** A smaller buffer may be a pool that the runtime shares among many results. */
const UNSHARED_BYTES = 256 * 1024;

export class BlockDeflater implements Deflater {
  readonly #native: NodeZlib;
  #lastOutput: Uint8Array | undefined;
  #adler = 1;

  constructor(native: NodeZlib) {
    this.#native = native;
  }

  add(block: Uint8Array, last: boolean): Uint8Array[] {
    const head = this.#lastOutput ? NO_BYTES : ZLIB_HEADER;
    if (this.#lastOutput) release(this.#lastOutput);
    this.#lastOutput = compress(this.#native, block, last);
    this.#adler = adler32(block, this.#adler);
    return [head, this.#lastOutput, last ? uint32(this.#adler) : NO_BYTES];
  }
}

/**
 * `node:zlib` cannot write into a buffer of ours. If we wait for the garbage collector, its own buffers add up to tens
 * of megabytes.
 */
export function release({ buffer }: Uint8Array): void {
  // Node 20 has no `transfer`.
  if (buffer instanceof ArrayBuffer && buffer.byteLength >= UNSHARED_BYTES) buffer.transfer?.(0);
}

/**
 * On grain, doing without a search for matches is both smaller and faster. On flat art, text and patterns the search
 * wins by far. A slice from the middle of the block tells which kind it is.
 */
function compress({ constants, deflateRawSync }: NodeZlib, block: Uint8Array, last: boolean): Uint8Array {
  const deflate = (bytes: Uint8Array, strategy: number, level = 6): Uint8Array =>
    deflateRawSync(bytes, {
      strategy,
      level,
      // zlib clears tables of this size for each call, and a small block would not fill the largest.
      memLevel: bytes.length > TRIAL_BYTES ? 9 : 7,
      chunkSize: bytes.length + 1024,
      finishFlush: last ? constants.Z_FINISH : constants.Z_SYNC_FLUSH,
    });
  const quick = hasRuns(block) ? constants.Z_RLE : constants.Z_HUFFMAN_ONLY;
  const search = constants.Z_DEFAULT_STRATEGY;
  const middle = Math.max((block.length - TRIAL_BYTES) >> 1, 0);
  const trial = block.subarray(middle, middle + TRIAL_BYTES);
  const unsearched = deflate(trial, quick);
  if (unsearched.length < trial.length / 8) return deflate(block, search, FLAT_LEVEL);
  const searched = deflate(trial, search);
  const [smaller, strategy] = searched.length < unsearched.length ? [searched, search] : [unsearched, quick];
  return trial.length === block.length ? smaller : deflate(block, strategy);
}

/** Whether, of places spread over all the block, more than a few start four equal bytes. */
function hasRuns(block: Uint8Array): boolean {
  let runs = 0;
  for (let at = 0, stride = Math.ceil(block.length / RUN_PROBES) | 1; at + 3 < block.length; at += stride) {
    if (block[at] === block[at + 1] && block[at] === block[at + 2] && block[at] === block[at + 3]) runs++;
  }
  return runs > RUN_PROBES / 100;
}
