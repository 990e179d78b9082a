/** The flags that several commands have. */

import * as Result from "effect/Result";
import type { Limits } from "../../image/limits.ts";
import type { Mode } from "../../netpbm/options.ts";
import type { Usage } from "../errors.ts";
import type { Arguments, Flag, Option, Switch } from "./arguments.ts";
import { SIZE, wholeNumber } from "./flag_values.ts";

export const HELP: Switch = { name: "help", short: "h", help: "show this help" };
export const QUIET: Switch = { name: "quiet", short: "q", help: "print no progress, warnings or summary" };
export const JSON_OUTPUT: Switch = { name: "json", help: "print JSON" };
export const FRAME: Option<number> = { name: "frame", ...wholeNumber(0), help: "take only image N, counted from 0" };

export const OUT_FILE: Omit<Option<string>, "help"> = {
  name: "out",
  short: "o",
  elsewhere: ["output"],
  placeholder: "FILE",
  expected: "the name of a file",
  parse: (text) => text || undefined,
};

const STRICT: Switch = { name: "strict", help: "accept only what the Netpbm manual allows" };
const REPAIR: Switch = { name: "repair", help: "also guess what a faulty file meant, and say what was mended" };
const MAX_HEADER: Option<number> = { name: "max-header", ...SIZE, help: "limit on one header (1M)" };
const MAX_ROW: Option<number> = { name: "max-row", ...SIZE, help: "limit on one row (256M)" };
const MAX_IMAGE: Option<number> = { name: "max-image", ...SIZE, help: "limit on an image held in memory (1G)" };

export const LIMIT_FLAGS: readonly Flag[] = [MAX_HEADER, MAX_ROW, MAX_IMAGE];
export const READING_FLAGS: readonly Flag[] = [STRICT, REPAIR, ...LIMIT_FLAGS];

export function limitsOf(args: Arguments): Limits {
  return { header: args.get(MAX_HEADER), row: args.get(MAX_ROW), image: args.get(MAX_IMAGE) };
}

export function readingOf(args: Arguments): Result.Result<{ mode: Mode; limits: Limits }, Usage> {
  const mode = args.has(STRICT) ? "strict" : args.has(REPAIR) ? "repair" : "lenient";
  return Result.map(args.refuseTogether([STRICT, REPAIR]), () => ({ mode, limits: limitsOf(args) }));
}
