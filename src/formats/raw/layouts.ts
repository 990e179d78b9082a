/** How frames with no header are stored, under the names of ffmpeg's `-pix_fmt`. Reading and writing both use this table. */

import type { Remedy } from "../../errors/remedy.ts";
import type { Size } from "../../image/image.ts";
import type { Capacity } from "../../transform/capacity.ts";
import type { FileFormat } from "../formats.ts";
import { packed422, planar420, type Plane, semiPlanar420, type YuvFrame } from "./yuv_frames.ts";

/** How pixels with no header are stored: under the names of ffmpeg, or as numbers in text. Later releases may add more. */
export type LayoutName =
  | "rgb24"
  | "bgr24"
  | "rgba"
  | "bgra"
  | "rgb0"
  | "bgr0"
  | "gray"
  | "gray16le"
  | "gray16be"
  | "rgb48le"
  | "rgb48be"
  | "rgb565le"
  | "rgb565be"
  | "monob"
  | "monow"
  | "yuv420p"
  | "nv12"
  | "nv21"
  | "yuyv422"
  | "uyvy422"
  | "grayf32le"
  | "rgbtext"
  | "graytext";

export function isTextLayout(layout: LayoutName | undefined): boolean {
  return layout === "rgbtext" || layout === "graytext";
}

type ByteOrder = "big" | "little";

export type Layout =
  /** `order` has a letter for each sample of a pixel: y is gray, and 0 is unused. With a byte order, each has two bytes. */
  | { readonly kind: "samples"; readonly order: string; readonly byteOrder?: ByteOrder }
  /** Two bytes: 5 bits of red at the top, 6 of green and 5 of blue. */
  | { readonly kind: "rgb565"; readonly byteOrder: ByteOrder }
  /** Each pixel is one bit, and each row starts a new byte. */
  | { readonly kind: "bits"; readonly blackBit: 0 | 1 }
  /** Gray, in four bytes with the least significant first. */
  | { readonly kind: "floats" }
  | { readonly kind: "yuv"; readonly frame: (size: Size) => YuvFrame }
  /** Decimal numbers. */
  | { readonly kind: "text"; readonly channels: 1 | 3 };

/** The commonest of each size comes first. */
export const LAYOUTS: Readonly<Record<LayoutName, Layout>> = {
  rgb24: { kind: "samples", order: "rgb" },
  bgr24: { kind: "samples", order: "bgr" },
  rgba: { kind: "samples", order: "rgba" },
  bgra: { kind: "samples", order: "bgra" },
  rgb0: { kind: "samples", order: "rgb0" },
  bgr0: { kind: "samples", order: "bgr0" },
  gray: { kind: "samples", order: "y" },
  gray16le: { kind: "samples", order: "y", byteOrder: "little" },
  gray16be: { kind: "samples", order: "y", byteOrder: "big" },
  grayf32le: { kind: "floats" },
  rgb48le: { kind: "samples", order: "rgb", byteOrder: "little" },
  rgb48be: { kind: "samples", order: "rgb", byteOrder: "big" },
  rgb565le: { kind: "rgb565", byteOrder: "little" },
  rgb565be: { kind: "rgb565", byteOrder: "big" },
  monob: { kind: "bits", blackBit: 0 },
  monow: { kind: "bits", blackBit: 1 },
  yuv420p: { kind: "yuv", frame: planar420 },
  nv12: { kind: "yuv", frame: (size) => semiPlanar420(size, "uv") },
  nv21: { kind: "yuv", frame: (size) => semiPlanar420(size, "vu") },
  yuyv422: { kind: "yuv", frame: (size) => packed422(size, "yuyv") },
  uyvy422: { kind: "yuv", frame: (size) => packed422(size, "uyvy") },
  rgbtext: { kind: "text", channels: 3 },
  graytext: { kind: "text", channels: 1 },
};

export const LAYOUT_NAMES: readonly LayoutName[] = /* @__PURE__ */ Object.keys(LAYOUTS).filter(isLayoutName);

/** Those whose frames have a fixed number of bytes. */
export const BINARY_LAYOUTS: readonly LayoutName[] = /* @__PURE__ */ LAYOUT_NAMES.filter((name) =>
  LAYOUTS[name].kind !== "text"
);

export function isLayoutName(name: string): name is LayoutName {
  return Object.hasOwn(LAYOUTS, name);
}

/** The size and the layout of pixels that have no header. */
export interface RawOptions {
  /** The number of pixels in a row. */
  readonly width: number;
  /** The number of rows. */
  readonly height: number;
  /** How a pixel is stored, under the name that ffmpeg has for it, or `rgbtext` or `graytext`. The default is `rgb24`. */
  readonly layout?: LayoutName;
  /** The bytes from one row to the next, if rows are padded. */
  readonly stride?: number;
}

export type RawFrames = RawOptions & { readonly layout: LayoutName };

export function framesOf(raw: RawOptions): RawFrames {
  return { ...raw, layout: raw.layout ?? "rgb24" };
}

export function rawRemedy(raw: RawFrames): Remedy {
  const rows = raw.stride === undefined ? "" : `, with rows of ${raw.stride} bytes`;
  return { purpose: `read it as ${raw.width}x${raw.height} ${raw.layout}${rows}`, options: { raw } };
}

/** More would be hard to read, and the user can try only one at a time. */
export const MOST_LAYOUTS_OFFERED = 3;

export function capacityOf(layout: Layout): Capacity {
  switch (layout.kind) {
    case "samples": {
      const channels = layout.order === "y" ? "gray" : layout.order.includes("a") ? "rgba" : "rgb";
      return { channels, samples: layout.byteOrder ? "words" : "bytes" };
    }
    // Its writer takes any maxval, so that a sample is rounded only once.
    case "rgb565":
      return { channels: "rgb", samples: "integers" };
    case "bits":
      return { channels: "bitmap", samples: "integers" };
    case "floats":
      return { channels: "gray", samples: "floats" };
    case "yuv":
      return { channels: "rgb", samples: "bytes" };
    case "text":
      return { channels: layout.channels === 3 ? "rgb" : "gray", samples: "integers" };
  }
}

/** Without padding. Text has none, because its rows have no fixed length. */
export function planesOf({ width, height, layout: name }: RawFrames): readonly Plane[] {
  const layout = LAYOUTS[name];
  switch (layout.kind) {
    case "samples":
      return [{ length: width * layout.order.length * (layout.byteOrder ? 2 : 1), rows: height }];
    case "rgb565":
      return [{ length: 2 * width, rows: height }];
    case "bits":
      return [{ length: Math.ceil(width / 8), rows: height }];
    case "floats":
      return [{ length: 4 * width, rows: height }];
    case "yuv":
      return layout.frame({ width, height }).planes;
    case "text":
      return [];
  }
}

/** The bytes in a row, without padding. */
export function rawRowLength(frames: RawFrames): number {
  return Math.max(...planesOf(frames).map(({ length }) => length));
}

/** The bytes from one row of a plane to the next. */
export function strideOf({ length, isHalf }: Plane, stride: number | undefined): number {
  return stride === undefined ? length : Math.ceil(stride / (isHalf ? 2 : 1));
}

export function frameBytes(frames: RawFrames): number {
  return planesOf(frames).reduce((sum, plane) => sum + plane.rows * strideOf(plane, frames.stride), 0);
}

/** What a format can hold in this layout, if it has layouts. */
export function inLayout(format: FileFormat, layout: LayoutName | undefined): FileFormat {
  if (!layout || !format.options.includes("layout")) return format;
  const capacity = capacityOf(LAYOUTS[layout]);
  const hasLevels = capacity.channels !== "bitmap" && capacity.samples !== "floats";
  return {
    ...format,
    ...capacity,
    options: format.options.filter((option) => option !== "maxval" || hasLevels),
    // The later planes come after the last row of the first.
    holdsImage: planesOf({ width: 1, height: 1, layout }).length > 1,
  };
}
