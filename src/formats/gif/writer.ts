/** GIF as an output format. gifenc writes the blocks and the LZW codes; its choice of colours is slow and has no dithering. */

import * as Result from "effect/Result";
import gifenc from "gifenc/dist/gifenc.js";
import { asBytes, NO_BYTES } from "../../bytes/bytes.ts";
import type { Work } from "../../bytes/pauses.ts";
import { describeValue } from "../../bytes/text.ts";
import { refuse } from "../../errors/errors.ts";
import { type FileWriter, tooLargeFor } from "../../image/encoder.ts";
import type { Size } from "../../image/image.ts";
import { widen } from "../../transform/color.ts";
import { planPipeline } from "../../transform/pipeline.ts";
import { toMaxval } from "../../transform/tone.ts";
import { visible } from "../../transform/visible.ts";
import type { FormatOptions } from "../code.ts";
import { type Indexed, packedColors, Quantizer } from "../palette/quantize.ts";

/** What we use of gifenc. */
interface GifEncoder {
  writeHeader(): void;
  writeFrame(indices: Uint8Array, width: number, height: number, options: Record<string, unknown>): void;
  finish(): void;
  bytesView(): Uint8Array;
  reset(): void;
}

/** Node and Deno give all that a CommonJS module exports, and bundlers give its default export. */
const newEncoder: (options: { auto: false }) => GifEncoder = gifenc.GIFEncoder ?? gifenc;

const LONGEST_SIDE = 65535;
/** In hundredths of a second. */
const LONGEST_DELAY = 65535;
const MOST_PLAYS = 65536;
const DISPOSAL = { keep: 1, clear: 2 };

export function gifWriter({ fps }: FormatOptions): FileWriter {
  const encoder = newEncoder({ auto: false });
  const quantizer = new Quantizer();
  /** Two are enough, because the quantizer keeps only the frame before. */
  const buffers: Int32Array[] = [];
  let size: Size | undefined;
  let plays: number | undefined;
  /** A frame is written when the next is known, because that decides whether it must be cleared. */
  let pending: Indexed & { first: boolean; delay: number } | undefined;

  const flush = (clears: boolean): Uint8Array => {
    encoder.reset();
    if (!pending || !size) return NO_BYTES;
    const { indices, palette, first, delay } = pending;
    const transparent = indices.includes(palette.length);
    const entries = transparent ? [...palette, [0, 0, 0]] : palette;
    if (first) encoder.writeHeader();
    encoder.writeFrame(indices, size.width, size.height, {
      first,
      delay,
      // For gifenc, 0 is for ever, and -1 leaves out the extension.
      repeat: plays === undefined ? 0 : plays === 1 ? -1 : plays - 1,
      transparent,
      transparentIndex: transparent ? palette.length : 0,
      palette: entries,
      colorDepth: Math.max(Math.ceil(Math.log2(entries.length)), 2),
      dispose: clears ? DISPOSAL.clear : DISPOSAL.keep,
    });
    return encoder.bytesView();
  };

  function* addFrame(work: Work<Indexed>, first: boolean, delay: number): Generator<Uint8Array> {
    let step = work.next();
    for (; !step.done; step = work.next()) yield NO_BYTES;
    const bytes = flush(step.value.clears);
    pending = { ...step.value, first, delay };
    yield bytes;
  }

  const begin: FileWriter["begin"] = (header, index) => {
    const { width, height } = size ??= header;
    if (Math.max(width, height) > LONGEST_SIDE) return tooLargeFor("GIF", header, LONGEST_SIDE);
    if (header.width !== width || header.height !== height) {
      return refuse(
        `frame ${index} is ${header.width}x${header.height}, but the first is ${width}x${height}; the frames of a GIF have one size`,
        "",
        { purpose: "give them all that size", options: { resize: { width, height } } },
      );
    }
    if (index === 0) plays = header.plays;
    if (plays !== undefined && !(Number.isInteger(plays) && plays >= 1 && plays <= MOST_PLAYS)) {
      return refuse(
        `plays is ${describeValue(plays)}, which a GIF cannot store`,
        `give a whole number from 1 to ${MOST_PLAYS}, or leave it out to play for ever`,
      );
    }
    const toBytes = planPipeline(header, [visible, toMaxval(255), widen({ colors: 3, alpha: false })]);
    // Each frame ends at the hundredth that is nearest to its true time, so the rounding does not add up.
    const [start, end] = [index, index + 1].map((frames) => Math.round(100 * frames / (fps ?? 25)));
    const hundredths = fps === undefined && header.delay !== undefined ? Math.round(header.delay / 10) : end - start;
    if (!(hundredths >= 0 && hundredths <= LONGEST_DELAY)) {
      return refuse(
        `the delay is ${describeValue(header.delay)}, which a GIF cannot store`,
        "give up to 655350 milliseconds",
      );
    }
    let filled = 0;
    return Result.map(toBytes, ({ header: { channels }, push }) => ({
      head: NO_BYTES,
      rows(data, last): Iterable<Uint8Array> {
        const pixels = buffers[index % 2] ??= new Int32Array(width * height);
        for (const rows of push(data)) {
          packedColors(asBytes(rows), channels, pixels.subarray(filled, filled += rows.length / channels));
        }
        return last ? addFrame(quantizer.next(pixels, width), index === 0, 10 * hundredths) : [];
      },
    }));
  };
  const end = (): Uint8Array[] => {
    flush(false);
    encoder.finish();
    return [encoder.bytesView()];
  };
  return { begin, end };
}
