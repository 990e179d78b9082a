/** Writes the bundles into dist/: all of them, in an empty folder, or with `viewer` that one alone. */

import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import process from "node:process";
import { commandScript } from "./command.ts";
import { viewerPage } from "./viewer.ts";

const all = process.argv[2] !== "viewer";
if (all) rmSync("dist", { recursive: true, force: true });
mkdirSync("dist", { recursive: true });
writeFileSync("dist/viewer.html", await viewerPage());
if (all) {
  writeFileSync("dist/cli.js", await commandScript());
  writeFileSync("dist/cli.d.ts", "export {};\n");
}
