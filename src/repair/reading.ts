import type { DecodedHeader, Header } from "../image/image.ts";
import { rawRowBytes } from "../netpbm/formats.ts";
import type { Layout } from "../netpbm/raster/layout.ts";

/** One way to understand the bytes of an image. Without its optional fields, it is the manual's way. */
export interface Reading extends Layout {
  /** The header ends in CR LF, so the raster may have been written in text mode. */
  readonly afterCrlf?: boolean;
  /** The file has this many samples a pixel. Those beyond the header's channels are dropped. */
  readonly samplesInPixel?: number;
  readonly escapes?: Escapes;
  /** From the manual's row to the file's. */
  readonly packings?: readonly Packing[];
  /** Each changes the text of a plain raster in place, and so moves no byte. */
  readonly rewrites?: readonly ((text: Uint8Array, header: Header) => void)[];
  /** So many bytes follow the last row, and belong to the raster. */
  readonly trailer?: number;
  /** The header has only two numbers, and `header.maxval` is a guess that no cause has explained yet. */
  readonly lacksMaxval?: boolean;
  /** A negative plain sample stands for one that is 256 greater. */
  readonly signed?: boolean;
}

/** What happened to a raw raster on its way here, each of which turns some single bytes into two. */
export interface Escapes {
  /** Windows text mode wrote each LF as CR LF. */
  readonly crlf?: boolean;
  /** Each byte was taken for a Latin-1 character and written as UTF-8. */
  readonly utf8?: boolean;
}

/** Another way to store a raw row. */
export interface Packing {
  storedBytes(rowBytes: number): number;
  unpack(stored: Uint8Array, row: Uint8Array): void;
}

export function withHeader(reading: Reading, change: Partial<DecodedHeader>): Reading {
  return { ...reading, header: { ...reading.header, ...change } };
}

export function packed(reading: Reading, packing: Packing): Reading {
  return { ...reading, packings: [...reading.packings ?? [], packing] };
}

export function rewritten(reading: Reading, change: (text: Uint8Array, header: Header) => void): Reading {
  return { ...reading, rewrites: [...reading.rewrites ?? [], change] };
}

/** The text with the rewrites of a reading. If there are any, it is a copy. */
export function rewrite(text: Uint8Array, { rewrites, header }: Reading): Uint8Array {
  if (!rewrites) return text;
  const copy = text.slice();
  for (const change of rewrites) change(copy, header);
  return copy;
}

/** The size of a raw row before each packing, and after the last. */
function rowSizes({ header, samplesInPixel = header.channels, packings = [] }: Reading): number[] {
  const sizes = [rawRowBytes({ ...header, channels: samplesInPixel }, header.magic)];
  for (const packing of packings) sizes.push(packing.storedBytes(sizes[sizes.length - 1]));
  return sizes;
}

/** The size of a raw raster in the file, but for escapes. */
export function storedBytes(reading: Reading): number {
  const sizes = rowSizes(reading);
  return sizes[sizes.length - 1] * reading.header.height + (reading.trailer ?? 0);
}

export function storedSamples({ header, samplesInPixel = header.channels }: Reading): number {
  return header.width * header.height * samplesInPixel;
}

/** The length of a row in the file: samples if it is plain, and bytes if it is raw. */
export function storedRow(reading: Reading): number {
  return reading.plain ? storedSamples(reading) / reading.header.height : rowSizes(reading).at(-1) ?? 0;
}

/** Undoes the packings of one raw row. Every sample of a pixel stays. */
export function unpackRow(stored: Uint8Array, reading: Reading): Uint8Array {
  const sizes = rowSizes(reading);
  return (reading.packings ?? []).reduceRight((bytes, packing, i) => {
    const row = new Uint8Array(sizes[i]);
    packing.unpack(bytes, row);
    return row;
  }, stored);
}
