/** Ends the command on a runtime that is too old for it. It imports nothing, so that it runs before what would crash. */

interface Runtime {
  readonly Deno?: { readonly version: { readonly deno: string }; exit(status: number): void };
  readonly process?: { readonly versions: Record<string, string | undefined>; exit(status: number): void };
}

const runtime: Runtime = globalThis;
const deno = runtime.Deno;
// On Deno, even a look at `process` takes time.
const node = deno ? undefined : runtime.process;
const bun = node?.versions.bun;

function runtimeFacts(): { name: string; version: string; minimum: string; help: string } {
  if (deno) return { name: "Deno", version: deno.version.deno, minimum: "2.5.6", help: "run deno upgrade" };
  if (bun) return { name: "Bun", version: bun, minimum: "1.3.0", help: "run bun upgrade" };
  const version = node?.versions.node ?? "";
  // Node 21 and the first versions of Node 22 lack `process.getBuiltinModule`, which Node 20.16 has.
  const minimum = parseInt(version) > 20 ? "22.3.0" : "20.16.0";
  return { name: "Node", version, minimum, help: "install a newer one from https://nodejs.org" };
}

const { name, version, minimum, help } = runtimeFacts();

/** Not `localeCompare`, which takes milliseconds to start. */
const rank = (text: string): number => text.split(".", 3).reduce((sum, part) => 1000 * sum + parseInt(part), 0);

if (rank(version) < rank(minimum)) {
  console.error(`error: ppm needs ${name} ${minimum} or later, but this is ${name} ${version}\n  = help: ${help}`);
  (deno ?? node)?.exit(1);
}
