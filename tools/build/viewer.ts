/** The viewer as one file, which may load nothing and send nothing. */

import type { BuildOptions } from "esbuild";
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { bundle, licenceComment } from "./bundle.ts";

export async function viewerPage(): Promise<string> {
  const options = { format: "iife", target: "es2022" } satisfies BuildOptions;
  const worker = await bundle(["src/viewer/worker/main.ts"], options);
  const page = await bundle(["src/viewer/page/main.ts"], options);
  const loader = await bundle(["src/viewer/page/loader.ts"], options);
  const { code: style } = await bundle(["src/viewer/page.css"], {});
  const script = licenceComment(page, worker) + loader.code;
  const packed = Object.entries({ page, worker }).map(([name, { code }]) =>
    `<script type="text/plain" id="${name}-code">${gzipSync(code, { level: 9 }).toString("base64")}</script>\n`
  );

  const policy = `default-src 'none'; script-src ${hashOf(script)} ${hashOf(page.code)}; style-src ${hashOf(style)}; ` +
    "worker-src blob:; img-src data:; base-uri 'none'; form-action 'none'";
  const head = `<meta http-equiv="Content-Security-Policy" content="${policy}">\n<style>${style}</style>`;
  return readFileSync("src/viewer/page.html", "utf8")
    .replace("<!-- style -->", () => head)
    .replace("<!-- script -->", () => `${packed.join("")}<script>${script}</script>`);
}

function hashOf(text: string): string {
  return `'sha256-${createHash("sha256").update(text).digest("base64")}'`;
}

/** The module from which the command loads the page. */
export const PAGE_MODULE = "src/cli/commands/view/browser/page.ts";

/** What takes the place of `PAGE_MODULE` in a command that is built. */
export function moduleWithPage(page: string): string {
  return `export function loadPage(): Promise<string> { return Promise.resolve(${asciiLiteral(page)}); }`;
}

/** One character outside ASCII would make a runtime store all of the source with two bytes a character. */
export function asciiLiteral(text: string): string {
  return JSON.stringify(text).replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
}
