/** A GIF counts in hundredths of a second, and browsers show a frame of less than two of them for ten. */
export function isGifRate(fps: number): boolean {
  return fps >= 0.01 && fps <= 50;
}

export const GIF_RATES = "a number from 0.01 to 50, because browsers slow down a GIF that is faster";
