import type { Override } from "../../image/override.ts";
import type { Strip } from "../measure/strips.ts";
import type { Reading } from "../reading.ts";

/** The bytes of one faulty image, as far as they are still in memory. It never depends on how the input was split. */
export interface HeldImage {
  /** As it was before any guess. */
  readonly reading: Reading;
  /** The last bytes of the header and the first of the raster, one character each. */
  readonly lead: string;
  readonly opening: string;
  /** What the raster was like before `rest` or `text`. */
  readonly earlier: RowSummary;
  /** Raw: the bytes from near the fault to well past the image, and whether the input ends with them. */
  readonly rest: Uint8Array;
  readonly ended: boolean;
  /** How many bytes of the raster come before those, and the last few of them. */
  readonly skipped: number;
  readonly behind: Uint8Array;
  /** Plain, or raw and looking like it: the same stretch up to the next image. */
  readonly text?: Uint8Array;
  readonly samplesSkipped: number;
  /** The values of the header that the user gave. They are not in doubt. */
  readonly override?: Override;
  /** The rest of the input may not have been written yet. */
  readonly mayGrow?: boolean;
  /** The values that the header has, where they are overridden. */
  readonly written: Override;
}

/** A stream has let go of the rows before a fault. This is what is known of them. */
export interface RowSummary {
  /** Whether the bytes could be Latin-1 text in UTF-8, how many pairs they have, and whether they end inside one. */
  readonly utf8: { readonly possible: boolean; readonly pairs: number; readonly inPair: boolean };
  /** Every two-byte sample would fit maxval with its bytes swapped too. */
  readonly swappable: boolean;
  /** How many plain samples were 0 or 1, or none if many were not. */
  readonly withinOne: number;
  readonly strips: readonly Strip[];
}

export function overridesSize({ override }: Pick<HeldImage, "override">): boolean {
  return override?.width !== undefined || override?.height !== undefined;
}
