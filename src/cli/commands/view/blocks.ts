/** Pictures made of coloured characters, which every terminal can show. */

import type { Image, Samples } from "../../../image/image.ts";

/** The parameters that follow 38 or 48 in an escape sequence, for a red, a green and a blue. */
type ColorCode = (rgb: Samples) => string;

/** The levels of each channel in the cube of xterm's colours 16 to 231. */
const CUBE = [0, 95, 135, 175, 215, 255];

export const trueColor: ColorCode = (rgb) => `2;${rgb.join(";")}`;

/** The nearest of the cube and of the 24 grays from 8 to 238. Colours 0 to 15 are the user's to change. */
export const paletteColor: ColorCode = ([red, green, blue]) => {
  const [r, g, b] = [red, green, blue].map((level) => level < 48 ? 0 : Math.max(Math.round((level - 55) / 40), 1));
  const step = Math.min(Math.max(Math.round(((red + green + blue) / 3 - 8) / 10), 0), 23);
  const gray = 8 + 10 * step;
  const fromCube = Math.hypot(CUBE[r] - red, CUBE[g] - green, CUBE[b] - blue);
  return `5;${Math.hypot(gray - red, gray - green, gray - blue) < fromCube ? 232 + step : 16 + 36 * r + 6 * g + b}`;
};

/** Two pixels a character: the upper is the colour of the text, the lower that of its background. */
export function halfBlocks({ width, height, data }: Image, code: ColorCode): string {
  const color = (x: number, y: number): string => code(data.subarray(3 * (y * width + x), 3 * (y * width + x + 1)));
  let text = "";
  for (let y = 0; y < height; y += 2) {
    for (let x = 0; x < width; x++) {
      text += `\x1b[38;${color(x, y)}m${y + 1 < height ? `\x1b[48;${color(x, y + 1)}m` : ""}▀`;
    }
    text += "\x1b[0m\n";
  }
  return text;
}
