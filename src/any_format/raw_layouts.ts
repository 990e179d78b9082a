/** How frames with no header are stored, under the names of ffmpeg's `-pix_fmt`. */

import * as Result from "effect/Result";
import type { LayoutName, Remedy } from "../errors/remedy.ts";
import { type DecodedHeader, type Header, type Magic, MAX_MAXVAL } from "../image/image.ts";
import type { ReadOptions } from "../image/read_options.ts";
import { pickChannels } from "../image/samples.ts";
import { rawRowBytes } from "../netpbm/formats.ts";
import type { Transform } from "../transform/pipeline.ts";
import { fromYuv, nv12, type Plane, yuv420p, type YuvFrame, yuyv422 } from "./yuv.ts";

interface RawLayout {
  /** Samples in a stored pixel. 1 by default. */
  readonly samples?: number;
  /** Of two-byte samples. Without it they are one byte. */
  readonly byteOrder?: "big" | "little";
  /** Each pixel is one bit, and each row starts a new byte. */
  readonly bits?: boolean;
  /** To gray, RGB or RGBA. */
  readonly arrange?: Transform;
  /** Where the samples of Y, U and V are. */
  readonly yuv?: (width: number, height: number) => YuvFrame;
}

/** The commonest of each size comes first. */
const LAYOUTS = {
  rgb24: { samples: 3 },
  bgr24: { samples: 3, arrange: /* @__PURE__ */ pick(2, 1, 0) },
  rgba: { samples: 4 },
  bgra: { samples: 4, arrange: /* @__PURE__ */ pick(2, 1, 0, 3) },
  rgb0: { samples: 4, arrange: /* @__PURE__ */ pick(0, 1, 2) },
  bgr0: { samples: 4, arrange: /* @__PURE__ */ pick(2, 1, 0) },
  gray: { samples: 1 },
  gray16le: { samples: 1, byteOrder: "little" },
  gray16be: { samples: 1, byteOrder: "big" },
  rgb48le: { samples: 3, byteOrder: "little" },
  rgb48be: { samples: 3, byteOrder: "big" },
  rgb565le: { samples: 1, byteOrder: "little", arrange: from565 },
  rgb565be: { samples: 1, byteOrder: "big", arrange: from565 },
  monob: { bits: true, arrange: otherWayRound },
  monow: { bits: true },
  yuv420p: { yuv: yuv420p },
  nv12: { yuv: nv12 },
  yuyv422: { yuv: yuyv422 },
} as const satisfies Record<LayoutName, RawLayout>;

const MAGIC_BY_SAMPLES: Partial<Record<number, Magic>> = { 1: "P5", 3: "P6" };

export const LAYOUT_NAMES: readonly LayoutName[] = /* @__PURE__ */ Object.keys(LAYOUTS).filter(isLayoutName);

export function isLayoutName(name: string): name is LayoutName {
  return Object.hasOwn(LAYOUTS, name);
}

export type RawFrames = NonNullable<ReadOptions["raw"]>;

export function rawRemedy(raw: RawFrames): Remedy {
  const rows = raw.stride === undefined ? "" : `, with rows of ${raw.stride} bytes`;
  return { purpose: `read it as ${raw.width}x${raw.height} ${raw.layout}${rows}`, options: { raw } };
}

/** A frame as a Netpbm raster, once the padding is gone. */
export interface StoredFrame extends Pick<RawLayout, "byteOrder" | "arrange"> {
  readonly header: DecodedHeader;
  readonly planes: readonly Plane[];
}

export function storedFrame({ width, height, layout }: RawFrames): StoredFrame {
  const { samples = 1, byteOrder, bits, arrange, yuv }: RawLayout = LAYOUTS[layout];
  if (yuv) {
    const frame = yuv(width, height);
    // The colours of the first row come after the last, so the whole frame counts as one row of bytes.
    const bytes = frame.planes.reduce((sum, { length, rows }) => sum + length * rows, 0);
    const header = { magic: "P5", width: bytes, height: 1, channels: 1, maxval: 255, comments: [] } as const;
    return { header, planes: frame.planes, arrange: fromYuv(frame, width, height) };
  }
  const header: DecodedHeader = {
    magic: bits ? "P4" : MAGIC_BY_SAMPLES[samples] ?? "P7",
    width,
    height,
    channels: samples,
    maxval: bits ? 1 : byteOrder ? MAX_MAXVAL : 255,
    comments: [],
    ...(samples === 4 && { tupleType: "RGB_ALPHA" }),
  };
  return { header, byteOrder, arrange, planes: [{ length: rawRowBytes(header, header.magic), rows: height }] };
}

/** The bytes in a row, without padding. */
export function rawRowLength(frames: RawFrames): number {
  return Math.max(...storedFrame(frames).planes.map(({ length }) => length));
}

/** The bytes from one row of a plane to the next. */
export function strideOf({ length, isHalf }: Plane, stride: number | undefined): number {
  return stride === undefined ? length : Math.ceil(stride / (isHalf ? 2 : 1));
}

export function frameBytes(frames: RawFrames): number {
  return storedFrame(frames).planes.reduce((sum, plane) => sum + plane.rows * strideOf(plane, frames.stride), 0);
}

function otherWayRound({ width, height }: Header): ReturnType<Transform> {
  return Result.succeed({
    header: { width, height, channels: 1, maxval: 1 },
    run: (source, target) => source.forEach((bit, i) => target[i] = 1 - bit),
  });
}

function pick(...order: number[]): Transform {
  return ({ width, height, channels, maxval }) =>
    Result.succeed({
      header: { width, height, channels: order.length, maxval },
      run: (source, target) => pickChannels(source, channels, order, target),
    });
}

function from565({ width, height }: Header): ReturnType<Transform> {
  return Result.succeed({
    header: { width, height, channels: 3, maxval: 255 },
    run(source, target): void {
      for (let from = 0, to = 0; from < source.length; from++) {
        // As in ffmpeg, the top bits of each sample are repeated in its low bits.
        const red = source[from] >> 11;
        const green = (source[from] >> 5) & 63;
        const blue = source[from] & 31;
        target[to++] = (red << 3) | (red >> 2);
        target[to++] = (green << 2) | (green >> 4);
        target[to++] = (blue << 3) | (blue >> 2);
      }
    },
  });
}
