/** A binary frame as a Netpbm raster, and the transform that makes a picture of that. */

import * as Result from "effect/Result";
import { viewOf } from "../../bytes/bytes.ts";
import { type DecodedHeader, type Magic, MAX_MAXVAL } from "../../image/image.ts";
import { pickChannels, type SampleMap } from "../../image/samples.ts";
import type { Transform } from "../../transform/pipeline.ts";
import { frameBytes, type Layout, type RawFrames, rawRowLength } from "./layouts.ts";
import { fromYuv } from "./yuv.ts";

export type BinaryLayout = Exclude<Layout, { kind: "text" }>;

export interface StoredFrame {
  /** Once the padding is gone. */
  readonly header: DecodedHeader;
  readonly byteOrder?: "big" | "little";
  /** To gray, RGB or RGBA. */
  readonly arrange?: Transform;
}

const MAGIC_BY_SAMPLES: Partial<Record<number, Magic>> = { 1: "P5", 3: "P6" };

export function storedFrame(frames: RawFrames, layout: BinaryLayout): StoredFrame {
  const { width, height } = frames;
  const raster = (channels: number, maxval: number, size = { width, height }): DecodedHeader => ({
    magic: MAGIC_BY_SAMPLES[channels] ?? "P7",
    ...size,
    channels,
    maxval,
    comments: [],
    ...(channels === 4 && { tupleType: "RGB_ALPHA" }),
  });
  const giving = (samples: { channels: number; maxval: number; floats?: true }, run: SampleMap): Transform => () =>
    Result.succeed({ header: { width, height, ...samples }, run });

  switch (layout.kind) {
    case "samples": {
      const { order, byteOrder } = layout;
      const header = raster(order.length, byteOrder ? MAX_MAXVAL : 255);
      const picked = [..."yrgba"].map((letter) => order.indexOf(letter)).filter((index) => index >= 0);
      if (picked.length === order.length && picked.every((from, to) => from === to)) return { header, byteOrder };
      const run: SampleMap = (source, target) => pickChannels(source, order.length, picked, target);
      return { header, byteOrder, arrange: giving({ channels: picked.length, maxval: header.maxval }, run) };
    }
    case "rgb565": {
      const arrange = giving({ channels: 3, maxval: 255 }, from565);
      return { header: raster(1, MAX_MAXVAL), byteOrder: layout.byteOrder, arrange };
    }
    case "bits": {
      const header: DecodedHeader = { ...raster(1, 1), magic: "P4" };
      return layout.blackBit === 1 ? { header } : { header, arrange: giving({ channels: 1, maxval: 1 }, otherBits) };
    }
    case "floats":
      return { header: raster(4, 255), arrange: giving({ channels: 1, maxval: 1, floats: true }, fromFloatBytes) };
    case "yuv": {
      // Its planes need not end with a whole row, so the rows of this raster are the longest that divide the frame.
      const bytes = frameBytes({ ...frames, stride: undefined });
      const length = commonDivisor(bytes, rawRowLength(frames));
      const header = raster(1, 255, { width: length, height: bytes / length });
      return { header, arrange: fromYuv(layout.frame(frames), frames) };
    }
  }
}

function commonDivisor(a: number, b: number): number {
  return b === 0 ? a : commonDivisor(b, a % b);
}

const otherBits: SampleMap = (source, target) => source.forEach((bit, i) => target[i] = 1 - bit);

const fromFloatBytes: SampleMap = (source, target) => {
  const view = viewOf(source);
  for (let i = 0; i < target.length; i++) target[i] = view.getFloat32(4 * i, true);
};

const from565: SampleMap = (source, target) => {
  for (let from = 0, to = 0; from < source.length; from++) {
    // As in ffmpeg, the top bits of each sample are repeated in its low bits.
    const red = source[from] >> 11;
    const green = (source[from] >> 5) & 63;
    const blue = source[from] & 31;
    target[to++] = (red << 3) | (red >> 2);
    target[to++] = (green << 2) | (green >> 4);
    target[to++] = (blue << 3) | (blue >> 2);
  }
};
