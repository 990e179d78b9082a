import { isDigit, isLineEnd, isSpace } from "../../bytes/bytes.ts";
import type { Place } from "../../errors/place.ts";
import { type DecodedHeader, rowSamples } from "../../image/image.ts";
import { isPbm } from "../../netpbm/formats.ts";
import { HISTORY, type Input } from "../../parser/input.ts";
import { barePlace } from "../../parser/places.ts";

/** A look at a row of a few pixels costs more than reading it, so a very tall picture is not followed to its end. */
const MOST_ROWS = 2 ** 14;

/**
 * Notes the first row of a plain raster that does not start a line. A stream has dropped that line by the time that
 * samples are left over.
 */
export class RowLines {
  /** `look` must be called when so many samples have been read: just after the first one of a row. */
  next = 1;
  readonly #header: DecodedHeader;
  #firstLine = 0;
  #overrun: { readonly y: number; readonly place: Place } | undefined;

  constructor(header: DecodedHeader) {
    this.#header = header;
  }

  /** The cursor of `input` is after a sample. `file` has the same offsets, and counts the lines. */
  look(input: Input, file: Input): void {
    const row = rowSamples(this.#header);
    const y = (this.next - 1) / row;
    const start = sampleStart(input, isPbm(this.#header.magic));
    if (y === 0) this.#firstLine = barePlace(file, start).line ?? NaN;
    else if (!startsLine(input, start)) this.#overrun = { y: y - 1, place: barePlace(file, start) };
    // In most files a row takes many lines, and they need no more looks.
    const isWrapped = y === 1 && barePlace(file, start).line !== this.#firstLine + 1;
    this.next = this.#overrun || isWrapped || y === MOST_ROWS ? Infinity : this.next + row;
  }

  /**
   * The first line that has more than a row, if the lines before it have one row each. `surplus` is the place of the
   * first sample that is left over, and the cursor is there.
   */
  firstLongLine(file: Input, surplus: Place): Place | undefined {
    if (!this.#overrun || startsLine(file, file.offset)) return undefined;
    const { y, place } = this.#overrun;
    // If the very first line is too long, only the number of lines shows that they are rows.
    const linesAreRows = y > 0 || surplus.line === this.#firstLine + this.#header.height - 1;
    return linesAreRows && place.line === this.#firstLine + y ? place : undefined;
  }
}

/** Each of the two steps back stays inside the bytes that the input always keeps. */
const REACH = HISTORY / 2;

function sampleStart(input: Input, bitmap: boolean): number {
  let at = input.offset - 1;
  while (!bitmap && at > input.offset - REACH && isDigit(input.byteAt(at - 1))) at--;
  return at;
}

function startsLine(input: Input, start: number): boolean {
  for (let at = start - 1; at >= start - REACH; at--) {
    const byte = input.byteAt(at);
    if (isLineEnd(byte) || !isSpace(byte)) return isLineEnd(byte);
  }
  return true;
}
