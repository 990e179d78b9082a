/** `deno task runtimes`: the cases and every test of the command, on the other runtimes. Needs npm. */

import { assertEquals, assertMatch } from "../assert.ts";
import { cliTest, RED, until } from "../cli/harness.ts";
import { projectPath } from "../helpers.ts";
import { builtCommand, run } from "./tools.ts";

const command = builtCommand();

function commandOn(runtime: string) {
  return runtime.startsWith("deno")
    ? [
      run(`npx -y ${runtime} eval --no-config 'console.log(Deno.execPath())'`),
      "run",
      "-A",
      "--frozen",
      projectPath("cli.ts"),
    ]
    : [run(`npx -y ${runtime} -e 'console.log(process.execPath)'`), command];
}

for (
  const [runtime, minimum] of [["deno@2.4.4", "Deno 2.5.6"], ["bun@1.1.45", "Bun 1.3.0"], ["bun@1.2.23", "Bun 1.3.0"], [
    "node@18",
    "Node 20.16.0",
  ], ["node@22.2", "Node 22.3.0"]]
) {
  Deno.test(`${runtime} is told that it is too old`, () => {
    const [program, ...args] = commandOn(runtime);
    const { code, stderr } = new Deno.Command(program, { args: [...args, "--version"] }).outputSync();
    assertEquals(code, 1);
    assertMatch(
      new TextDecoder().decode(stderr),
      new RegExp(`^error: ppm needs ${minimum} or later.*\\n  = help: .*\\n$`, "m"),
    );
  });
}

cliTest("a Deno that may not signal itself converts with -RW, and cleans up after Ctrl-C", async (box) => {
  const [deno] = commandOn("deno@2.5.6");
  const start = (...files: string[]) => box.start(deno, ["run", "-RW", projectPath("cli.ts"), "convert", ...files]);
  box.write({ "in.ppm": RED });
  const [whole, stopped] = [start("in.ppm", "copy.ppm"), start("-", "never.ppm")];
  await whole.stdin.close();
  assertEquals([(await whole.output()).code, box.read("copy.ppm")], [0, RED]);
  const pipe = stopped.stdin.getWriter();
  await pipe.write(new TextEncoder().encode("P6 1000 1000 255\n" + "a".repeat(2_000_000)));
  await until(() => box.list().length === 3);
  stopped.kill("SIGINT");
  assertEquals([(await stopped.output()).code, box.list()], [130, ["copy.ppm", "in.ppm"]]);
  await pipe.abort();
});

// The oldest of each runtime that the README admits, and a current one.
for (const runtime of ["node@20.16", "node@22.3", "node@24", "bun@1.3.0", "bun@1.5.0", "deno@2.5.6"]) {
  Deno.test(`the command's tests pass on ${runtime}`, () => {
    const env = { DENO: Deno.execPath(), NO_COLOR: "1", PPM_COMMAND: JSON.stringify(commandOn(runtime)) };
    assertMatch(run('timeout 900 "$DENO" test -A --no-check --parallel tests/cli', env), /ok \| [1-9]\d+ passed/);
  });
}
