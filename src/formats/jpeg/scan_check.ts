/**
 * Finds damage in the pixel data. A JPEG has no checksum, but each scan must hold exactly the codes of its blocks. The
 * library does not notice codes that are left over, and so it missed half of the random damage that libjpeg reports.
 */

import { encodeJpeg } from "@jimp/jpeg-js";
import { viewOf } from "../../bytes/bytes.ts";
import { ProgressiveAc, skipAc, type SkipBlock, skipDc } from "./blocks.ts";
import type { Fault } from "./errors.ts";
import { type Component, type ScanHeader, scanHeaderOf } from "./grammar.ts";
import { Bits, definitionsIn, HuffmanTable } from "./huffman.ts";
import { Intervals } from "./intervals.ts";
import { MARKER } from "./markers.ts";
import type { Frame, Segment } from "./structure.ts";

/** The standard allows no more. */
const MOST_BLOCKS_IN_UNIT = 10;

/** In place of the lowest bit of a coefficient that no scan has given yet. */
const NOT_GIVEN = -1;

export const LEFT_OVER = "its pixel data does not end where the picture does";

export interface ScanReport {
  /** The first, with the scan that it is in. */
  readonly fault?: Fault & { readonly scan: Segment };
  /** The indices of the components that no scan has, up to the fault. */
  readonly missing: readonly number[];
  /** The scans have every bit of every coefficient. The standard does not demand that. */
  readonly isComplete: boolean;
}

export function checkScans(frame: Frame, segments: readonly Segment[]): ScanReport {
  const checker = new ScanChecker(frame);
  let fault: ScanReport["fault"];
  for (const segment of segments) {
    const what = checker.add(segment);
    if (what === undefined) continue;
    fault = { offset: segment.offset, what, scan: segment };
    break;
  }
  return {
    fault,
    missing: checker.lowestBits.flatMap(([dc], index) => dc === NOT_GIVEN ? [index] : []),
    isComplete: checker.lowestBits.every((bits) => bits.every((bit) => bit === 0)),
  };
}

class ScanChecker {
  /** For each component and each of its 64 coefficients, the lowest bit that the scans have given. */
  readonly lowestBits: Int8Array[];
  readonly #frame: Frame;
  readonly #definitions = new Map<number, Uint8Array>();
  /** By component, for `ProgressiveAc`. */
  readonly #nonzero: Int32Array[] = [];
  /** The units between two restart markers. */
  #interval = Infinity;

  constructor(frame: Frame) {
    this.#frame = frame;
    this.lowestBits = frame.components.map(() => new Int8Array(64).fill(NOT_GIVEN));
  }

  /** Gives what is wrong with the segment, if anything is. */
  add({ marker, body, data }: Segment): string | undefined {
    if (marker === MARKER.huffmanTables) {
      for (const [key, definition] of definitionsIn(body)) this.#definitions.set(key, definition);
    }
    if (marker === MARKER.restartInterval && body.length >= 2) this.#interval = viewOf(body).getUint16(0) || Infinity;
    if (!data) return undefined;

    const written = scanHeaderOf(body, this.#frame.components);
    // Only a progressive scan uses these fields, and some cameras leave them 0.
    const scan = written && !this.#frame.progressive
      ? { ...written, first: 0, last: 63, highBit: 0, lowBit: 0 }
      : written;
    if (!scan || !this.#isPossible(scan)) return "the header of a scan is not valid";
    if (!this.#followsEarlierScans(scan)) return "a scan is missing, or in the wrong place";
    // Arithmetic coding has no wrong codes and no exact end, so only decoding it can show damage.
    return this.#frame.arithmetic ? undefined : this.#checkCodes(scan, data);
  }

  #isPossible({ parts, first, last }: ScanHeader): boolean {
    const blocks = parts.reduce((sum, { index }) => sum + blocksInUnit(this.#frame.components[index]), 0);
    if (parts.length > 1 && blocks > MOST_BLOCKS_IN_UNIT) return false;
    if (!this.#frame.progressive) return true;
    return first === 0 ? last === 0 : first <= last && last < 64 && parts.length === 1;
  }

  #followsEarlierScans({ parts, first, last, highBit, lowBit }: ScanHeader): boolean {
    return parts.every(({ index }) => {
      const lowest = this.lowestBits[index];
      if (first > 0 && lowest[0] === NOT_GIVEN) return false;
      const given = lowest.subarray(first, last + 1);
      const follows = given.every((bit) => Math.max(bit, 0) === highBit);
      given.fill(lowBit);
      return follows;
    });
  }

  #checkCodes(scan: ScanHeader, data: Uint8Array): string | undefined {
    const units = unitsIn(this.#frame, scan);
    const unit: SkipBlock[] = [];
    let progressiveAc: ProgressiveAc | undefined;
    for (const { index, dcTable, acTable } of scan.parts) {
      const dc = this.#table(dcTable);
      const ac = this.#table(16 + acTable);
      if (scan.first > 0 && ac) {
        progressiveAc = new ProgressiveAc(ac, scan, this.#nonzero[index] ??= new Int32Array(2 * units));
      }
      const skip = this.#frame.progressive ? progressiveSkipper(scan, dc, progressiveAc) : sequentialSkipper(dc, ac);
      if (!skip) return "a Huffman table is missing";
      const blocks = scan.parts.length > 1 ? blocksInUnit(this.#frame.components[index]) : 1;
      for (let block = 0; block < blocks; block++) unit.push(skip);
    }

    const intervals = new Intervals(data, !this.#frame.progressive);
    for (let from = 0; from < units; from += this.#interval) {
      if (from > 0 && !intervals.endsInOrder) return "a restart marker is missing, or has the wrong number";
      intervals.next();
      if (progressiveAc) progressiveAc.emptyBlocks = 0;
      const what = checkInterval(intervals, unit, from, Math.min(from + this.#interval, units));
      if (what) return what;
    }
    // Some cameras write a restart marker after the last interval too.
    while (!intervals.isLast) {
      intervals.next();
      if (intervals.buffer.subarray(0, intervals.length).some((byte) => byte !== 0)) return LEFT_OVER;
    }
    return undefined;
  }

  #table(key: number): HuffmanTable | undefined {
    const definition = this.#definitions.get(key) ?? (this.#frame.progressive ? undefined : standardTables().get(key));
    return definition && new HuffmanTable(definition);
  }
}

function checkInterval(intervals: Intervals, unit: readonly SkipBlock[], from: number, to: number): string | undefined {
  const bits = new Bits(intervals.buffer);
  for (let index = from; index < to; index++) {
    let isValid = true;
    for (let block = 0; block < unit.length && isValid; block++) isValid = unit[block](bits, index);
    if (8 * bits.byte + bits.bit > 8 * intervals.length) return "a part of its pixel data is missing or wrong";
    if (!isValid) return "its pixel data has a code that cannot be right";
  }
  return intervals.isPaddingFrom(bits.byte, bits.bit) ? undefined : LEFT_OVER;
}

function sequentialSkipper(dc: HuffmanTable | undefined, ac: HuffmanTable | undefined): SkipBlock | undefined {
  if (!dc || !ac) return undefined;
  const steps = ac.steps();
  return (bits) => skipDc(bits, dc) && skipAc(bits, ac, steps);
}

function progressiveSkipper(
  { first, highBit }: ScanHeader,
  dc: HuffmanTable | undefined,
  ac: ProgressiveAc | undefined,
): SkipBlock | undefined {
  if (first > 0) return ac && (highBit === 0 ? ac.skipFirst : ac.skipRefinement).bind(ac);
  if (highBit === 0) return dc && ((bits) => skipDc(bits, dc));
  return (bits) => {
    bits.skip(1);
    return true;
  };
}

function blocksInUnit({ across, down }: Component): number {
  return across * down;
}

/** In a scan of one component, a unit is one block. Otherwise it has the blocks of each component at one place. */
function unitsIn({ width, height, components }: Frame, { parts }: ScanHeader): number {
  const { across, down } = parts.length === 1 ? components[parts[0].index] : { across: 1, down: 1 };
  const unitWidth = 8 * Math.max(...components.map((each) => each.across));
  const unitHeight = 8 * Math.max(...components.map((each) => each.down));
  return Math.ceil(width * across / unitWidth) * Math.ceil(height * down / unitHeight);
}

let standard: Map<number, Uint8Array> | undefined;

/** Webcams leave out the Huffman tables, and mean those of the standard. The library writes them if it is asked to. */
function standardTables(): Map<number, Uint8Array> {
  if (standard) return standard;
  const file = encodeJpeg({ width: 1, height: 1, data: new Uint8Array(3) }, { optimizeHuffman: false });
  const at = file.findIndex((byte, i) => byte === 0xff && file[i + 1] === MARKER.huffmanTables);
  return standard = new Map(definitionsIn(file.subarray(at + 4, at + 2 + viewOf(file).getUint16(at + 2))));
}
