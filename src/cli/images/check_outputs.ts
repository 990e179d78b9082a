/** What the names of outputs must pass before anything is written. */

import * as Result from "effect/Result";
import { printable } from "../../bytes/text.ts";
import { usage } from "../arguments/arguments.ts";
import type { Usage } from "../errors.ts";
import { identity, inputFinder } from "../host/same_file.ts";
import { mayNotBeUtf8 } from "../host/system_error.ts";

interface Planned {
  readonly path: string;
  /** The input that it is made from, and so may replace. */
  readonly source?: string;
}

/** No output may be another input, or another output. `flag` is the one that names them. */
export function checkOutputs(
  flag: string,
  outputs: readonly Planned[],
  inputs: readonly string[],
): Result.Result<void, Usage> {
  const inputsAt = inputFinder(inputs);
  const claimed = new Map<string, string>();
  for (const { path, source = "" } of outputs) {
    const name = printable(path);
    const key = identity(path);
    const input = inputsAt(path).find((input) => input !== source);
    if (input !== undefined) {
      const which = input === path ? "an input" : `the input ${printable(input)}`;
      return usage(`${flag} would replace ${name}, which is ${which}`, "choose another name");
    }
    const rival = claimed.get(key);
    if (rival !== undefined) {
      return usage(
        `${flag} would write both ${printable(rival)} and ${printable(source || path)} to ${name}`,
        source ? "rename one of them, or give only one kind of file, as in photos/*.jpg" : undefined,
      );
    }
    claimed.set(key, source || path);
  }
  return Result.void;
}

/** The runtime has already changed such a name. An input shows by being found that it really has the character. */
export function checkEncoding(output: string | undefined, inputs: readonly string[]): Result.Result<void, Usage> {
  if (output === undefined || !mayNotBeUtf8(output) || inputs.some(mayNotBeUtf8)) return Result.void;
  return usage(`the name ${printable(output)} is not UTF-8`, "choose another name");
}
