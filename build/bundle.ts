/** Bundling with esbuild. The build runs on Deno and on Node, from the root of the project. */

import { build, type BuildOptions, type Plugin } from "esbuild";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

export interface Bundle {
  readonly code: string;
  /** The folders of the packages from which it took code. */
  readonly packages: readonly string[];
}

/** On Deno there is no node_modules to search, so the runtime is asked where a package is. */
const packagesByRuntime: Plugin = {
  name: "packages",
  setup: (bundler) =>
    bundler.onResolve({ filter: /^(effect|pako)\b/ }, ({ path }) => ({
      path: fileURLToPath(import.meta.resolve(path)),
      sideEffects: false,
    })),
};

export async function bundle(entry: string, options: BuildOptions): Promise<Bundle> {
  const { outputFiles, metafile } = await build({
    entryPoints: [entry],
    bundle: true,
    minify: true,
    legalComments: "none",
    plugins: [packagesByRuntime],
    ...options,
    write: false,
    metafile: true,
  });
  const [{ inputs }] = Object.values(metafile.outputs);
  const used = Object.keys(inputs).filter((file) => inputs[file].bytesInOutput > 0);
  const packages = used.map((file) => packageOf(resolve(file))).filter((folder) => folder !== resolve("."));
  return { code: outputFiles[0].text, packages };
}

function packageOf(path: string): string {
  const folder = dirname(path);
  return existsSync(join(folder, "package.json")) && manifestOf(folder).name ? folder : packageOf(folder);
}

function manifestOf(folder: string): { name?: string; version?: string } {
  return JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
}

/** Our licence and that of each package in these bundles, as a JavaScript comment. */
export function licenceNotices(...bundles: Bundle[]): string {
  const folders = [".", ...new Set(bundles.flatMap(({ packages }) => packages))];
  const notices = folders.map((folder) => {
    const { name, version } = manifestOf(folder);
    const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
    if (!file) throw new Error(`${name} is bundled, and has no licence file`);
    return `${name} ${version}\n\n${readFileSync(join(folder, file), "utf8").trim()}`;
  });
  return `/*!\n${notices.join("\n\n\n").replaceAll("\r", "").replaceAll("*/", "* /")}\n*/\n`;
}
