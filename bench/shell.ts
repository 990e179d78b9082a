/** Running commands in the benchmark's folder, and timing them against each other. */

import { fileURLToPath } from "node:url";

export const folder: string = Deno.makeTempDirSync({ prefix: "ppm-bench-" });

const ROUNDS = Number(Deno.env.get("ROUNDS") ?? 11);

/** The shell expands these, so that no path has to be quoted into a command. */
const env = {
  DENO: Deno.execPath(),
  CLI: fileURLToPath(new URL("../cli.ts", import.meta.url)),
  BASELINE: fileURLToPath(new URL("baseline.ts", import.meta.url)),
};

export const PPM = '"$DENO" run -RW "$CLI"';
export const BASELINE = '"$DENO" run "$BASELINE"';

/** Gives the standard output of a shell command, and throws if any part of it fails. */
export function shell(command: string): string {
  const args = ["-o", "pipefail", "-c", command];
  const { success, stdout, stderr } = new Deno.Command("bash", { args, cwd: folder, env }).outputSync();
  if (!success) throw new Error(`${command} failed: ${new TextDecoder().decode(stderr)}`);
  return new TextDecoder().decode(stdout).trim();
}

/**
 * The median milliseconds of each task, after one round of warming up. The tasks take turns, so that a busy spell of the
 * machine falls on all alike. `before` runs ahead of each, off the clock.
 */
export async function race(
  tasks: readonly (() => unknown)[],
  { rounds = ROUNDS, before }: { rounds?: number; before?: () => unknown } = {},
): Promise<number[]> {
  const times: number[][] = tasks.map(() => []);
  for (let round = 0; round <= rounds; round++) {
    for (const [index, task] of tasks.entries()) {
      before?.();
      const start = performance.now();
      await task();
      if (round > 0) times[index].push(performance.now() - start);
    }
  }
  return times.map((series) => series.sort((a, b) => a - b)[series.length >> 1]);
}

/** Each command writes a file named `out.*`, which is removed first: replacing a large file is the file system's time. */
export function raceCommands(commands: readonly string[], rounds?: number): Promise<number[]> {
  return race(commands.map((command) => () => shell(command)), { rounds, before: () => shell("rm -f out.*") });
}

/** In megabytes, by GNU time. `feed` is piped into the command, and its output into `check`. */
export function peakMemory(command: string, feed = "true", check = "cat"): { megabytes: number; output: string } {
  const output = shell(`${feed} | env time -f %M -o peak.txt ${command} | ${check}`);
  return { megabytes: Number(shell("cat peak.txt")) * 1024 / 1e6, output };
}
