/** Timing tasks against each other on a machine whose speed drifts. */

import { shell } from "./shell.ts";
import { milliseconds, row } from "./table.ts";

const ROUNDS = 11;
/** For short jobs, whose times vary most. */
export const MANY_ROUNDS = 41;

/** Milliseconds, one figure a round. */
export type Laps = readonly number[];

/**
 * The laps of each task, after one round of warming up. The tasks take turns, so that a busy spell falls on all alike,
 * and every other round runs backwards, so that none always inherits the memory that one rival has just freed.
 * `before` runs ahead of each, off the clock.
 */
export async function race(
  tasks: readonly (() => unknown)[],
  rounds = ROUNDS,
  before?: () => unknown,
): Promise<Laps[]> {
  const laps: number[][] = tasks.map(() => []);
  const order = [...tasks.keys()];
  for (let round = 0; round <= rounds; round++, order.reverse()) {
    for (const index of order) {
      before?.();
      const start = performance.now();
      await tasks[index]();
      if (round > 0) laps[index].push(performance.now() - start);
    }
  }
  return laps;
}

/** Each command writes to `out.*`, which is removed first: replacing a large file is the file system's time. */
export function raceCommands(commands: readonly string[], rounds?: number): Promise<Laps[]> {
  return race(commands.map((command) => () => shell(command)), rounds, () => shell("rm -rf out.*"));
}

export function median(laps: Laps): number {
  return laps.toSorted((a, b) => a - b)[laps.length >> 1];
}

/** Subtracts round by round, because start-up drifts between rounds by more than a short job takes. */
export function medianBeyond(laps: Laps, startUp: Laps): number {
  return median(laps.map((lap, round) => lap - startUp[round]));
}

/** Prints a row with our time, those of the peers, and the ratio to the fastest. */
export async function compete(
  name: string,
  ours: () => unknown,
  peers: Record<string, () => unknown>,
  rounds = MANY_ROUNDS,
): Promise<void> {
  const [time, ...times] = (await race([ours, ...Object.values(peers)], rounds)).map(median);
  const ratio = time / Math.min(...times);
  const others = Object.keys(peers).map((peer, index) => `${peer} ${milliseconds(times[index])}`);
  row([name, milliseconds(time), others.join(", "), ratio.toFixed(2)]);
}
