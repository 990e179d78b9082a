/** deno.json is the source of truth. These keep the other places that repeat it in step. */

import { assertEquals } from "../assert.ts";
import { cliTest } from "../cli/harness.ts";
import { projectText } from "../helpers.ts";

const [deno, npm, build] = ["deno.json", "package.json", "tools/build/tsconfig.json"].map((name) =>
  JSON.parse(projectText(name))
);

cliTest("package.json and --version have the name and version of deno.json", async (box) => {
  assertEquals([npm.name, npm.version, npm.license], [deno.name, deno.version, deno.license]);
  assertEquals(await box.output("--version"), `ppm ${deno.version}\n`);
});

Deno.test("package.json asks for the same versions of its dependencies", () => {
  const imports = Object.entries(npm.dependencies).map(([name, range]) => [name, `npm:${name}@${range}`]);
  // The packages for tests are only in package.json, because Deno puts all of `imports` into a user's lock file.
  assertEquals(Object.fromEntries(imports), deno.imports);
});

Deno.test("npm gets a build of each entry point: the command as a bundle, the others from tsc", () => {
  const entries = Object.entries<string>(deno.exports);
  const built = entries.map(([entry, path]) => [entry, path.replace(/^\.\/(.*)\.ts$/, "./dist/$1.js")]);
  assertEquals(npm.exports, Object.fromEntries(built));
  assertEquals(
    build.files.map((path: string) => path.replace("../../", "./")).sort(),
    entries.map(([, path]) => path).filter((path) => path !== "./cli.ts").sort(),
  );
});

Deno.test("the README installs this version", () => {
  assertEquals([...new Set(projectText("README.md").match(/(?<=pixmap-ppm-)[\d.]+(?=\.tgz)/g))], [deno.version]);
});
