/** `deno task runtimes`: the cases and every test of the command, on the other runtimes. Needs npm. */

import { assertMatch } from "../assert.ts";
import { builtCommand, run } from "./tools.ts";

const command = builtCommand();

// The oldest of each line of Node that package.json admits, and a current one.
for (const runtime of ["node@20.16", "node@22.3", "node@24", "bun@1.5.0"]) {
  Deno.test(`the command's tests pass on ${runtime}`, () => {
    const program = run(`npx -y ${runtime} -e 'console.log(process.execPath)'`);
    const env = { DENO: Deno.execPath(), NO_COLOR: "1", PPM_COMMAND: JSON.stringify([program, command]) };
    assertMatch(run('"$DENO" test -A --no-check --parallel tests/cli', env), /ok \| [1-9]\d+ passed/);
  });
}
