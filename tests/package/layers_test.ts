import { assert, assertEquals } from "../assert.ts";
import { projectPath, projectText } from "../helpers.ts";

/** A folder may import from its own and from earlier lines, and never from another on its line. */
const LAYERS = [
  ["bytes"],
  ["errors"],
  ["image"],
  ["parser", "color"],
  ["transform", "palette", "zlib"],
  ["measure"],
  ["netpbm", "png", "pfm", "jpeg", "gif", "csv", "npy"],
  ["any_format"],
  ["convert"],
  ["viewer"],
  ["cli"],
];

/** An entry point only lists what it exports, so it may take that from any layer. No other file imports one. */
const isEntry = (file: string) => file.endsWith("/mod.ts");

function filesIn(folder: string): string[] {
  return [...Deno.readDirSync(projectPath(folder))].flatMap(({ name, isDirectory }) =>
    isDirectory ? filesIn(`${folder}/${name}`) : [`${folder}/${name}`]
  );
}

const imports = filesIn("src").flatMap((file) =>
  [...projectText(file).matchAll(/(?:from |import\(|import )"(\..*?)"/g)].map(([, specifier]) => ({
    file,
    target: new URL(specifier, `file:///${file}`).pathname.slice(1),
  }))
);
const folderOf = (file: string) => file.split("/")[1];
const layerOf = (file: string) => LAYERS.findIndex((layer) => layer.includes(folderOf(file)));

Deno.test("src/ holds the layers and nothing else", () => {
  assertEquals([...Deno.readDirSync(projectPath("src"))].map(({ name }) => name).sort(), LAYERS.flat().sort());
});

Deno.test("imports point one way, and no format imports another", () => {
  assert(imports.length > 500, "the walk stopped early");
  assertEquals(
    imports.filter(({ file, target }) =>
      isEntry(target) || (!isEntry(file) && folderOf(file) !== folderOf(target) && layerOf(target) >= layerOf(file))
    ),
    [],
  );
});

Deno.test("the combinators know nothing of images", () => {
  assertEquals(imports.filter(({ file, target }) => folderOf(file) === "parser" && folderOf(target) === "image"), []);
});

/** Every file that this one imports, directly or not, types included. */
function reachedFrom(start: string): Set<string> {
  const targetsOf = (source: string) => imports.filter(({ file }) => file === source).map(({ target }) => target);
  const reached = new Set(targetsOf(start));
  for (const file of reached) targetsOf(file).forEach((target) => reached.add(target));
  return reached;
}

Deno.test("no file is in an import cycle", () => {
  assertEquals(filesIn("src").filter((file) => reachedFrom(file).has(file)), []);
});

Deno.test("grammar/ and raster/ reach nothing in mistakes/ or recovery/", () => {
  const reached = [...filesIn("src/netpbm/grammar"), ...filesIn("src/netpbm/raster")].flatMap((
    f,
  ) => [...reachedFrom(f)]);
  assertEquals(reached.filter((file) => /\/(mistakes|recovery)\//.test(file)), []);
});

Deno.test("mistakes/ has no Effect, no cursor, no mode and no class", () => {
  for (const file of filesIn("src/netpbm/mistakes")) {
    assertEquals(
      projectText(file).match(/"effect\/|parser\/input|recovery\/.*";|options\.ts|^(export )?class /m),
      null,
      file,
    );
  }
});

Deno.test("outside parser/, only its methods move the cursor", () => {
  const outside = filesIn("src").filter((file) => folderOf(file) !== "parser");
  assertEquals(
    outside.filter((file) => /(input|file|compressed)\.index *([-+]?=[^=]|\+\+)/.test(projectText(file))),
    [],
  );
});

Deno.test("below cli/, only the file that writes flags has the text of one", () => {
  const cli = filesIn("src/cli").map(projectText).join();
  const flags = new Set(
    [...cli.matchAll(/^ *(?:name|formerly): "([\w-]+)"|= \{ name: "([\w-]+)"/gm)].map(([, a, b]) => a ?? b),
  );
  assert(flags.has("repair") && flags.has("input-size"));
  const found = filesIn("src").filter((file) => file.endsWith(".ts") && folderOf(file) !== "cli")
    .filter((file) => file !== "src/errors/remedy_flags.ts")
    .flatMap((file) => {
      const code = projectText(file).replace(/\/\*[^]*?\*\/|^ *\/\/.*/gm, "");
      return [...code.matchAll(/--([a-z][\w-]*)/g)].filter(([, name]) => flags.has(name) || name.startsWith("max-"))
        .map(([flag]) => `${file}: ${flag}`);
    });
  assertEquals(found, []);
});

Deno.test("no code looks for words in a message or a help line", () => {
  const reads =
    /\b(message|help|advice)\??\.(startsWith|endsWith|includes|replace|match|search|indexOf)|\.(test|exec)\((\w+\.)?(message|help|advice)\)|\b(message|help) [=!]== (?!"string")[A-Z"`]/;
  // That file tests the words of the runtime, which has no code for a lack of memory.
  assertEquals(filesIn("src").filter((file) => reads.test(projectText(file))), ["src/cli/host/system_error.ts"]);
});

Deno.test("eager Effects stay inside the parser and the decoders", () => {
  const users = imports.filter(({ target }) => target === "src/parser/eager.ts").map(({ file }) => file);
  assertEquals([...new Set(users.map(folderOf))].sort(), ["gif", "netpbm", "parser", "png"]);
  assertEquals(users.filter((file) => /writer|encode/.test(file)), []);
});
