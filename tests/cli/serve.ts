/** Runs `ppm view --browser`. */

import { projectPath } from "../helpers.ts";
import { COMMAND, type Sandbox, shellWords } from "./harness.ts";

const IS_SOURCE = COMMAND.at(-1) === projectPath("cli.ts");

// The source needs the page to be built first. A built command has it inside.
const built = new Deno.Command(Deno.execPath(), { args: ["task", "viewer"], cwd: projectPath("") }).outputSync();
if (!built.success) throw new Error(new TextDecoder().decode(built.stderr));

/** On Deno it has just the permissions that the manual names. */
const SERVING = IS_SOURCE
  ? [COMMAND[0], "run", "-R", "--allow-net=127.0.0.1", "--allow-run=xdg-open", projectPath("cli.ts")]
  : COMMAND;

export const SERVING_PPM = shellWords(SERVING);

export async function serve(box: Sandbox, words: string, [program, ...args] = SERVING) {
  const child = box.start(program, [...args, "view", "--browser", ...words.split(" ")]);
  const errors = new Response(child.stderr).text();
  const lines = child.stdout.pipeThrough(new TextDecoderStream()).getReader();
  const address = (await lines.read()).value?.split("\n")[0];
  if (!address) throw new Error(await errors);
  let running = true;
  const ended = child.status.then(() => running = false);
  return {
    child,
    address,
    async [Symbol.asyncDispose]() {
      if (running) child.kill();
      await Promise.all([ended, errors, lines.cancel(), child.stdin.close().catch(() => {})]);
    },
  };
}
