/** What a command is, and how its help is laid out. */

import type * as Effect from "effect/Effect";
import type { Flag } from "../options/option.ts";
import type { Arguments } from "./arguments/arguments.ts";
import type { Failure, Reported } from "./errors.ts";
import type { Reporter } from "./report/reporter.ts";

const COLUMNS = 80;

export interface Command {
  /** Each way to call it, without the `ppm`. */
  readonly usage: readonly string[];
  readonly about: string;
  /** Under their headings. */
  readonly flags: Readonly<Record<string, readonly Flag[]>>;
  /** Flags of `convert` that its messages name. */
  readonly foreignFlags?: readonly Flag[];
  /** The flags that a remedy may add, if not all of them. For any other, it gives a command line of `convert`. */
  readonly remedyFlags?: readonly Flag[];
  readonly examples: readonly string[];
  /** Its exit status is a verdict on the files, so a run that a closed pipe cuts short is no success. */
  readonly givesVerdict?: boolean;
  run(args: Arguments, reporter: Reporter): Effect.Effect<void, Failure | Reported>;
}

export function helpText({ usage, about, examples }: Command, groups: Command["flags"]): string {
  const rowOf = (flag: Flag): [string, string] => [
    `${flag.short ? `-${flag.short}, ` : ""}--${flag.name}${"placeholder" in flag ? ` ${flag.placeholder}` : ""}`,
    flag.help,
  ];
  return [
    `Usage: ${usage.map((line) => `ppm ${line}`).join("\n       ")}`,
    wrap(about, COLUMNS).join("\n"),
    ...Object.entries(groups).map(([heading, flags]) => `${heading}:\n${twoColumns(flags.map(rowOf))}`),
    `Examples:\n${examples.map((line) => `  ${line}`).join("\n")}\n`,
  ].join("\n\n");
}

export function twoColumns(rows: readonly (readonly [string, string])[]): string {
  const width = Math.max(...rows.map(([left]) => left.length));
  const indent = " ".repeat(width + 4);
  return rows.map(([left, right]) =>
    `  ${left.padEnd(width)}  ${wrap(right, COLUMNS - indent.length).join(`\n${indent}`)}`
  )
    .join("\n");
}

function wrap(text: string, columns: number): string[] {
  return text.match(new RegExp(`\\S(.{0,${columns - 1}}(?= |$)|\\S*)`, "g")) ?? [];
}
