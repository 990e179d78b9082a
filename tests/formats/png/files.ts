/** PNG files, written from the specification with nothing of ours. */

import { crc32, deflateSync } from "node:zlib";
import type { Image } from "../../../mod.ts";
import { bytes, seeded } from "../../helpers.ts";

export type Chunk = [string, ArrayLike<number>];

const uint32 = (value: number) => [value >>> 24, value >>> 16, value >>> 8, value];

export function png(...chunks: Chunk[]) {
  const framed = chunks.map(([type, body]) => bytes(uint32(body.length), type, body, uint32(crc32(bytes(type, body)))));
  return bytes("\x89PNG\r\n\x1a\n", ...framed);
}

export function header(width: number, height: number, colorType = 0, interlace = 0, depth = 8): Chunk {
  return ["IHDR", [...uint32(width), ...uint32(height), depth, colorType, 0, 0, interlace]];
}

/** Colour type, samples in a pixel, and depth. */
const KINDS = [[0, 1, [1, 2, 4, 8, 16]], [2, 3, [8, 16]], [3, 1, [1, 2, 4, 8]], [4, 2, [8, 16]], [6, 4, [
  8,
  16,
]]] as const;
const ADAM7 = [[0, 0, 8, 8], [4, 0, 8, 8], [0, 4, 4, 8], [2, 0, 4, 4], [0, 2, 2, 4], [1, 0, 2, 2], [0, 1, 1, 2]];

/** Any bytes are valid rows under any filter, so the rows are noise. The same seed gives the same chunks. */
export function randomChunks(seed: number, size?: [number, number]): Chunk[] {
  const random = seeded(seed);
  const noise = (length: number) => Uint8Array.from({ length }, () => random(256));
  const [colorType, samples, depths] = KINDS[seed % KINDS.length];
  const [depth, interlace] = [depths[random(depths.length)], random(2)];
  const [width, height] = size ?? [1 + random(20), 1 + random(12)];
  const rows = (interlace ? ADAM7 : [[0, 0, 1, 1]]).flatMap(([x, y, across, down]) => {
    const stride = Math.ceil(Math.ceil((width - x) / across) * samples * depth / 8);
    const count = stride > 0 ? Math.max(Math.ceil((height - y) / down), 0) : 0;
    return Array.from({ length: count }, () => bytes([random(5)], noise(stride)));
  });
  const data = deflateSync(bytes(...rows));
  const cut = random(data.length);
  const palette: Chunk[] = colorType === 3 ? [["PLTE", noise(3 << depth)]] : [];
  if (colorType === 3 && random(2) === 0) palette.push(["tRNS", noise(1 + random(1 << depth))]);
  return [
    header(width, height, colorType, interlace, depth),
    ...palette,
    ["IDAT", data.subarray(0, cut)],
    ["IDAT", data.subarray(cut)],
    ["tEXt", bytes("Software\0none")],
    ["IEND", []],
  ];
}

/** A PNG of 8 or 16 bits, with these chunks before its pixels and after them. */
export function pngOf({ width, height, channels, maxval, data }: Image, before: Chunk[], after: Chunk[] = []) {
  const stored = maxval > 255 ? bytes([...data].flatMap((sample) => [sample >> 8, sample])) : data;
  const length = stored.length / height;
  const rows = Array.from({ length: height }, (_, y) => bytes([0], stored.subarray(y * length, (y + 1) * length)));
  const start = header(width, height, [0, 4, 2, 6][channels - 1], 0, maxval > 255 ? 16 : 8);
  return png(start, ...before, ["IDAT", deflateSync(bytes(...rows))], ...after, ["IEND", []]);
}
