/** Bundling with esbuild. The build runs on Deno and on Node, from the root of the project. */

import { build, type BuildOptions, type Plugin } from "esbuild";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

export interface Bundle {
  /** The code of its first file, which is the only one unless it is split. */
  readonly code: string;
  /** The code of every file, by its path. */
  readonly files: ReadonlyMap<string, string>;
  /** The folders of the packages from which it took code. */
  readonly packages: readonly string[];
}

/** On Deno there is no node_modules to search, so the runtime is asked where a package is. */
const packagesByRuntime: Plugin = {
  name: "packages",
  setup: (bundler) =>
    bundler.onResolve({ filter: /^(effect|pako|gifenc|@jimp\/jpeg-js)\b/ }, ({ path }) => ({
      path: fileURLToPath(import.meta.resolve(path)),
      sideEffects: false,
    })),
};

/** Puts other source in the place of these modules. */
export function replacing(modules: Record<string, string>): Plugin {
  const sources = new Map(Object.entries(modules).map(([path, source]) => [resolve(path), source]));
  return {
    name: "replaced modules",
    setup: (bundler) =>
      bundler.onLoad(
        { filter: /\.ts$/ },
        ({ path }) => sources.has(path) ? { contents: sources.get(path), loader: "ts" } : undefined,
      ),
  };
}

export async function bundle(entryPoints: string[], { plugins = [], ...options }: BuildOptions): Promise<Bundle> {
  const { outputFiles, metafile } = await build({
    entryPoints,
    bundle: true,
    minify: true,
    legalComments: "none",
    plugins: [packagesByRuntime, ...plugins],
    ...options,
    write: false,
    metafile: true,
  });
  const inputs = Object.values(metafile.outputs).flatMap((output) => Object.entries(output.inputs));
  const used = inputs.filter(([, { bytesInOutput }]) => bytesInOutput > 0).map(([file]) => file);
  const packages = used.map((file) => packageOf(resolve(file))).filter((folder) => folder !== resolve("."));
  return { code: outputFiles[0].text, files: new Map(outputFiles.map(({ path, text }) => [path, text])), packages };
}

export function packageOf(path: string): string {
  const folder = dirname(path);
  return existsSync(join(folder, "package.json")) && manifestOf(folder).name ? folder : packageOf(folder);
}

function manifestOf(folder: string): { name?: string; version?: string } {
  return JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
}

/** pako's licence file leaves out the licence of the code that it took from zlib. */
const ZLIB_CREDIT =
  "It includes a port of zlib, (C) 1995-2013 Jean-loup Gailly and Mark Adler, under the Zlib licence:\n" +
  "https://zlib.net/zlib_license.html";

/** Our licence, and the licence of the package in each of these folders. */
export function licenceNotices(packages: readonly string[]): string {
  const notices = [".", ...new Set(packages)].map((folder) => {
    const { name, version } = manifestOf(folder);
    const files = readdirSync(folder).filter((entry) => /^(licen[cs]e|notice)/i.test(entry)).sort();
    if (files.length === 0) throw new Error(`${name} is bundled, and has no licence file`);
    const texts = files.map((file) => readFileSync(join(folder, file), "utf8").trim());
    return [`${name} ${version}`, ...texts, ...name === "pako" ? [ZLIB_CREDIT] : []].join("\n\n");
  });
  return notices.join("\n\n\n").replaceAll("\r", "");
}

export function licenceComment(...bundles: Bundle[]): string {
  return `/*!\n${licenceNotices(bundles.flatMap(({ packages }) => packages)).replaceAll("*/", "* /")}\n*/\n`;
}
