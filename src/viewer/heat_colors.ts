import { colormapTable } from "../transform/colormap_tables.ts";

/** The colours of the heat map, from the smallest difference to the largest. The start of viridis is too close to black. */
export const HEAT_COLORS: readonly Uint8Array[] = /* @__PURE__ */ (() => {
  const table = colormapTable("viridis");
  return Array.from({ length: 193 }, (_, i) => table.subarray(3 * (63 + i), 3 * (64 + i)));
})();
