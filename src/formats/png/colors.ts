import { NO_BYTES, viewOf } from "../../bytes/bytes.ts";
import { Scratch } from "../../bytes/scratch.ts";
import type { Header, Samples } from "../../image/image.ts";
import { unpackWords } from "../../image/samples.ts";
import { type Ihdr, PALETTE, type Pass } from "./grammar.ts";
import { resolutionOf } from "./resolution.ts";
import type { PngStructure } from "./structure.ts";

/** What a PNG says about its image. */
export interface PngHeader extends Header {
  /** The lines of its `Comment` texts. */
  readonly comments: readonly string[];
}

/** Turns the rows of a PNG, as they are stored, into our samples. */
export class PngColors {
  readonly header: PngHeader;
  /** How many pixels have had an index past the palette. */
  strayIndices = 0;
  readonly #ihdr: Ihdr;
  /** The samples of each of the 256 indices. */
  readonly #palette: { table: Uint8Array; entries: number } | undefined;
  /** The colour that stands for transparent. */
  readonly #key: readonly number[] | undefined;
  /** How many low bits of a sample carry nothing. */
  readonly #shift: number;
  readonly #buffers = { unpacked: new Scratch(), widened: new Scratch(), shifted: new Scratch() };

  constructor(png: PngStructure, significantBits: boolean) {
    const { width, height, depth, colorType, samples } = this.#ihdr = png.ihdr;
    const [plte = NO_BYTES, tRNS, sBIT] = ["PLTE", "tRNS", "sBIT"].map((type) => png.colorChunks.get(type));
    let channels = samples;
    if (colorType === PALETTE) {
      const colors = plte.every((level, i) => level === plte[i - i % 3]) ? 1 : 3;
      channels = colors + Number(tRNS !== undefined);
      this.#palette = { table: paletteTable(plte, colors, tRNS), entries: Math.floor(plte.length / 3) };
    } else if (tRNS && samples % 2 === 1 && tRNS.length === 2 * samples) {
      this.#key = Array.from({ length: samples }, (_, c) => viewOf(tRNS).getUint16(2 * c) & (2 ** depth - 1));
      channels++;
    } else if (tRNS) png.ignore("tRNS", png.dataPlace, "it does not match the colour type");

    const full = colorType === PALETTE ? 8 : depth;
    // sBIT says nothing about the alpha of a palette, which has all its 8 bits.
    const hasFineAlpha = colorType === PALETTE && tRNS?.some((alpha) => alpha % 255 !== 0);
    const stated = significantBits && sBIT && !hasFineAlpha ? Math.max(...sBIT) : full;
    const bits = stated >= 1 && stated <= full ? stated : full;
    if (bits !== stated) png.ignore("sBIT", png.dataPlace, "it does not match the depth");
    this.#shift = full - bits;
    const tupleType = channels === 2 ? "GRAYSCALE_ALPHA" : channels === 4 ? "RGB_ALPHA" : undefined;
    this.header = {
      width,
      height,
      channels,
      maxval: 2 ** bits - 1,
      comments: png.comments,
      ...(tupleType && { tupleType }),
      ...resolutionOf(png.colorChunks.get("pHYs")),
    };
  }

  /** `stored` is whole rows of a pass. The result may be `stored` itself, and else is valid until the next call. */
  samplesOf(stored: Uint8Array, { columns, stride }: Pass): Samples {
    const { depth, samples } = this.#ihdr;
    const { unpacked, widened, shifted } = this.#buffers;
    const pixels = stored.length / stride * columns;
    const full = 2 ** depth - 1;
    let data: Samples = stored;
    if (depth !== 8) {
      data = unpacked.samples(full, pixels * samples);
      if (data instanceof Uint16Array) unpackWords(stored, data, false);
      else unpackSmall(stored, depth, columns, data);
    }
    if (this.#palette || this.#key) {
      const narrow = data;
      data = widened.samples(full, pixels * this.header.channels);
      if (this.#palette) this.strayIndices += lookUp(narrow, this.#palette.table, this.#palette.entries, data);
      else if (this.#key) addKeyedAlpha(narrow, this.#key, full, data);
    }
    if (this.#shift === 0) return data;
    const target = shifted.samples(this.header.maxval, data.length);
    for (let i = 0; i < data.length; i++) target[i] = data[i] >> this.#shift;
    return target;
  }
}

/** An index past the palette is opaque black, as the specification says. */
function paletteTable(plte: Uint8Array, colors: number, tRNS: Uint8Array | undefined): Uint8Array {
  const channels = colors + Number(tRNS !== undefined);
  return Uint8Array.from({ length: 256 * channels }, (_, i) => {
    const index = Math.floor(i / channels);
    const channel = i % channels;
    const known = 3 * index + 2 < plte.length;
    if (channel === colors) return known ? tRNS?.[index] ?? 255 : 255;
    return known ? plte[3 * index + channel] : 0;
  });
}

/** Gives how many indices were past the palette. */
function lookUp(indices: Samples, table: Uint8Array, entries: number, target: Samples): number {
  const channels = table.length / 256;
  let strays = 0;
  for (let i = 0, to = 0; i < indices.length; i++) {
    if (indices[i] >= entries) strays++;
    for (let from = indices[i] * channels, end = from + channels; from < end; from++) target[to++] = table[from];
  }
  return strays;
}

function addKeyedAlpha(source: Samples, key: readonly number[], opaque: number, target: Samples): void {
  for (let from = 0, to = 0; from < source.length;) {
    let difference = 0;
    for (let c = 0; c < key.length; c++) difference |= (target[to++] = source[from++]) ^ key[c];
    target[to++] = difference === 0 ? 0 : opaque;
  }
}

/** Samples of 1, 2 or 4 bits. Each row starts on a new byte. */
function unpackSmall(bytes: Uint8Array, depth: number, columns: number, target: Uint8Array): void {
  const stride = Math.ceil(columns * depth / 8);
  const mask = (1 << depth) - 1;
  for (let row = 0, to = 0; to < target.length; row += stride) {
    for (let bit = 0, end = columns * depth; bit < end; bit += depth) {
      target[to++] = (bytes[row + (bit >>> 3)] >> (8 - depth - (bit & 7))) & mask;
    }
  }
}
