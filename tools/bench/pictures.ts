/** The benchmark's pictures. They are computed, so that every machine measures the same bytes. */

import { generate, type Image } from "../../mod.ts";

/** From 0 to 1, and always the same for the same three integers. */
export function hash(x: number, y: number, seed: number): number {
  let bits = Math.imul(x, 0x27d4eb2d) ^ Math.imul(y, 0x165667b1) ^ Math.imul(seed, 0x9e3779b1);
  bits = Math.imul(bits ^ (bits >>> 15), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
}

/** Smooth noise from 0 to 1, with features of about `size` pixels. */
function clouds(x: number, y: number, size: number, seed: number): number {
  const left = Math.floor(x / size);
  const top = Math.floor(y / size);
  const across = x / size - left;
  const down = y / size - top;
  const upper = hash(left, top, seed) * (1 - across) + hash(left + 1, top, seed) * across;
  const lower = hash(left, top + 1, seed) * (1 - across) + hash(left + 1, top + 1, seed) * across;
  return upper * (1 - down) + lower * down;
}

/** Shapes with edges, texture at several scales, and sensor grain of about 3 levels in 255. */
export function photo(width: number, height: number, maxval = 255): Image {
  const pixel = [0, 0, 0];
  return generate({ width, height, maxval }, (x, y) => {
    const shape = clouds(x, y, 400, 1) > 0.5 ? 0.15 : 0;
    const light = shape + 0.3 * clouds(x, y, 900, 2) + 0.15 * clouds(x, y, 60, 3) + 0.08 * clouds(x, y, 7, 4);
    for (let c = 0; c < 3; c++) {
      const grain = 0.03 * (hash(x, y, 10 + c) - hash(x, y, 20 + c));
      pixel[c] = maxval * (light + 0.3 * clouds(x, y, 700, 5 + c) + grain);
    }
    return pixel;
  });
}

/** Shaded spheres on a chequered floor under a sky, without noise. */
export function render(width: number, height: number): Image {
  const spheres = [[-0.42, 0.05, 0.17, 0.9, 0.3, 0.2], [0, 0, 0.22, 0.3, 0.8, 0.4], [0.42, 0.08, 0.15, 0.3, 0.4, 0.9]];
  return generate({ width, height }, (column, row) => {
    const x = (column - width / 2) / height;
    const y = (row - height / 2) / height;
    for (const [centreX, centreY, radius, ...color] of spheres) {
      const u = (x - centreX) / radius;
      const v = (y - centreY) / radius;
      if (u * u + v * v >= 1) continue;
      const light = 0.15 + 0.85 * Math.max(0.66 * Math.sqrt(1 - u * u - v * v) - 0.45 * u - 0.6 * v, 0);
      return color.map((level) => 255 * Math.sqrt(level * light));
    }
    const glow = 1 - Math.hypot(x, y);
    if (y < 0.05) return [120 + 120 * glow, 170 + 75 * glow, 255];
    const light = ((Math.floor(x / y) + Math.floor(1 / y)) & 1 ? 230 : 120) * glow;
    return [light, 0.95 * light, 0.85 * light];
  });
}

/** Lines of letters from an invented alphabet, black on white, with soft edges. */
export function page(width: number, height: number): Image {
  const ink = (x: number, y: number): number => {
    const letterX = Math.floor(x / 24);
    const line = Math.floor(y / 48);
    const strokeX = Math.floor((x % 24) / 3.7);
    const strokeY = Math.floor((y % 48) / 4.3);
    const letter = Math.floor(32 * hash(letterX, line, 1));
    return letter < 26 && strokeX < 5 && strokeY < 7 && hash(strokeX, strokeY, letter) < 0.45 ? 1 : 0;
  };
  return generate({ width, height }, (x, y) => {
    if (Math.min(x, y, width - x, height - y) < 192) return 255;
    return 255 - 63.75 * (ink(x, y) + ink(x + 0.5, y) + ink(x, y + 0.5) + ink(x + 0.5, y + 0.5));
  });
}
