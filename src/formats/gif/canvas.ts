/** What a browser shows of a GIF: each frame is drawn over what the one before has left. */

import { asBytes } from "../../bytes/bytes.ts";
import { Scratch } from "../../bytes/scratch.ts";
import type { Warning } from "../../errors/warnings.ts";
import type { Header, Size } from "../../image/image.ts";
import { batchesOf, type RowEvent, rowNumberer } from "../../image/rows.ts";
import { withoutAlpha } from "../../image/samples.ts";
import type { Control, Descriptor } from "./grammar.ts";

/** The first row and the step of each pass. */
const PASSES = [[0, 8], [4, 8], [2, 4], [1, 2]];

export class Canvas {
  readonly size: Size;
  /** RGBA. It starts transparent. */
  readonly #bytes: Uint8Array;
  readonly #pixels: Uint32Array;
  #dispose: (() => void) | undefined;

  constructor({ width, height }: Size) {
    this.size = { width, height };
    this.#pixels = new Uint32Array(width * height);
    this.#bytes = asBytes(this.#pixels);
  }

  /** `indices` may end early. What lies outside the canvas is left out. */
  draw(frame: Descriptor, palette: Uint8Array, { disposal, transparent }: Control, indices: Uint8Array): void {
    this.#dispose?.();
    const { width, height } = this.size;
    const visible = Math.max(Math.min(frame.width, width - frame.x), 0);
    const rows = Array.from({ length: Math.min(frame.height, height - frame.y) }, (_, y) => {
      const start = (frame.y + y) * width + frame.x;
      return this.#pixels.subarray(start, start + visible);
    });
    const saved = disposal === "restore" ? rows.map((row) => row.slice()) : [];
    this.#dispose = disposal && (() => rows.forEach((row, y) => saved[y] ? row.set(saved[y]) : row.fill(0)));

    // An index past the palette is black.
    const entries = Uint8Array.from({ length: 4 * 256 }, (_, i) => i % 4 === 3 ? 255 : palette[i - (i >> 2)] ?? 0);
    const colors = new Uint32Array(entries.buffer);
    let from = 0;
    for (const [first, step] of frame.interlaced ? PASSES : [[0, 1]]) {
      for (let y = first; y < frame.height; y += step, from += frame.width) {
        if (rows[y]) drawRow(indices.subarray(from, from + visible), colors, transparent ?? -1, rows[y]);
      }
    }
  }

  /** It has alpha only if a pixel is transparent. Each batch is valid until the next is taken. */
  *events(timing: Timing, warnings: readonly Warning[]): Generator<RowEvent<GifHeader>> {
    const opaque = !this.#pixels.includes(0);
    const whole = { ...this.size, channels: 4, maxval: 255, comments: [], ...timing };
    const header = opaque ? { ...whole, channels: 3 } : { ...whole, tupleType: "RGB_ALPHA" };
    const numbered = rowNumberer(header);
    const scratch = new Scratch();
    yield { _tag: "Header", header };
    for (const warning of warnings) yield { _tag: "Warning", warning };
    for (const rows of batchesOf(whole, this.#bytes)) {
      yield numbered(opaque ? withoutAlpha(rows, scratch.bytes(rows.length / 4 * 3)) : rows);
    }
  }
}

interface Timing {
  readonly delay: number;
  readonly plays?: number;
}

export interface GifHeader extends Header, Timing {}

function drawRow(indices: Uint8Array, colors: Uint32Array, transparent: number, row: Uint32Array): void {
  for (let x = 0; x < indices.length; x++) if (indices[x] !== transparent) row[x] = colors[indices[x]];
}
