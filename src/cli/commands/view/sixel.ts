/** DEC's sixel graphics: a palette, then bands of six rows, each painted once for every colour in it. */

import { asBytes } from "../../../bytes/bytes.ts";
import { finishNow } from "../../../bytes/pauses.ts";
import { packedColors, Quantizer } from "../../../formats/palette/quantize.ts";
import type { Image } from "../../../image/image.ts";

const BAND = 6;
/** The character for a column of six unpainted pixels. Each painted one adds its bit. */
const BLANK = 0x3f;

export function sixel(picture: Image): string {
  const { width, height } = picture;
  const pixels = packedColors(asBytes(picture.data), 3, new Int32Array(width * height));
  const { palette, indices } = finishNow(new Quantizer().next(pixels, width));
  const percents = (color: readonly number[]): string => color.map((level) => Math.round(level * 100 / 255)).join(";");
  const registers = palette.map((color, index) => `#${index};2;${percents(color)}`).join("");
  const bands: string[] = [];
  for (let y = 0; y < height; y += BAND) bands.push(band(indices.subarray(y * width, (y + BAND) * width), width));
  // The second parameter leaves unpainted pixels alone, and the four numbers after the quote ask for square ones.
  return `\x1bP0;1q"1;1;${width};${height}${registers}${bands.join("-")}\x1b\\`;
}

function band(indices: Uint8Array, width: number): string {
  const passes = new Map<number, Uint8Array>();
  indices.forEach((index, at) => {
    const columns = passes.get(index) ?? new Uint8Array(width);
    passes.set(index, columns);
    columns[at % width] |= 1 << Math.floor(at / width);
  });
  return [...passes].map(([index, columns]) => `#${index}${runLengths(columns)}`).join("$");
}

function runLengths(columns: Uint8Array): string {
  let text = "";
  for (let start = 0, end = 0; start < columns.length; start = end) {
    while (columns[end] === columns[start]) end++;
    const character = String.fromCharCode(BLANK + columns[start]);
    text += end - start > 3 ? `!${end - start}${character}` : character.repeat(end - start);
  }
  return text;
}
