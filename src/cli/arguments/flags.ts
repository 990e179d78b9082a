/** The flags that several commands have. Those of the library's options come from their records. */

import type * as Result from "effect/Result";
import type { ReadOptions } from "../../formats/code.ts";
import { isTextLayout, type RawOptions } from "../../formats/raw/layouts.ts";
import * as readOptions from "../../formats/read_options.ts";
import { RIVAL_OPTIONS } from "../../formats/rival_options.ts";
import { limits } from "../../image/call_options.ts";
import {
  type Flag,
  inOrder,
  type Option,
  type OptionTable,
  type Switch,
  type ValueFlag,
} from "../../options/option.ts";
import { STEP_OPTIONS } from "../../transform/recipe.ts";
import type { StepOption } from "../../transform/step_options.ts";
import type { Usage } from "../errors.ts";
import type { Arguments } from "./arguments.ts";

export const HELP: Switch = { name: "help", short: "h", help: "show this help" };
export const QUIET: Switch = { name: "quiet", short: "q", help: "do not print progress, warnings or a summary" };
export const JSON_OUTPUT: Switch = { name: "json", help: "print JSON" };

export const OUT_FILE: Omit<ValueFlag<string>, "help"> = {
  name: "out",
  short: "o",
  elsewhere: ["output"],
  placeholder: "FILE",
  expected: "the name of a file",
  parse: (text) => text || undefined,
};

export const OUT_DIRECTORY: Omit<ValueFlag<string>, "help"> = {
  name: "out-dir",
  elsewhere: ["output-dir", "path"],
  placeholder: "DIR",
  expected: "the path of a directory",
  parse: (text) => text || undefined,
};

export function flagsIn(table: OptionTable): Flag[] {
  return Object.values(table).flatMap(({ flags }) => flags);
}

/** For a command in which an option with one flag means something a little different. */
export function withHelp<Value>(record: Option<Value>, help: string): Option<Value> {
  return { ...record, flags: record.flags.map((flag) => ({ ...flag, help })) };
}

export function stepFlags(...stages: StepOption<unknown>["stage"][]): Flag[] {
  return Object.values(STEP_OPTIONS).flatMap(({ stage, flags }): readonly Flag[] =>
    stages.includes(stage) ? flags : []
  );
}

const { mode, ...rarer } = inOrder(readOptions);

const READING = { mode, ...rarer, limits };

export const READ_FLAGS: readonly Flag[] = flagsIn(READING);

export function readOptionsOf(args: Arguments): Result.Result<ReadOptions, Usage> {
  return args.options(READING);
}

/** The pairs that no command takes together. A remedy that has one of a pair says to leave out the other. */
export function rivalFlags(raw: RawOptions | undefined): (readonly [string, string])[] {
  return [
    ["--strict", "--repair"],
    ...RIVAL_OPTIONS.flatMap(([a, b]) => flagsFor(b, raw).map((flag) => [`--${a}`, flag] as const)),
    ["--out", "--out-dir"],
    ["--csv", "--json"],
    ["--out", "--csv"],
  ];
}

function flagsFor(option: string, raw: RawOptions | undefined): string[] {
  if (option === "override") return isTextLayout(raw?.layout) ? ["--input-size"] : ["--input-size", "--input-maxval"];
  return [option === "byteOrder" ? "--byte-order" : `--${option}`];
}
