import type { Size } from "../../image/image.ts";
import type { Comparison } from "./difference_tally.ts";
import { type Leeway, passes } from "./verdict.ts";

/** How all the images of two files differ. Its fields are those of the JSON of `diff`. */
export interface Totals extends Omit<Comparison, "firstDifference" | "cause"> {
  readonly images: number;
  readonly differingImages: number;
  readonly pixels: number;
  readonly firstDifference?: { readonly image: number; readonly x: number; readonly y: number };
}

/** Keeps sums, so that a video takes no more memory than a frame. */
export class Differences {
  #images = 0;
  #differingImages = 0;
  #pixels = 0;
  #differingPixels = 0;
  #first: { image: number; x: number; y: number } | undefined;
  #largest = { maxDifference: 0, maxval: 0 };
  /** By channel: the squared error as a fraction of full scale, and the pixels that it is summed over. */
  readonly #errors = new Map<string, { squares: number; pixels: number }>();

  add(
    { width, height }: Size,
    { differingPixels, firstDifference, maxDifference, maxval, psnr }: Comparison,
  ): void {
    const pixels = width * height;
    this.#first ??= firstDifference && { image: this.#images, ...firstDifference };
    if (this.#images === 0 || maxDifference / maxval > this.#largest.maxDifference / this.#largest.maxval) {
      this.#largest = { maxDifference, maxval };
    }
    this.#images++;
    this.#differingImages += Number(differingPixels > 0);
    this.#pixels += pixels;
    this.#differingPixels += differingPixels;
    for (const [name, decibels] of Object.entries(psnr)) {
      const sum = this.#errors.get(name) ?? { squares: 0, pixels: 0 };
      this.#errors.set(name, { squares: sum.squares + pixels * 10 ** (-decibels / 10), pixels: sum.pixels + pixels });
    }
  }

  totals(leeway: Leeway): Totals {
    const psnr = Object.fromEntries(
      [...this.#errors].map(([name, { squares, pixels }]) => [name, 10 * Math.log10(pixels / squares)]),
    );
    const pixels = this.#pixels;
    const differingPixels = this.#differingPixels;
    return {
      equal: passes({ differingPixels, psnr }, pixels, leeway),
      images: this.#images,
      differingImages: this.#differingImages,
      pixels,
      differingPixels,
      firstDifference: this.#first,
      ...this.#largest,
      psnr,
    };
  }
}
