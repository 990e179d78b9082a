/** Reduces 8-bit RGB to the 256 colours that a sixel terminal can be counted on to have. */

import type { Image } from "../image/image.ts";

export interface Indexed {
  readonly palette: readonly (readonly number[])[];
  /** One a pixel. */
  readonly indices: Uint8Array;
}

const MOST_COLORS = 256;
/** Of red, green and blue. The eye sees most in green. */
const LEVELS = [6, 7, 6];

export function quantize(picture: Image): Indexed {
  return exact(picture) ?? dithered(picture);
}

/** `undefined` if the picture has too many colours. Gray pictures and flat art do not. */
function exact({ data }: Image): Indexed | undefined {
  const known = new Map<number, number>();
  const indices = new Uint8Array(data.length / 3);
  for (let pixel = 0; pixel < indices.length; pixel++) {
    const color = (data[3 * pixel] << 16) | (data[3 * pixel + 1] << 8) | data[3 * pixel + 2];
    const index = known.get(color) ?? known.size;
    if (index === MOST_COLORS) return undefined;
    known.set(color, indices[pixel] = index);
  }
  return { palette: [...known.keys()].map((color) => [color >> 16, (color >> 8) & 255, color & 255]), indices };
}

/** An even grid of colours, with Floyd and Steinberg's error diffusion. */
function dithered({ width, height, data }: Image): Indexed {
  const indices = new Uint8Array(width * height);
  // A pixel of margin on each side takes the error that falls off the picture.
  let [errors, below] = [new Float32Array(3 * (width + 2)), new Float32Array(3 * (width + 2))];
  for (let y = 0; y < height; y++, [errors, below] = [below, errors.fill(0)]) {
    for (let x = 0, pixel = y * width; x < width; x++, pixel++) {
      for (let c = 0, at = 3 * (x + 1); c < 3; c++, at++) {
        const wanted = Math.min(Math.max(data[3 * pixel + c] + errors[at], 0), 255);
        const level = Math.round(wanted * (LEVELS[c] - 1) / 255);
        const error = (wanted - intensity(level, c)) / 16;
        indices[pixel] = indices[pixel] * LEVELS[c] + level;
        errors[at + 3] += 7 * error;
        below[at - 3] += 3 * error;
        below[at] += 5 * error;
        below[at + 3] += error;
      }
    }
  }
  const [reds, greens, blues] = LEVELS;
  const palette = Array.from(
    { length: reds * greens * blues },
    (_, index) =>
      [Math.floor(index / blues / greens), Math.floor(index / blues) % greens, index % blues].map(intensity),
  );
  return { palette, indices };
}

function intensity(level: number, channel: number): number {
  return level * 255 / (LEVELS[channel] - 1);
}
