/** Makes, of a raster that is held in memory, the raster that the manual would have. */

import { SPACE } from "../../bytes/bytes.ts";
import { sampleBytes } from "../../image/image.ts";
import { rawRowBytes } from "../../netpbm/formats.ts";
import { eachWord } from "../../netpbm/raster/words.ts";
import { Input } from "../../parser/input.ts";
import { restore } from "../escapes.ts";
import { type Reading, rewrite, storedBytes, storedRow, unpackRow } from "../reading.ts";

/** Stands in for the bytes of a raster, from the same offset on. */
export interface RepairedInput {
  readonly input: Input;
  /** The offset in the file for an offset in `input`. */
  origin(at: number): number;
}

/** From the cursor to the offset `textEnd`. `undefined` if the file's own bytes will do. */
export function repairedInput(input: Input, reading: Reading, textEnd: number): RepairedInput | undefined {
  const { plain, rewrites, escapes, packings, samplesInPixel } = reading;
  if (!rewrites && !escapes && !packings && !samplesInPixel) return undefined;
  return plain ? repairedText(input, reading, textEnd) : repairedBytes(input, reading);
}

function repairedText(input: Input, reading: Reading, end: number): RepairedInput {
  const { header: { channels }, samplesInPixel, rewrites = [] } = reading;
  const text = rewrite(input.between(input.offset, end), { ...reading, rewrites });
  let index = 0;
  if (samplesInPixel) {
    eachWord(text, false, (from, to) => index++ % samplesInPixel < channels || text.fill(SPACE, from, to));
  }
  return { input: new Input(text, {}, input.offset), origin: (at) => at };
}

function repairedBytes(input: Input, reading: Reading): RepairedInput {
  const { header, escapes, start } = reading;
  const size = storedBytes(reading);
  let stored = input.between(start, start + size);
  const source = (): Uint8Array => input.between(start, Infinity);
  if (escapes) {
    const target = new Uint8Array(stored.length);
    stored = target.subarray(0, restore(source(), escapes, size, { target }).restored);
  }
  const bytes = reading.packings || reading.samplesInPixel ? unpacked(stored, reading) : stored;
  const stretch = size / header.height / rawRowBytes(header, header.magic);
  return {
    input: new Input(bytes, {}, start),
    origin(at): number {
      const length = at - start === bytes.length ? stored.length : Math.floor((at - start) * stretch);
      return start + (escapes ? restore(source(), escapes, length).read : length);
    },
  };
}

/** A row that is cut short is left out. */
function unpacked(stored: Uint8Array, reading: Reading): Uint8Array {
  const { header, samplesInPixel = header.channels } = reading;
  const length = storedRow(reading);
  const row = rawRowBytes(header, header.magic);
  const rows = Math.min(Math.floor(stored.length / length), header.height);
  const bytes = new Uint8Array(rows * row);
  const [kept, pixel] = [header.channels, samplesInPixel].map((samples) => samples * sampleBytes(header.maxval));
  for (let y = 0; y < rows; y++) {
    const wide = unpackRow(stored.subarray(y * length, (y + 1) * length), reading);
    for (let from = 0, to = y * row; from < wide.length; from++) if (from % pixel < kept) bytes[to++] = wide[from];
  }
  return bytes;
}
