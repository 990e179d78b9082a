/** One zlib stream, made of blocks that are compressed apart so that each can have the strategy that suits it. */

import { constants, deflateRawSync } from "node:zlib";
import { NO_BYTES, viewOf } from "../bytes/bytes.ts";
import { uint32 } from "./chunk.ts";

/** Deflate with a 32 KiB window. */
const ZLIB_HEADER = Uint8Array.of(0x78, 0x9c);
const TRIAL_BYTES = 32 * 1024;
const ADLER_MODULUS = 65521;
/** The sums stay within 31 bits for this many bytes. */
const ADLER_RUN = 2048;
/** A smaller buffer may be a pool that the runtime shares among many results. */
const UNSHARED_BYTES = 256 * 1024;

export class BlockDeflater {
  #lent: Uint8Array | undefined;
  #adler = 1;

  /** The pieces of the stream that this block adds, on loan until the next call. */
  add(block: Uint8Array, last: boolean): Uint8Array[] {
    const head = this.#lent ? NO_BYTES : ZLIB_HEADER;
    if (this.#lent) release(this.#lent);
    this.#lent = compress(block, last);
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

/** `node:zlib` does not export its own. */
function adler32(bytes: Uint8Array, previous: number): number {
  const sums = { low: previous & 0xffff, high: previous >>> 16 };
  const odd = bytes.length % 4;
  for (let i = 0; i < odd; i++) sums.high += sums.low += bytes[i];
  const view = viewOf(bytes);
  for (let at = odd; at < bytes.length; at += ADLER_RUN) {
    addWords(view, at, Math.min(at + ADLER_RUN, bytes.length), sums);
  }
  return (sums.high % ADLER_MODULUS) * 0x10000 + sums.low % ADLER_MODULUS;
}

/** Four bytes a step: each multiplication weighs two of them, and leaves their sum in its upper half. */
function addWords(view: DataView, from: number, to: number, sums: { low: number; high: number }): void {
  let { low, high } = sums;
  for (let at = from; at < to; at += 4) {
    const word = view.getInt32(at, true);
    const firstAndThird = word & 0xff00ff;
    const secondAndFourth = (word >> 8) & 0xff00ff;
    high = (high + 4 * low + ((Math.imul(firstAndThird, 0x40002) + Math.imul(secondAndFourth, 0x30001)) >>> 16)) | 0;
    low = (low + (Math.imul(firstAndThird + secondAndFourth, 0x10001) >>> 16)) | 0;
  }
  sums.low = low % ADLER_MODULUS;
  sums.high = high % ADLER_MODULUS;
}
