/** Turns the checked chunks of a PNG into an image, through pngjs. */

import * as Effect from "effect/Effect";
import { Buffer } from "node:buffer";
import { inflateSync } from "node:zlib";
import { concat, totalLength, viewOf } from "../bytes/bytes.ts";
import { allocateSamples, type Image, type Samples } from "../image/image.ts";
import { CHECKSUM_BYTES, chunk, SIGNATURE } from "./chunk.ts";
import { type BadPng, damaged, reasonOf } from "./errors.ts";
import { PALETTE, type PngFile, type PngHeader } from "./structure.ts";

// @ts-types="@types/pngjs"
import pngjs from "pngjs";

/** The first column and row of each pass of Adam7, and its steps across and down. */
const ADAM7 = [[0, 0, 8, 8], [4, 0, 8, 8], [0, 4, 4, 8], [2, 0, 4, 4], [0, 2, 2, 4], [1, 0, 2, 2], [0, 1, 1, 2]];

export function decodePixels(file: PngFile): Effect.Effect<Image & { comments: readonly string[] }, BadPng> {
  const attempt = <A>(what: string, action: () => A): Effect.Effect<A, BadPng> =>
    Effect.try({ try: action, catch: (thrown) => damaged(file.dataPlace, `${what} (${reasonOf(thrown)})`) });

  return Effect.gen(function* () {
    const { width, height, depth, colorType, samples, chunks, comments } = file;
    const { essentials, data } = essentialsOf(file);
    // pngjs would inflate an interlaced image without bound, and make up the rows of one that is too short.
    const size = inflatedSize(file);
    const { length } = yield* attempt(
      `its image data does not inflate to ${size} bytes`,
      () => inflateSync(data, { maxOutputLength: size, chunkSize: Math.min(size, 1032 * data.length) + 64 }),
    );
    if (length < size) return yield* damaged(file.dataPlace, `its image data has ${length} of ${size} bytes`);
    const rgba = yield* attempt(
      "its pixels cannot be decoded",
      () => pngjs.PNG.sync.read(essentials, { skipRescale: true, checkCRC: false }).data,
    );

    const [palette = new Uint8Array()] = chunks.get("PLTE") ?? [];
    const [transparency] = chunks.get("tRNS") ?? [];
    const gray = colorType === PALETTE ? palette.every((level, i) => level === palette[i - i % 3]) : samples <= 2;
    const colors = gray ? 1 : 3;
    const key = colorType !== PALETTE && samples === colors && transparency?.length === 2 * colors
      ? transparency
      : undefined;
    const alpha = colorType === PALETTE ? transparency !== undefined : samples > colors || key !== undefined;
    const maxval = colorType === PALETTE ? 255 : 2 ** depth - 1;

    const channels = colors + Number(alpha);
    const pixels = allocateSamples(maxval, width * height * channels);
    narrow(rgba, colors, alpha, pixels);
    if (key) applyColorKey(pixels, key);
    const tupleType = `${gray ? "GRAYSCALE" : "RGB"}_ALPHA`;
    return { width, height, channels, maxval, comments, data: pixels, ...(alpha && { tupleType }) };
  });
}

function inflatedSize({ width, height, depth, samples, interlaced }: PngHeader): number {
  return (interlaced ? ADAM7 : [[0, 0, 1, 1]]).reduce((size, [x, y, across, down]) => {
    const [columns, rows] = [Math.ceil((width - x) / across), Math.ceil((height - y) / down)];
    return columns > 0 ? size + rows * (1 + Math.ceil(columns * samples * depth / 8)) : size;
  }, 0);
}

/**
 * A PNG of only the chunks that pngjs needs, and a view of its image data. Given a colour key, pngjs would blacken the
 * pixels that it hides.
 */
function essentialsOf({ chunks, colorType }: PngFile): { essentials: Buffer; data: Uint8Array } {
  const types = colorType === PALETTE ? ["IHDR", "PLTE", "tRNS"] : ["IHDR"];
  const head = types.flatMap((type) => chunks.get(type)?.slice(0, 1).flatMap((body) => chunk(type, [body])) ?? []);
  const parts = chunks.get("IDAT") ?? [];
  const end = concat(chunk("IEND", []));
  const file = concat([SIGNATURE, ...head, ...chunk("IDAT", parts), end]);
  const dataEnd = file.length - end.length - CHECKSUM_BYTES;
  return { essentials: Buffer.from(file.buffer), data: file.subarray(dataEnd - totalLength(parts), dataEnd) };
}

function narrow(rgba: Samples, colors: number, alpha: boolean, target: Samples): void {
  for (let from = 0, to = 0; from < rgba.length; from += 4) {
    target[to++] = rgba[from];
    if (colors === 3) {
      target[to++] = rgba[from + 1];
      target[to++] = rgba[from + 2];
    }
    if (alpha) target[to++] = rgba[from + 3];
  }
}

/** Makes transparent each pixel of the colour that a tRNS chunk names. */
function applyColorKey(pixels: Samples, chunkBody: Uint8Array): void {
  const key = Array.from({ length: chunkBody.length / 2 }, (_, c) => viewOf(chunkBody).getUint16(2 * c));
  for (let at = 0; at < pixels.length; at += key.length + 1) {
    if (key.every((level, c) => pixels[at + c] === level)) pixels[at + key.length] = 0;
  }
}
