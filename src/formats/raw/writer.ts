/** Writes frames with no header, and nothing between them. */

import * as Result from "effect/Result";
import { asBytes, LITTLE_ENDIAN, NO_BYTES, viewOf } from "../../bytes/bytes.ts";
import { Scratch } from "../../bytes/scratch.ts";
import type { UnsupportedFormat } from "../../errors/errors.ts";
import type { FileWriter, ImageWriter } from "../../image/encoder.ts";
import { MAX_MAXVAL, type PictureHeader, rowSamples, type Samples, type Values } from "../../image/image.ts";
import { packBits, pickChannels, rescale } from "../../image/samples.ts";
import { plainRows } from "../../netpbm/raster/plain_writer.ts";
import { rawRows } from "../../netpbm/raster/raw_writer.ts";
import { widen } from "../../transform/color.ts";
import { planPipeline, type Transform } from "../../transform/pipeline.ts";
import { toMaxval } from "../../transform/tone.ts";
import { capacityOf, type Layout, type LayoutName, LAYOUTS } from "./layouts.ts";
import { yuvRows } from "./yuv.ts";

type Rows = ImageWriter["rows"];

/** Without a layout, the samples are stored as in a raw PAM. With one, an image must have no more than it can hold. */
export function rawWriter({ layout: name }: { readonly layout?: LayoutName }): FileWriter {
  const output = new Scratch();
  if (!name) return { begin: (header) => Result.succeed({ head: NO_BYTES, rows: bigEndianRows(header, output) }) };
  const layout = LAYOUTS[name];
  const transforms = filling(layout);
  const buffers: Scratch[] = [];
  return {
    begin: (input, imageIndex) =>
      Result.map(planPipeline(input, transforms, { imageIndex }, buffers), ({ header, push }) => {
        const write = rowsFor(layout, header, output);
        let left = rowSamples(header) * header.height;
        const rows: Rows = (data) => eachWritten(push(data), (batch) => write(batch, (left -= batch.length) === 0));
        return { head: NO_BYTES, rows };
      }),
  };
}

function* eachWritten(
  batches: Iterable<Values>,
  write: (batch: Values) => Iterable<Uint8Array>,
): Generator<Uint8Array> {
  for (const batch of batches) yield* write(batch);
}

/** Adds the channels and the depth that the layout has, and an image may lack. */
function filling(layout: Layout): Transform<UnsupportedFormat>[] {
  const { channels, samples } = capacityOf(layout);
  const colors = channels === "rgb" || channels === "rgba" ? 3 : 1;
  // ffmpeg fills an unused byte as it does an opaque alpha.
  const alpha = layout.kind === "samples" && layout.order.length === 4;
  const scale = samples === "bytes" ? [toMaxval(255)] : samples === "words" ? [toMaxval(MAX_MAXVAL)] : [];
  return [...scale, widen({ colors, alpha })];
}

function rowsFor(layout: Layout, header: PictureHeader, output: Scratch): Rows {
  switch (layout.kind) {
    case "samples":
      if (layout.byteOrder === "big") return bigEndianRows(header, output);
      return layout.byteOrder === "little" ? littleEndianRows(output) : reorderedRows(layout.order, output);
    case "rgb565":
      return rgb565Rows(header.maxval, layout.byteOrder === "little", output);
    case "bits":
      return (data: Samples) => {
        const bytes = output.bytes(Math.ceil(header.width / 8) * (data.length / header.width));
        packBits(data, header.width, layout.blackBit, bytes);
        return [bytes];
      };
    case "floats":
      return littleEndianRows(output);
    case "yuv":
      return yuvRows(layout.frame(header), header);
    case "text":
      return (data: Samples) => [plainRows(data, header, output, rowSamples(header))];
  }
}

function bigEndianRows(header: PictureHeader, output: Scratch): Rows {
  return (data: Samples) => [rawRows(data, header, output)];
}

function littleEndianRows(output: Scratch): Rows {
  return (data) => {
    if (LITTLE_ENDIAN) return [asBytes(data)];
    const view = viewOf(output.bytes(data.byteLength));
    data.forEach((sample, i) =>
      data instanceof Float32Array ? view.setFloat32(4 * i, sample, true) : view.setUint16(2 * i, sample, true)
    );
    return [asBytes(view)];
  };
}

function reorderedRows(letters: string, output: Scratch): Rows {
  const order = [...letters].map((letter) => letter === "y" ? 0 : "rgba".indexOf(letter.replace("0", "a")));
  if (order.every((from, to) => from === to)) return (data) => [asBytes(data)];
  return (data) => {
    const bytes = output.bytes(data.length);
    pickChannels(data, order.length, order, bytes);
    return [bytes];
  };
}

function rgb565Rows(maxval: number, littleEndian: boolean, output: Scratch): Rows {
  const [fiveBits, sixBits] = [31, 63].map((top) =>
    Uint8Array.from({ length: maxval + 1 }, (_, sample) => rescale(sample, maxval, top))
  );
  return (data) => {
    const bytes = output.bytes(2 * data.length / 3);
    pack565(data, fiveBits, sixBits, viewOf(bytes), littleEndian);
    return [bytes];
  };
}

function pack565(
  rgb: Values,
  fiveBits: Uint8Array,
  sixBits: Uint8Array,
  target: DataView,
  littleEndian: boolean,
): void {
  for (let from = 0, to = 0; from < rgb.length; from = (from + 3) | 0, to = (to + 2) | 0) {
    const pixel = (fiveBits[rgb[from]] << 11) | (sixBits[rgb[from + 1]] << 5) | fiveBits[rgb[from + 2]];
    target.setUint16(to, pixel, littleEndian);
  }
}
