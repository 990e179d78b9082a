/** The parts of a JPEG, as annex B of ITU-T T.81 has them. */

import * as Effect from "effect/Effect";
import { concat, viewOf } from "../../bytes/bytes.ts";
import type { Size } from "../../image/image.ts";
import type { Input } from "../../parser/input.ts";
import type { Parser } from "../../parser/parser.ts";
import { upcoming } from "../../parser/primitives.ts";
import { endsScan } from "./markers.ts";

/**
 * Moves to the next marker that is not a part of pixel data, and gives the byte that names it. `visit` sees the bytes
 * before it, and can stop the search by giving false. At the end of input there is no marker.
 */
export const untilMarker: (input: Input, visit: (piece: Uint8Array) => boolean) => Effect.Effect<number | undefined> =
  /* @__PURE__ */ Effect.fnUntraced(function* (input: Input, visit: (piece: Uint8Array) => boolean) {
    while (yield* input.fill(2)) {
      const bytes = input.ahead();
      const at = indexOfMarker(bytes);
      // The last byte may be the first half of a marker.
      if (!visit(input.read(at < 0 ? bytes.length - 1 : at))) return undefined;
      if (at >= 0) return bytes[at + 1];
    }
    visit(input.read());
    return undefined;
  });

function indexOfMarker(bytes: Uint8Array): number {
  let at = bytes.indexOf(0xff);
  while (at >= 0 && !endsScan(bytes[at + 1])) at = bytes.indexOf(0xff, at + 1);
  return at;
}

/** Reads a marker, a length that counts itself, and the body. There is no body if the input ends first. */
export const segmentBody: Parser<Uint8Array | undefined> = /* @__PURE__ */ Effect.fnUntraced(function* (input: Input) {
  const [, , high, low = 0] = yield* upcoming(4)(input);
  const length = 2 + Math.max(high << 8 | low, 2);
  const isWhole = yield* input.fill(length);
  const segment = input.read(length);
  return isWhole ? segment.slice(4) : undefined;
});

/** The reverse of `segmentBody`. */
export function segmentBytes(marker: number, body: Uint8Array): Uint8Array {
  const length = body.length + 2;
  return concat([Uint8Array.of(0xff, marker, length >> 8, length), body]);
}

/** One channel of the picture, as it is stored. */
export interface Component {
  readonly id: number;
  /** How many of its blocks of 8 x 8 samples lie side by side in a unit, and how many above each other. */
  readonly across: number;
  readonly down: number;
}

export interface FrameHeader extends Size {
  /** The bits in a sample. */
  readonly precision: number;
  readonly components: readonly Component[];
}

/** `undefined` if the body is no frame header. */
export function frameHeaderOf(body: Uint8Array): FrameHeader | undefined {
  const count = body[5];
  if (!count || body.length < 6 + 3 * count) return undefined;
  const components = Array.from({ length: count }, (_, i) => {
    const [id, sampling] = body.subarray(6 + 3 * i);
    return { id, across: sampling >> 4, down: sampling & 15 };
  });
  const view = viewOf(body);
  return { precision: body[0], height: view.getUint16(1), width: view.getUint16(3), components };
}

export interface ScanHeader {
  /** For each component in the scan: its index in the frame header, and the numbers of its Huffman tables. */
  readonly parts: readonly { readonly index: number; readonly dcTable: number; readonly acTable: number }[];
  /** A progressive scan has only the coefficients from `first` to `last`, of 0 to 63. */
  readonly first: number;
  readonly last: number;
  /** A progressive scan has the bits from `lowBit` up, and below `highBit` if that is not 0. */
  readonly highBit: number;
  readonly lowBit: number;
}

/** `undefined` if the body is no header of a scan of these components. */
export function scanHeaderOf(body: Uint8Array, components: readonly Component[]): ScanHeader | undefined {
  const count = body[0];
  if (!count || body.length !== 4 + 2 * count) return undefined;
  const parts: ScanHeader["parts"][number][] = [];
  for (let i = 0; i < count; i++) {
    const [id, tables] = body.subarray(1 + 2 * i);
    // Some writers give every component the same id. Their order then tells them apart.
    const index = components.findIndex((each, at) => each.id === id && !parts.some((part) => part.index === at));
    if (index < 0) return undefined;
    parts.push({ index, dcTable: tables >> 4, acTable: tables & 15 });
  }
  const [first, last, bits] = body.subarray(-3);
  return { parts, first, last, highBit: bits >> 4, lowBit: bits & 15 };
}
