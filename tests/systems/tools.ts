/** The built package, and the runtimes that npm provides. */

import { assert } from "../assert.ts";
import { projectPath } from "../helpers.ts";

export function run(script: string, env: Record<string, string> = {}) {
  const options = { args: ["-euo", "pipefail", "-c", script], cwd: projectPath(""), env };
  const { success, stdout, stderr } = new Deno.Command("bash", options).outputSync();
  const [output, errors] = [stdout, stderr].map((bytes) => new TextDecoder().decode(bytes));
  assert(success, `${script}\n${output.slice(-8000)}${errors.slice(-2000)}`);
  return output.trim();
}

/** Builds dist/, and gives the script that npm installs as the command. */
export function builtCommand() {
  run("npm install");
  return projectPath("tools/bin/ppm.js");
}
