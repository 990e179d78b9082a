/**
 * Looks at a few places of a picture, to see whether it is worth measuring. Measuring takes several milliseconds, which is
 * longer than reading most files.
 */

import { type Reading, storedRow } from "../reading.ts";
import type { Strip } from "./strips.ts";
import { BLUR, LEAST_HEIGHT, LEAST_WIDTH } from "./width.ts";

/** How many places each look takes. The first is enough for most photos, and a drawing may need the last. */
const LOOKS = [16, 1500];

/** A look is not exact, so it asks for less than the factor of 2 that measuring does. */
const FACTOR = 1.3;

/** Whether the rows may line up better if the width and the height are exchanged. */
export function mayBeExchanged(strips: readonly Strip[], reading: Reading): boolean {
  const { width, height } = reading.header;
  if (height < LEAST_WIDTH || width < LEAST_HEIGHT) return false;
  const ownLag = storedRow(reading);
  const pixel = Math.ceil(ownLag / width);
  const otherLag = Math.round(ownLag / width * height);
  const reach = Math.max(ownLag, otherLag) + BLUR * pixel;
  return isWorseInEachLook(strips, reach, (values, at, sums) => {
    let own = 0;
    let others = 0;
    for (let i = at; i < at + BLUR * pixel; i += pixel) {
      own += values[i] - values[i + ownLag];
      others += values[i] - values[i + otherLag];
    }
    sums.own += Math.abs(own);
    sums.other += Math.abs(others);
  });
}

/** For two-byte samples. From one row to the next, the high bytes differ less than the low ones. */
export function mayBeSwapped(strips: readonly Strip[], reading: Reading): boolean {
  const row = storedRow(reading);
  const high = reading.littleEndian ? 1 : 0;
  return isWorseInEachLook(strips, row + 3, (values, at, sums, first) => {
    const start = at + (first + at & 1);
    sums.own += Math.abs(values[start + high] - values[start + high + row]);
    sums.other += Math.abs(values[start + 1 - high] - values[start + 1 - high + row]);
  });
}

/** How rough the picture is in its own reading, and in the other one. */
interface Sums {
  own: number;
  other: number;
}

/** Adds what it sees at one place. `first` is where `values` starts in the raster. */
type Look = (values: Strip["values"], at: number, sums: Sums, first: number) => void;

function isWorseInEachLook(strips: readonly Strip[], reach: number, look: Look): boolean {
  const room = strips.reduce((sum, { values }) => sum + Math.max(values.length - reach, 0), 0);
  const sums = { own: 0, other: 0 };
  for (const places of LOOKS) {
    // The odd fraction keeps the places from falling on one channel or one column.
    const step = Math.max(room / places, reach / places, 8) * 1.0618;
    for (const { first, values } of strips) {
      for (let at = step / 2; at + reach < values.length; at += step) look(values, at | 0, sums, first);
    }
    if (sums.own <= sums.other && sums.other > 0) return false;
  }
  return sums.own > FACTOR * sums.other;
}
