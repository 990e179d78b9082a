/** Writes the bundles into dist/: all of them, in an empty folder, or with `viewer` that one alone. */

import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import process from "node:process";
import { commandScript } from "./command.ts";
import { asciiLiteral, viewerPage } from "./viewer.ts";

const all = process.argv[2] !== "viewer";
if (all) rmSync("dist", { recursive: true, force: true });
mkdirSync("dist", { recursive: true });
const page = await viewerPage();
writeFileSync("dist/viewer.html", page);
writeFileSync("dist/viewer_page.js", `export default ${asciiLiteral(page)};\n`);
if (all) {
  writeFileSync("dist/cli.js", await commandScript(page));
  writeFileSync("dist/cli.d.ts", "export {};\n");
}
