/** The npm command as one file. Node takes longer to find and link our modules and Effect's than to convert a render. */

import type { Plugin } from "esbuild";
import { resolve } from "node:path";
import { bundle, licenceComment } from "./bundle.ts";
import { moduleWithPage, PAGE_MODULE } from "./viewer.ts";

export async function commandScript(page: string): Promise<string> {
  const withPage: Plugin = {
    name: "page",
    setup: (bundler) =>
      bundler.onLoad(
        { filter: /page\.ts$/ },
        ({ path }) => path === resolve(PAGE_MODULE) ? { contents: moduleWithPage(page), loader: "ts" } : undefined,
      ),
  };
  const command = await bundle("cli.ts", { platform: "node", format: "esm", target: "node20", plugins: [withPage] });
  return licenceComment(command) + command.code;
}
