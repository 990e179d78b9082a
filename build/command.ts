/** The npm command as one file. Node takes longer to find and link our modules and Effect's than to convert a render. */

import { bundle, licenceNotices } from "./bundle.ts";

export async function commandScript(): Promise<string> {
  const command = await bundle("cli.ts", { platform: "node", format: "esm", target: "node20" });
  return licenceNotices(command) + command.code;
}
