/**
 * The command as a bundle, for npm and `deno task install`. A runtime takes longer to find and link our modules and
 * Effect's than to convert a render. The bundle is split where the source loads a part only when it is used.
 */

import { readFileSync } from "node:fs";
import { bundle, licenceComment, replacing } from "./bundle.ts";
import { moduleWithPage, PAGE_MODULE } from "./viewer.ts";

export const COMMAND_FOLDER = "dist/command";

/** The text of each file, by its path. The one to run is dist/cli.js. */
export async function commandFiles(page: string): Promise<Map<string, string>> {
  // The imports of cli.ts must run in their order, which esbuild does not keep when it splits. So each is an entry.
  const start = readFileSync("cli.ts", "utf8");
  const imported = /"\.\/(src\/[\w/]+\/(\w+)\.ts)"/g;
  const command = await bundle([...start.matchAll(imported)].map(([, path]) => path), {
    platform: "node",
    format: "esm",
    target: "node20",
    splitting: true,
    outdir: COMMAND_FOLDER,
    entryNames: "[name]",
    plugins: [replacing({ [PAGE_MODULE]: moduleWithPage(page) })],
  });
  return new Map([...command.files, [
    "dist/cli.js",
    licenceComment(command) + start.replace(imported, '"./command/$2.js"'),
  ]]);
}
