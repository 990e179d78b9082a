/** Reduces pictures to 256 colours, for GIF and for sixel terminals. */

import { BUSY, type Work } from "../../bytes/pauses.ts";
import { Ditherer, type PaletteFit } from "./dither.ts";
import { choosePalette, TRANSPARENT } from "./palette.ts";

export interface Indexed {
  /** Red, green and blue of each entry. */
  readonly palette: readonly (readonly number[])[];
  /** One a pixel. The index after the palette leaves the pixel as it was before, or transparent. */
  readonly indices: Uint8Array;
  /** The pixels of the picture before must be removed first, because some of them become transparent. */
  readonly clears: boolean;
}

const MOST_COLORS = 256;

/** One number for each pixel of 8-bit RGB or RGBA. A pixel that is less than half opaque is `TRANSPARENT`. */
export function packedColors(samples: Uint8Array, channels: number, target: Int32Array): Int32Array {
  for (let from = 0, to = 0; from < samples.length; from += channels, to++) {
    const color = samples[from] | samples[from + 1] << 8 | samples[from + 2] << 16;
    target[to] = channels === 4 && samples[from + 3] < 128 ? TRANSPARENT : color;
  }
  return target;
}

/** Takes the frames of an animation. It paints only the pixels that have changed, so the others cannot flicker. */
export class Quantizer {
  /** The colours that the frame before wanted, and whether it shows them exactly. */
  #before: { pixels: Int32Array; exact: boolean } | undefined;
  /** It is kept for as long as it suits the frames. */
  #last: { ditherer: Ditherer; fit: PaletteFit } | undefined;

  /** It keeps `pixels` until the next call. */
  *next(pixels: Int32Array, width: number): Work<Indexed> {
    const before = this.#before;
    const clears = before !== undefined && becomesTransparent(before.pixels, pixels);
    const colors = distinctColors(pixels);
    const keeps = before && !clears && (!colors || (before.exact && colors.size < MOST_COLORS));
    const wanted = keeps ? changesOnly(before.pixels, pixels) : pixels;
    yield BUSY;
    const indices = new Uint8Array(pixels.length);
    this.#before = { pixels, exact: colors !== undefined };
    const palette = colors
      ? paintExactly(wanted, colors, indices)
      : yield* this.#dither(pixels, wanted, width, indices);
    return { palette: Array.from(palette, (color) => [color & 255, (color >> 8) & 255, color >> 16]), indices, clears };
  }

  *#dither(pixels: Int32Array, wanted: Int32Array, width: number, indices: Uint8Array): Work<Int32Array> {
    if (this.#last) {
      const { ditherer, fit } = this.#last;
      const { mean, worst } = yield* ditherer.paint(wanted, width, indices);
      // What moves often has more colours than the rest, so its mean may be well above that of the whole picture.
      if (mean <= 2 * fit.mean + 16 && worst <= 2 * fit.worst + 100) return ditherer.palette;
    }
    const ditherer = new Ditherer(yield* choosePalette(pixels, MOST_COLORS - 1));
    this.#last = { ditherer, fit: yield* ditherer.paint(wanted, width, indices) };
    return ditherer.palette;
  }
}

function becomesTransparent(before: Int32Array, pixels: Int32Array): boolean {
  for (let i = 0; i < pixels.length; i++) if (pixels[i] === TRANSPARENT && before[i] !== TRANSPARENT) return true;
  return false;
}

/** Overwrites `before`. */
function changesOnly(before: Int32Array, pixels: Int32Array): Int32Array {
  for (let i = 0; i < pixels.length; i++) before[i] = before[i] === pixels[i] ? TRANSPARENT : pixels[i];
  return before;
}

/** The index of each opaque colour. `undefined` if there are too many, with transparent as one of them. */
function distinctColors(pixels: Int32Array): Map<number, number> | undefined {
  const seen = new Set<number>();
  for (let i = 0; i < pixels.length; i++) {
    if ((i === 0 || pixels[i] !== pixels[i - 1]) && seen.add(pixels[i]).size > MOST_COLORS) return undefined;
  }
  seen.delete(TRANSPARENT);
  return new Map(Array.from(seen, (color, index) => [color, index]));
}

function paintExactly(pixels: Int32Array, colors: Map<number, number>, indices: Uint8Array): Int32Array {
  for (let i = 0; i < pixels.length; i++) {
    indices[i] = i > 0 && pixels[i] === pixels[i - 1] ? indices[i - 1] : colors.get(pixels[i]) ?? colors.size;
  }
  return Int32Array.from(colors.keys());
}
