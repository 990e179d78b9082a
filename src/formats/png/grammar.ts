/** The fixed parts of a PNG, as its specification has them. */

import { fail, flatMap, mapError, struct, succeed, terminated } from "../../parser/combinators.ts";
import type { Unexpected } from "../../parser/errors.ts";
import { u32be, u8 } from "../../parser/numbers.ts";
import type { Parser } from "../../parser/parser.ts";
import { bytes, end } from "../../parser/primitives.ts";
import { PNG_MAXIMUM, SIGNATURE } from "./chunk.ts";

export const PALETTE = 3;

/** For each colour type, the samples in a pixel and the bit depths that it allows. */
const COLOR_TYPES: Partial<Record<number, { samples: number; depths: readonly number[] }>> = {
  0: { samples: 1, depths: [1, 2, 4, 8, 16] },
  2: { samples: 3, depths: [8, 16] },
  3: { samples: 1, depths: [1, 2, 4, 8] },
  4: { samples: 2, depths: [8, 16] },
  6: { samples: 4, depths: [8, 16] },
};

export interface Ihdr {
  readonly width: number;
  readonly height: number;
  readonly depth: number;
  readonly colorType: number;
  /** In a pixel as it is stored. */
  readonly samples: number;
  readonly interlaced: boolean;
}

export const signature: Parser<unknown, Unexpected> = /* @__PURE__ */ bytes(SIGNATURE);

export const chunkHead: Parser<{ length: number; name: number }, Unexpected> = /* @__PURE__ */ struct({
  length: u32be,
  name: u32be,
});

const ihdrFields = /* @__PURE__ */ struct({
  width: u32be,
  height: u32be,
  depth: u8,
  colorType: u8,
  compression: u8,
  filter: u8,
  interlace: u8,
});

/** Fails with what is wrong, in words. */
export const ihdr: Parser<Ihdr, string> = /* @__PURE__ */ flatMap(
  /* @__PURE__ */ mapError(/* @__PURE__ */ terminated(ihdrFields, end), () => "its IHDR chunk is not 13 bytes long"),
  ({ width, height, depth, colorType, compression, filter, interlace }): Parser<Ihdr, string> => {
    const kind = COLOR_TYPES[colorType];
    if (Math.min(width, height) < 1 || Math.max(width, height) > PNG_MAXIMUM) {
      return fail(`its size is ${width}x${height}`);
    }
    if (!kind?.depths.includes(depth) || compression !== 0 || filter !== 0 || interlace > 1) {
      return fail("its IHDR chunk names a depth, colour type or method that does not exist");
    }
    return succeed({ width, height, depth, colorType, samples: kind.samples, interlaced: interlace === 1 });
  },
);

/** A part of the image that is stored as an image of its own. Without interlacing there is one. */
export interface Pass {
  /** Its first pixel in the image, and its steps from there. */
  readonly x: number;
  readonly y: number;
  readonly across: number;
  readonly down: number;
  readonly columns: number;
  readonly rows: number;
  /** The bytes in a row, not counting the filter type before it. */
  readonly stride: number;
}

const ADAM7 = [[0, 0, 8, 8], [4, 0, 8, 8], [0, 4, 4, 8], [2, 0, 4, 4], [0, 2, 2, 4], [1, 0, 2, 2], [0, 1, 1, 2]];

export function passesOf({ width, height, depth, samples, interlaced }: Ihdr): Pass[] {
  return (interlaced ? ADAM7 : [[0, 0, 1, 1]]).flatMap(([x, y, across, down]) => {
    const columns = Math.ceil((width - x) / across);
    const rows = Math.ceil((height - y) / down);
    const stride = Math.ceil(columns * samples * depth / 8);
    return columns > 0 && rows > 0 ? [{ x, y, across, down, columns, rows, stride }] : [];
  });
}
