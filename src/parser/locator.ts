import { CR, LF } from "../bytes/bytes.ts";

/** Where a byte is. */
export interface Position {
  /** Bytes from the start of the input, from 0. */
  readonly offset: number;
  /** Counted from 1. It is missing after binary data, where lines have no meaning. */
  readonly line?: number;
  /** Bytes from the start of the line, from 1. */
  readonly column?: number;
}

export interface LocatorOptions {
  /** For transcoded input: how many bytes of the original these bytes stand for. */
  readonly originalLength?: (bytes: Uint8Array) => number;
  /** Keep a tally of the lines that are longer than this. */
  readonly longestLine?: number;
}

/** What is known about the input up to `at`. */
interface Checkpoint {
  at: number;
  offset: number;
  line: number;
  lineStart: number;
  /** A lone CR ends a line only until the first LF. That serves old Mac files, and agrees with `sed` on the rest. */
  sawLf: boolean;
  afterCr: boolean;
  longLines: number;
  firstLongLine?: Position;
}

/** The bytes of the input between two offsets. */
type Window = (from: number, to: number) => Uint8Array;

/** Works out lines and columns on demand, so that no parser has to count them. */
export class Locator {
  readonly #window: Window;
  readonly #options: LocatorOptions;
  #inText = true;
  #floor: Checkpoint = { at: 0, offset: 0, line: 1, lineStart: 0, sawLf: false, afterCr: false, longLines: 0 };
  #latest: Checkpoint = this.#floor;
  #recent: Checkpoint = this.#floor;
  #expected = 0;

  constructor(window: Window, options: LocatorOptions) {
    this.#window = window;
    this.#options = options;
  }

  leaveText(): void {
    this.#inText = false;
  }

  /** Leaves the first `length` bytes, a byte-order mark, out of the columns of the first line. */
  skipMark(length: number): void {
    this.#latest = this.#recent = this.#floor = { ...this.#floor, lineStart: length };
  }

  /** Promises that nothing before `at` will be asked for again. */
  release(at: number): void {
    if (at > this.#floor.at) this.#floor = this.#reach(at);
  }

  /** Says how far back a parser may go, so that going back does not mean counting from the start each time. */
  expectFrom(at: number): void {
    this.#expected = at;
  }

  locate(at: number): Position {
    const { offset, line, lineStart } = this.#reach(at);
    return this.#inText ? { offset, line, column: Math.max(at - lineStart, 0) + 1 } : { offset };
  }

  longLinesBefore(at: number): { count: number; first?: Position } {
    const { longLines, firstLongLine } = this.#reach(at);
    return { count: longLines, first: firstLongLine };
  }

  #reach(at: number): Checkpoint {
    if (this.#latest.at <= at) return this.#latest = this.#advance(this.#latest, at);
    const via = Math.max(Math.min(this.#expected, at), this.#floor.at);
    const usable = this.#recent.at >= this.#floor.at && this.#recent.at <= via;
    this.#recent = this.#advance(usable ? this.#recent : this.#floor, via);
    return this.#latest = this.#advance(this.#recent, at);
  }

  #advance(from: Checkpoint, at: number): Checkpoint {
    const point = { ...from };
    const bytes = this.#window(point.at, at);
    if (this.#inText) this.#countLines(point, bytes);
    point.offset += this.#originalLength(bytes);
    point.at = at;
    return point;
  }

  #originalLength(bytes: Uint8Array): number {
    return this.#options.originalLength?.(bytes) ?? bytes.length;
  }

  #countLines(point: Checkpoint, bytes: Uint8Array): void {
    const longest = this.#options.longestLine ?? Infinity;
    let i = 0;
    for (; i < bytes.length && (!point.sawLf || longest !== Infinity); i++) {
      const byte = bytes[i];
      if (byte === LF || (byte === CR && !point.sawLf)) {
        if (!point.afterCr || byte === CR) point.line++;
        point.lineStart = point.at + i + 1;
        point.sawLf ||= byte === LF;
      } else if (point.at + i - point.lineStart === longest && byte !== CR) {
        point.longLines++;
        point.firstLongLine ??= {
          offset: point.offset + this.#originalLength(bytes.subarray(0, i)),
          line: point.line,
          column: longest + 1,
        };
      }
      point.afterCr = byte === CR && !point.sawLf;
    }
    const lines = countLineFeeds(bytes.subarray(i));
    if (lines === 0) return;
    point.line += lines;
    point.lineStart = point.at + bytes.lastIndexOf(LF) + 1;
  }
}

/** Four bytes at a time, because every byte of a streamed text passes through here. */
function countLineFeeds(bytes: Uint8Array): number {
  const start = Math.min(-bytes.byteOffset & 3, bytes.length);
  const end = bytes.length - (bytes.length - start) % 4;
  let count = 0;
  for (let i = 0; i < start; i++) if (bytes[i] === LF) count++;
  for (let i = end; i < bytes.length; i++) if (bytes[i] === LF) count++;
  if (end === start) return count;
  return count + end - start -
    countOtherBytes(new Int32Array(bytes.buffer, bytes.byteOffset + start, (end - start) / 4));
}

/** Each byte of `sums` counts for its place in the words. After 63 words, their total still fits in one byte. */
function countOtherBytes(words: Int32Array): number {
  let count = 0;
  for (let i = 0; i < words.length;) {
    let sums = 0;
    for (const end = Math.min(i + 63, words.length) | 0; i < end; i = (i + 1) | 0) {
      const difference = words[i] ^ 0x0a0a0a0a;
      sums = (sums + (((((difference & 0x7f7f7f7f) + 0x7f7f7f7f) | difference) >> 7) & 0x01010101)) | 0;
    }
    count += Math.imul(sums, 0x01010101) >>> 24;
  }
  return count;
}
