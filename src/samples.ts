/** Loops over samples that encoders and transforms share. Each fills its `target` from its `source`. */

import { viewOf } from "./bytes.ts";
import { allocateSamples, type Samples } from "./image.ts";

/** A table for `lookUp` that takes each sample through `curve`, which maps 0..1 to 0..1, with one rounding. */
export function curveTable(from: number, to: number, curve: (level: number) => number): Samples {
  return allocateSamples(to, from + 1).map((_, sample) => Math.min(Math.round(curve(sample / from) * to), to));
}

/** A table for `lookUp` that changes maxval. In whole numbers, so that halves round up exactly as in `pamdepth`. */
export function scaleTable(from: number, to: number): Samples {
  return allocateSamples(to, from + 1).map((_, sample) => Math.floor((sample * to + (from >>> 1)) / from));
}

export function lookUp(table: Samples, source: Samples, target: Samples): void {
  const count = target.length;
  let i = 0;
  for (; i + 4 <= count; i += 4) {
    target[i] = table[source[i]];
    target[i + 1] = table[source[i + 1]];
    target[i + 2] = table[source[i + 2]];
    target[i + 3] = table[source[i + 3]];
  }
  for (; i < count; i++) target[i] = table[source[i]];
}

export function grayToRgb(source: Samples, target: Samples): void {
  for (let from = 0, to = 0; from < source.length; from++, to += 3) {
    target[to] = target[to + 1] = target[to + 2] = source[from];
  }
}

/** Two bytes a sample, the most significant first, as both Netpbm and PNG have them. */
export function packWords(source: Samples, target: Uint8Array): void {
  const view = viewOf(target);
  const count = source.length;
  let i = 0;
  for (; i + 2 <= count; i += 2) view.setInt32(2 * i, (source[i] << 16) | source[i + 1]);
  if (i < count) view.setUint16(2 * i, source[i]);
}

/** Eight samples a byte, each row filled out with zero bits. `blackBit` is 1 in PBM and 0 in PNG. */
export function packBits(source: Samples, width: number, blackBit: 0 | 1, target: Uint8Array): void {
  for (let row = 0, to = 0; row < source.length; row += width) {
    for (let x = 0; x < width; x += 8) {
      const count = Math.min(8, width - x);
      let byte = 0;
      for (let bit = 0; bit < count; bit++) byte = (byte << 1) | (source[row + x + bit] ^ blackBit);
      target[to++] = byte << (8 - count);
    }
  }
}
