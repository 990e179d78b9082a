/** The npm command as one file. Node takes longer to find and link our modules and Effect's than to convert a render. */

import { bundle, licenceComment, replacing } from "./bundle.ts";
import { moduleWithPage, PAGE_MODULE } from "./viewer.ts";

export async function commandScript(page: string): Promise<string> {
  const command = await bundle("cli.ts", {
    ...{ platform: "node", format: "esm", target: "node20" },
    plugins: [replacing({ [PAGE_MODULE]: moduleWithPage(page) })],
  });
  return licenceComment(command) + command.code;
}
