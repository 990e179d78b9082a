import { plural } from "../../../bytes/text.ts";
import type { Header } from "../../../image/image.ts";
import type { Comparison } from "../../../transform/difference_tally.ts";

/** What `diff` has found in all the images so far. It keeps sums, so that a video takes no more memory than a frame. */
export class Differences {
  #images = 0;
  #differingImages = 0;
  #pixels = 0;
  #differingPixels = 0;
  #first: { image: number; x: number; y: number } | undefined;
  #largest = { maxDifference: 0, maxval: 0 };
  /** By channel: the squared error as a fraction of full scale, and the pixels that it is summed over. */
  readonly #errors = new Map<string, { squares: number; pixels: number }>();

  readonly #allowed: (pixels: number) => number;

  constructor(allowed: (pixels: number) => number = () => 0) {
    this.#allowed = allowed;
  }

  get equal(): boolean {
    return this.#differingPixels <= this.#allowed(this.#pixels);
  }

  add(
    { width, height }: Pick<Header, "width" | "height">,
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

  /**
   * JSON has no infinity, so the PSNR of identical channels, and an infinite difference of floats, come out as `null`.
   */
  asJson(): unknown {
    return {
      equal: this.equal,
      images: this.#images,
      differingImages: this.#differingImages,
      pixels: this.#pixels,
      differingPixels: this.#differingPixels,
      firstDifference: this.#first,
      ...this.#largest,
      psnr: Object.fromEntries(this.#psnr()),
    };
  }

  asText(): string {
    const { maxDifference, maxval } = this.#largest;
    const several = this.#images > 1;
    const all = plural(this.#pixels, "pixel");
    if (maxDifference === 0) return `equal: ${all}${several ? ` in ${this.#images} images` : ""}, none differs\n`;

    const first = this.#first;
    const share = Number((100 * this.#differingPixels / this.#pixels).toPrecision(3));
    const ratios = this.#psnr().map(([name, value]) =>
      `${name} ${value === Infinity ? "identical" : `${value.toFixed(2)} dB`}`
    );
    const lines = !first ? [`equal within the tolerance: ${all}`] : [
      `${this.equal ? "different, but allowed" : "different"}: ${this.#differingPixels} of ${all} (${share}%)` +
      (several ? ` in ${this.#differingImages} of ${this.#images} images` : ""),
      `first at: pixel ${first.x},${first.y}${several ? ` of image ${first.image}` : ""}`,
    ];
    lines.push(
      `largest difference: ${Number(maxDifference.toPrecision(6))} of ${maxval}`,
      `PSNR: ${ratios.join(", ")}`,
    );
    return `${lines.join("\n")}\n`;
  }

  #psnr(): [string, number][] {
    return [...this.#errors].map(([name, { squares, pixels }]) => [name, 10 * Math.log10(pixels / squares)]);
  }
}
