import { assert, assertEquals } from "../assert.ts";
import { projectPath, projectText } from "../helpers.ts";

/** A folder may import from its own and from earlier lines, and never from another on its line. */
const LAYERS = [
  ["bytes"],
  ["errors"],
  ["options"],
  ["image"],
  ["parser"],
  ["transform", "netpbm"],
  ["measure", "repair"],
  ["formats"],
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
  // A remedy is made of options, so their type comes from above.
).filter(({ file, target }) => file !== "src/errors/remedy.ts" || target !== "src/convert/options.ts");
const folderOf = (file: string) => file.split("/")[1];
const layerOf = (file: string) => LAYERS.findIndex((layer) => layer.includes(folderOf(file)));

Deno.test("src/ holds the layers and nothing else", () => {
  assertEquals([...Deno.readDirSync(projectPath("src"))].map(({ name }) => name).sort(), LAYERS.flat().sort());
});

Deno.test("imports point one way, so netpbm/ takes nothing from repair/", () => {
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

Deno.test("no format with a signature imports another", () => {
  const formatOf = (file: string) => /^src\/formats\/(png|jpeg|gif|pfm|npy)\//.exec(file)?.[1];
  const between = imports.filter(({ file, target }) => formatOf(file) && formatOf(target));
  assert(between.length > 50);
  assertEquals(between.filter(({ file, target }) => formatOf(file) !== formatOf(target)), []);
});

Deno.test("for a sound Netpbm file, the command loads no other reader, no mistake and no repair", () => {
  const loaded = new Set(["cli.ts", "src/cli/commands/convert/command.ts"]);
  for (const file of loaded) {
    for (const [, specifier] of projectText(file).matchAll(/^import (?!type )[^;]*?"(\..*?)";/gm)) {
      loaded.add(new URL(specifier, `file:///${file}`).pathname.slice(1));
    }
  }
  assert(loaded.has("src/netpbm/decoder.ts") && loaded.has("src/repair/recovery.ts"));
  const unwanted = /repair\/(mistakes|recovery)\/|formats\/(png|jpeg|gif|pfm|npy|raw|table)\/decoder/;
  assertEquals([...loaded].filter((file) => unwanted.test(file)), []);
});

Deno.test("mistakes/ has no Effect, no cursor, no mode and no class", () => {
  for (const file of filesIn("src/repair/mistakes")) {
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

Deno.test("below cli/, only the records of options have the text of a flag", () => {
  const isRecords = (file: string) => /_options\.ts$/.test(file);
  const declaring = filesIn("src").filter((file) => isRecords(file) || folderOf(file) === "cli").map(projectText)
    .join();
  const flags = new Set([...declaring.matchAll(/\bname: "([\w-]+)"/g)].map(([, name]) => name));
  assert(flags.has("repair") && flags.has("input-size"));
  const found = filesIn("src").filter((file) => file.endsWith(".ts") && folderOf(file) !== "cli" && !isRecords(file))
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

Deno.test("eager Effects stay inside the parser", () => {
  const outside = filesIn("src").filter((file) => folderOf(file) !== "parser");
  const eager = /parser\/eager\.ts|\b(eager|now)\b.*parser\/parser\.ts|\.(fill|holding|endingAt)Now\(/;
  assertEquals(outside.filter((file) => eager.test(projectText(file))), []);
});
