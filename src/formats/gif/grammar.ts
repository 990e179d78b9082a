/** The parts of a GIF, as the specification of GIF89a has them. */

import type { Size } from "../../image/image.ts";
import { alt } from "../../parser/backtracking.ts";
import { flatMap, gen, map, repeatWhile, succeed, tuple } from "../../parser/combinators.ts";
import type { Unexpected } from "../../parser/errors.ts";
import { u16le, u8 } from "../../parser/numbers.ts";
import type { Parser } from "../../parser/parser.ts";
import { direct, literal, peek, take } from "../../parser/primitives.ts";

export const BLOCK = { extension: 0x21, image: 0x2c, trailer: 0x3b };
export const EXTENSION = { graphicControl: 0xf9, comment: 0xfe, application: 0xff };

type Part<A> = Parser<A, Unexpected>;

/** Red, green and blue of each entry, if the flags say that there are any. */
function palette(flags: number): Part<Uint8Array | undefined> {
  return flags & 0x80 ? take(3 * (2 << (flags & 7))) : succeed(undefined);
}

export const signature: Part<unknown> = /* @__PURE__ */ alt(
  /* @__PURE__ */ literal("GIF87a"),
  /* @__PURE__ */ literal("GIF89a"),
);

export interface LogicalScreen extends Size {
  readonly palette?: Uint8Array;
}

/** Browsers ignore its background colour and its shape of pixels. */
export const logicalScreen: Part<LogicalScreen> = /* @__PURE__ */ gen(function* ($) {
  const [width, height, [flags]] = yield* $(tuple(u16le, u16le, take(3)));
  return { width, height, palette: yield* $(palette(flags)) };
});

/** What a graphic control extension says about the next frame. */
export interface Control {
  /** What becomes of the frame's rectangle afterwards. */
  readonly disposal?: "clear" | "restore";
  /** In milliseconds. */
  readonly delay: number;
  readonly transparent?: number;
}

export function controlOf([flags = 0, low = 0, high = 0, index]: Uint8Array): Control {
  const disposal = ([, , "clear", "restore", "restore"] as const)[(flags >> 2) & 7];
  return { disposal, delay: 10 * (low + 256 * high), transparent: flags & 1 ? index : undefined };
}

/** The names of the application extension that says how often an animation is repeated. */
export const REPEATING = /^(NETSCAPE2\.0|ANIMEXTS1\.0)$/;

/** From a piece of that extension. Browsers play an animation once, and then repeat it so many times. 0 is for ever. */
export function playsOf([kind, low = 0, high = 0]: Uint8Array): number | undefined {
  const repeats = low + 256 * high;
  return kind !== 1 ? undefined : repeats === 0 ? Infinity : repeats + 1;
}

export interface Descriptor extends LogicalScreen {
  readonly x: number;
  readonly y: number;
  readonly interlaced: boolean;
  /** The number of bits in an index, from which the codes start. */
  readonly indexBits: number;
}

export const descriptor: Part<Descriptor> = /* @__PURE__ */ gen(function* ($) {
  const [x, y, width, height, flags] = yield* $(tuple(u16le, u16le, u16le, u16le, u8));
  return {
    x,
    y,
    width,
    height,
    interlaced: (flags & 0x40) > 0,
    palette: yield* $(palette(flags)),
    indexBits: yield* $(u8),
  };
});

const FULL_PIECE = 255;

/** Shows `visit` each piece of the data that follows, also a last one that is cut short. False if it is. */
export function pieces(visit: (piece: Uint8Array) => void): Parser<boolean> {
  let hasEnd = false;
  const read = (length: number): Parser<boolean> =>
    direct(1 + length, (input) => {
      const bytes = input.read(1 + length);
      if (bytes.length > 1) visit(bytes.subarray(1));
      hasEnd = length === 0;
      return length > 0 && bytes.length > length;
    });
  // Nearly every piece is full, and to make a parser for each would be noticed.
  const readFull = read(FULL_PIECE);
  const piece = flatMap(peek, (length) => length === FULL_PIECE ? readFull : read(length));
  return map(repeatWhile(piece), () => hasEnd);
}
