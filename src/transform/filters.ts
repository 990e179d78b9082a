/** Which old pixels make a new one, along a row or a column of `from` pixels that is to have `to`. */

export interface Filter {
  /** The first old pixel that counts for the new pixel `index`, and the one after the last. */
  span(index: number, from: number, to: number): [first: number, end: number];
  /** How much an old pixel in that span counts. The weights need not add up to 1. */
  weight(old: number, index: number, from: number, to: number): number;
}

export const AREA: Filter = {
  span: (index, from, to) => [Math.floor(index * from / to), Math.ceil((index + 1) * from / to)],
  weight: (old, index, from, to) => Math.min((old + 1) * to, (index + 1) * from) - Math.max(old * to, index * from),
};
