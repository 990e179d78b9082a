/**
 * How well a reading suits the bytes.
 *
 * - `exact`: the raster ends at the end of input or at the next magic number.
 * - `whitespace`: only whitespace lies between.
 * - `loose`: it is cut short, leaves other data, or is too large to tell.
 * - `impossible`: the bytes contradict it, or it needs an exact fit and has none.
 */
export type Fit = "exact" | "whitespace" | "loose" | "impossible";

export interface Option {
  readonly fit: Fit;
  /** In how many respects it differs from what the header says. */
  readonly differences?: number;
  /** How rough its picture is. */
  readonly roughness?: number;
}

/**
 * Chooses among the readings of an ambiguous header, or of a faulty raster. They are listed from the most literal on.
 *
 * Of those that fit exactly, the one with the fewest differences wins, then the smoothest, then the first. If none
 * fits, the last of the next best wins, because it accounts for the most of what was seen.
 */
export function chooseReading<A extends Option>(options: readonly A[]): A {
  const exact = options.filter(({ fit }) => fit === "exact");
  return exact.sort((a, b) =>
    (a.differences ?? 0) - (b.differences ?? 0) || (a.roughness ?? 0) - (b.roughness ?? 0)
  )[0] ??
    options.findLast(({ fit }) => fit === "whitespace") ?? options.findLast(({ fit }) => fit === "loose") ?? options[0];
}
