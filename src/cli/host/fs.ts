import type * as NodeFs from "node:fs";

/** An `import` would make Deno load the module's streams and promises too, which adds 10 ms to every start. */
export const fs: typeof NodeFs = process.getBuiltinModule("node:fs");
