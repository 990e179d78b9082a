/** What a command is, and how its help is laid out. */

import type * as Effect from "effect/Effect";
import type { Arguments, Flag } from "./arguments.ts";
import type { Failure } from "./errors.ts";
import type { Reporter } from "./reporter.ts";

export interface Command {
  /** Each way to call it, without the `ppm`. */
  readonly usage: readonly string[];
  readonly about: string;
  readonly flags: readonly Flag[];
  readonly examples: readonly string[];
  /** Gives false if the run has failed and has already said why. */
  run(args: Arguments, reporter: Reporter): Effect.Effect<boolean, Failure>;
}

export function helpText({ usage, about, examples }: Command, flags: readonly Flag[]): string {
  const rows = flags.map((flag): [string, string] => [
    `${flag.short ? `-${flag.short}, ` : ""}--${flag.name}${"placeholder" in flag ? ` ${flag.placeholder}` : ""}`,
    flag.help,
  ]);
  return [
    `Usage: ${usage.map((line) => `ppm ${line}`).join("\n       ")}`,
    about,
    `Flags:\n${twoColumns(rows)}`,
    `Examples:\n${examples.map((line) => `  ${line}`).join("\n")}\n`,
  ].join("\n\n");
}

export function twoColumns(rows: readonly (readonly [string, string])[]): string {
  const width = Math.max(...rows.map(([left]) => left.length));
  return rows.map(([left, right]) => `  ${left.padEnd(width)}  ${right}`).join("\n");
}
