/** Pictures that look like the work of a class, and the mistakes in it. */

import { generate, type Image } from "../mod.ts";
import { seeded } from "./helpers.ts";

/** Discs under a sky. The same seed gives the same scene at any size. */
export function scene(seed: number, width = 120, height = 68): Image {
  const random = seeded(seed);
  const discs = Array.from({ length: 6 }, () => ({
    x: random(100) / 100,
    y: random(100) / 100,
    radius: 0.1 + random(20) / 100,
    color: [random(256), random(256), random(256)],
  }));
  return generate({ width, height }, (x, y) => {
    const [u, v] = [(x + 0.5) / width, (y + 0.5) / height];
    const disc = discs.find((each) => Math.hypot(u - each.x, v - each.y) < each.radius);
    return disc ? disc.color.map((level) => level * (1 - v / 2)) : [90 + 140 * v, 140 + 90 * v, 250];
  });
}

export function changed(
  { width, height, data }: Image,
  pixel: (at: (x: number, y: number) => number[], x: number, y: number) => number[],
  size = { width, height },
): Image {
  const at = (x: number, y: number) => [...data.subarray(3 * (y * width + x), 3 * (y * width + x + 1))];
  return generate(size, (x, y) => pixel(at, x, y));
}

/** Each sample is off by up to `most`. */
export function noisy(image: Image, most: number, seed = 1): Image {
  const random = seeded(seed);
  return changed(image, (at, x, y) => at(x, y).map((level) => level + random(2 * most + 1) - most));
}

/** By the name of their cause. */
export function mistakesIn(image: Image): Record<string, Image> {
  const [right, bottom] = [image.width - 1, image.height - 1];
  return {
    flipped: changed(image, (at, x, y) => at(x, bottom - y)),
    mirrored: changed(image, (at, x, y) => at(right - x, y)),
    rotated: changed(image, (at, x, y) => at(right - x, bottom - y)),
    inverted: changed(image, (at, x, y) => at(x, y).map((level) => 255 - level)),
    "red-blue": changed(image, (at, x, y) => at(x, y).reverse()),
    gamma: changed(image, (at, x, y) => at(x, y).map((level) => level * level / 255)),
  };
}
