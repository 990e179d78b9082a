/**
 * The Netpbm formats as parsers, to use inside a grammar of your own. They read what the manual pages allow, and they
 * guess nothing. Combine them with `@pixmap/ppm/parser`. The decoder is built from the same parsers.
 *
 * @example A name on one line, and then an image
 * ```ts
 * import { image } from "@pixmap/ppm/grammar";
 * import { literal, parseSync, preceded } from "@pixmap/ppm/parser";
 * import assert from "node:assert/strict";
 *
 * const icon = preceded(literal("ICON\n"), image);
 * const { data } = parseSync(icon, new TextEncoder().encode("ICON\nP3 1 1 255 10 20 30\n"));
 * assert.deepEqual([...data], [10, 20, 30]);
 * ```
 *
 * @module
 */

export { header } from "./header.ts";
export { image, raster } from "./image.ts";
export { magic } from "./magic.ts";
