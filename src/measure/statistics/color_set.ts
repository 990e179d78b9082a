/** Counting distinct pixels. A `Set` will not do: V8 stops one at 2^24 entries. */

import type { Header, Samples } from "../../image/image.ts";

export interface ColorSet {
  readonly size: number;
  add(pixels: Samples): void;
}

/** One bit for each possible colour where that is small beside the image, and else a hash table. */
export function colorSet({ width, height, channels, maxval }: Header): ColorSet {
  const possible = (maxval + 1) ** channels;
  const dense = possible <= Math.min(2 ** 24, 256 * width * height);
  return dense ? new DenseColors(channels, maxval + 1) : new SparseColors(channels);
}

class DenseColors implements ColorSet {
  size = 0;
  readonly #channels: number;
  readonly #levels: number;
  readonly #seen: Uint8Array;

  constructor(channels: number, levels: number) {
    this.#channels = channels;
    this.#levels = levels;
    this.#seen = new Uint8Array(Math.ceil(levels ** channels / 8));
  }

  add(pixels: Samples): void {
    const channels = this.#channels;
    const levels = this.#levels;
    const seen = this.#seen;
    for (let i = 0; i < pixels.length;) {
      let color = 0;
      for (const end = i + channels; i < end; i++) color = color * levels + pixels[i];
      this.size += (~seen[color >>> 3] >>> (color & 7)) & 1;
      seen[color >>> 3] |= 1 << (color & 7);
    }
  }
}

/** Open addressing with linear probing, at most half full. */
class SparseColors implements ColorSet {
  size = 0;
  readonly #channels: number;
  #used = new Uint8Array(0);
  #colors = new Uint16Array(0);

  constructor(channels: number) {
    this.#channels = channels;
  }

  add(pixels: Samples): void {
    for (let at = 0; at < pixels.length; at += this.#channels) {
      if (2 * this.size >= this.#used.length) this.#grow();
      this.#insert(pixels, at);
    }
  }

  #insert(pixels: Samples, at: number): void {
    const channels = this.#channels;
    const used = this.#used;
    const colors = this.#colors;
    let hash = 0;
    for (let c = 0; c < channels; c++) hash = Math.imul(hash ^ (hash >>> 15) ^ pixels[at + c], 0x9e3779b1);
    let slot = (hash ^ (hash >>> 15)) & (used.length - 1);
    for (; used[slot]; slot = (slot + 1) & (used.length - 1)) {
      let c = 0;
      while (c < channels && colors[slot * channels + c] === pixels[at + c]) c++;
      if (c === channels) return;
    }
    used[slot] = 1;
    for (let c = 0; c < channels; c++) colors[slot * channels + c] = pixels[at + c];
    this.size++;
  }

  #grow(): void {
    const used = this.#used;
    const colors = this.#colors;
    this.#used = new Uint8Array(Math.max(2 * used.length, 2));
    this.#colors = new Uint16Array(this.#used.length * this.#channels);
    this.size = 0;
    used.forEach((taken, slot) => taken && this.#insert(colors, slot * this.#channels));
  }
}
