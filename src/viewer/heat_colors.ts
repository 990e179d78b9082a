/** The colours of the heat map, from the smallest difference to the largest. */
export const HEAT_COLORS: readonly (readonly [red: number, green: number, blue: number])[] = [
  [24, 40, 120],
  [140, 40, 150],
  [240, 80, 50],
  [255, 240, 90],
];
