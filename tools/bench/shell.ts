/** Running commands in the benchmark's folder. */

import { fileURLToPath } from "node:url";

export const folder: string = Deno.makeTempDirSync({ prefix: "ppm-bench-" });

/** The shell expands these, so that no path has to be quoted into a command. */
const env = { DENO: Deno.execPath(), PROJECT: fileURLToPath(new URL("../..", import.meta.url)) };

/** The two forms of the command, by the name of their column. */
export const OURS = { executable: '"$PROJECT/dist/ppm"', "`deno run`": '"$DENO" run -RW "$PROJECT/cli.ts"' };

/** Gives the standard output of a shell command, and throws if any part of it fails. */
export function shell(command: string): string {
  const args = ["-o", "pipefail", "-c", command];
  const { success, stdout, stderr } = new Deno.Command("bash", { args, cwd: folder, env }).outputSync();
  if (!success) throw new Error(`${command} failed: ${new TextDecoder().decode(stderr)}`);
  return new TextDecoder().decode(stdout).trim();
}

/** In megabytes, by GNU time. `feed` is piped into the command, and its output into `check`. */
export function peakMemory(command: string, feed = "true", check = "cat"): { megabytes: number; output: string } {
  const output = shell(`${feed} | env time -f %M -o peak.txt ${command} | ${check}`);
  return { megabytes: Number(shell("cat peak.txt")) * 1024 / 1e6, output };
}

/** The command that prints a file as Netpbm reads it. */
export function byNetpbm(file: string): string {
  return `${file.endsWith(".png") ? "pngtopam" : "pamtopnm"} ${file}`;
}
