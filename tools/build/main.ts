/**
 * Writes the bundles into dist/. With no argument it empties that folder first. With `command` it does not, and with
 * `viewer` it writes only the viewer.
 */

import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import process from "node:process";
import { COMMAND_FOLDER, commandFiles } from "./command.ts";
import { asciiLiteral, viewerPage } from "./viewer.ts";

const part = process.argv[2];
if (part === undefined) rmSync("dist", { recursive: true, force: true });
mkdirSync("dist", { recursive: true });
const page = await viewerPage();
writeFileSync("dist/viewer.html", page);
writeFileSync("dist/viewer_page.js", `export default ${asciiLiteral(page)};\n`);
if (part !== "viewer") {
  const files = await commandFiles(page);
  rmSync(COMMAND_FOLDER, { recursive: true, force: true });
  mkdirSync(COMMAND_FOLDER);
  for (const [path, code] of files) writeFileSync(path, code);
  writeFileSync("dist/cli.d.ts", "export {};\n");
}
