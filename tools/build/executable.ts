/** `deno task compile`: builds dist/ppm, which needs no runtime, and the licence notices that go with it. */

import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import manifest from "../../deno.json" with { type: "json" };
import { packageOf } from "./bundle.ts";
import { executableNotices } from "./notices.ts";
import { moduleWithPage, PAGE_MODULE, viewerPage } from "./viewer.ts";

const BUN_VERSION = "1.5.0";
const JPEG_LIBRARY = "@jimp/jpeg-js";
const DEPENDENCIES = ["effect", "pako", "gifenc", JPEG_LIBRARY];
const EXTENSION = Deno.build.os === "windows" ? ".exe" : "";

const FLAGS = [
  "--compile",
  "--aot",
  "--minify",
  "--format=esm",
  // A folder of images must not be able to configure the program, or run code in it.
  ...["dotenv", "bunfig", "tsconfig", "package-json"].map((file) => `--no-compile-autoload-${file}`),
  // Bun puts the words of BUN_OPTIONS after this, where they are no longer options.
  "--compile-exec-argv=--",
  // Otherwise Windows calls the program Bun.
  ...Deno.build.os === "windows"
    ? [
      "title=ppm",
      `version=${manifest.version}.0`,
      "description=ppm image converter",
      `publisher=${manifest.name}`,
      "copyright=See LICENSES.txt",
    ].map((field) => `--windows-${field}`)
    : [],
];

function run(program: string, args: string[], cwd: string, env: Record<string, string> = {}): string {
  const { success, stdout, stderr } = new Deno.Command(program, { args, cwd, env }).outputSync();
  const [output, errors] = [stdout, stderr].map((bytes) => new TextDecoder().decode(bytes));
  if (!success) throw new Error(`${program} ${args.join(" ")} failed:\n${output}${errors}`);
  return output.trim();
}

/** Another Deno downloads it, which keeps it out of our lock file. */
function folderOfPackage(name: string, cwd: string): string {
  const specifier = JSON.stringify(`npm:${name}/package.json`);
  const script = `import ${specifier} with { type: "json" }; console.log(import.meta.resolve(${specifier}));`;
  return dirname(fileURLToPath(run(Deno.execPath(), ["eval", "--no-config", script], cwd)));
}

/** Bun needs a node_modules folder. This one has the versions of our lock file. It gives their folders. */
async function copyProject(folder: string): Promise<string[]> {
  for (const path of ["cli.ts", "src"]) cpSync(path, join(folder, path), { recursive: true });
  writeFileSync(join(folder, PAGE_MODULE), moduleWithPage(await viewerPage()));
  const compilerOptions = { strict: true, allowImportingTsExtensions: true, noEmit: true, skipLibCheck: true };
  writeFileSync(join(folder, "tsconfig.json"), JSON.stringify({ compilerOptions }));
  cpSync("tools/build/untyped_packages.d.ts", join(folder, "types.d.ts"));
  return DEPENDENCIES.map((name) => {
    const source = packageOf(fileURLToPath(import.meta.resolve(name)));
    const target = join(folder, "node_modules", name);
    mkdirSync(dirname(target), { recursive: true });
    if (name === JPEG_LIBRARY) copyAsTypeScript(source, target);
    else symlinkSync(source, target, "junction");
    return source;
  });
}

/** The compiler makes code from types that decodes a JPEG twice as fast. The package has them only in its source maps. */
function copyAsTypeScript(source: string, target: string): void {
  const built = join(source, "dist/esm");
  const maps = readdirSync(built, { recursive: true, encoding: "utf8" }).filter((name) => name.endsWith(".js.map"));
  for (const name of maps) {
    const file = join(target, name.replace(/\.js\.map$/, ".ts"));
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, JSON.parse(readFileSync(join(built, name), "utf8")).sourcesContent[0]);
  }
  writeFileSync(join(target, "package.json"), JSON.stringify({ type: "module", exports: "./index.ts" }));
}

/** A first build records which code a small job runs. The second puts that code together, so that less is loaded. */
function compile(bun: string, folder: string, target: string): void {
  const trial = join(folder, `trial${EXTENSION}`);
  const order = join(folder, "order");
  run(bun, ["build", "cli.ts", ...FLAGS, "--aot-record-order", `--outfile=${trial}`], folder);
  const samples = Array.from({ length: 3 * 200 * 200 }, (_, i) => (i * i >>> 16) % 256);
  writeFileSync(join(folder, "small.ppm"), `P3\n200 200\n255\n${samples.join("\n")}\n`);
  run(trial, ["convert", "small.ppm", "small.png"], folder, { BUN_AOT_ORDER_OUT: order });
  run(bun, ["build", "cli.ts", ...FLAGS, `--aot-order=${order}`, `--outfile=${target}`], folder);
}

const folder = Deno.makeTempDirSync({ prefix: "ppm-compile-" });
try {
  const system = `${Deno.build.os}-${Deno.build.arch.replace("x86_64", "x64")}`;
  const bun = Deno.env.get("PPM_BUN") ??
    join(folderOfPackage(`@oven/bun-${system}@${BUN_VERSION}`, folder), "bin", `bun${EXTENSION}`);
  const packages = await copyProject(folder);
  mkdirSync("dist", { recursive: true });
  const target = resolve(`dist/ppm${EXTENSION}`);
  compile(bun, folder, target);
  // Adding our code breaks the signature that Bun came with, and Apple's processors run no program without one.
  if (Deno.build.os === "darwin") run("codesign", ["--force", "--sign", "-", target], folder);
  writeFileSync("dist/LICENSES.txt", executableNotices(packages, BUN_VERSION, (name) => folderOfPackage(name, folder)));
  console.log(`Built dist/ppm${EXTENSION} and dist/LICENSES.txt.`);
} finally {
  Deno.removeSync(folder, { recursive: true });
}
