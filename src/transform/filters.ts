/** Which old pixels make a new one, along a row or a column of `from` pixels that is to have `to`. */

export interface Filter {
  /** The first old pixel that counts for the new pixel `index`, and the one after the last. */
  span(index: number, from: number, to: number): [first: number, end: number];
  /** How much an old pixel in that span counts. The weights need not add up to 1. */
  weight(old: number, index: number, from: number, to: number): number;
  /** Some of its weights are negative, so it can give values beyond those that it takes. */
  readonly overshoots?: boolean;
}

export const AREA: Filter = {
  span: (index, from, to) => [Math.floor(index * from / to), Math.ceil((index + 1) * from / to)],
  weight: (old, index, from, to) => Math.min((old + 1) * to, (index + 1) * from) - Math.max(old * to, index * from),
};

export const NEAREST: Filter = {
  span(index, from, to): [number, number] {
    const old = Math.floor((index + 0.5) * from / to);
    return [old, old + 1];
  },
  weight: () => 1,
};

const LOBES = 3;

/** When it shrinks, the curve is stretched to the size of the new pixels. */
const LANCZOS: Filter = {
  span(index, from, to): [number, number] {
    const centre = (index + 0.5) * from / to;
    const reach = LOBES * Math.max(from / to, 1);
    return [Math.max(Math.round(centre - reach), 0), Math.min(Math.round(centre + reach), from)];
  },
  weight(old, index, from, to): number {
    const angle = Math.PI * (old + 0.5 - (index + 0.5) * from / to) / Math.max(from / to, 1);
    return angle === 0 ? 1 : LOBES * Math.sin(angle) * Math.sin(angle / LOBES) / (angle * angle);
  },
  overshoots: true,
};

/**
 * `area` takes the mean of the area that a new pixel covers. `nearest` makes no new values. `lanczos` is the smooth one
 * for photos.
 */
export type FilterName = "area" | "nearest" | "lanczos";

export const FILTERS: Readonly<Record<FilterName, Filter>> = { area: AREA, nearest: NEAREST, lanczos: LANCZOS };
