/** Remedies as flags to add, or as a whole command line where adding them would not work. */

import { flagsOf } from "../../convert/remedy_flags.ts";
import type { Remedy } from "../../errors/remedy.ts";
import type { Arguments } from "../arguments/arguments.ts";
import { READ_FLAGS, rivalFlags } from "../arguments/flags.ts";
import { fileName } from "../host/paths.ts";
import { shellPath, shellWord } from "../host/shell_words.ts";
import { stemOf, targetOf, withoutGz } from "../images/destination.ts";

/** The command line on which a finding came up. */
export interface Invocation {
  readonly args: Arguments;
  /** The flags that a remedy may add to it, such as "--repair". */
  readonly takes: readonly string[];
}

export function remedyAsText(remedy: Remedy, file: string | undefined, invocation: Invocation | undefined): string {
  const flags = flagsOf(remedy.options).map(([flag]) => flag);
  if (file !== undefined && invocation && !flags.every((flag) => invocation.takes.includes(flag))) {
    return `to ${remedy.purpose}, run ${fixCommand(file, remedy, invocation.args)}`;
  }
  const rivals = invocation?.args.given().filter((given) => isRival(given, remedy)) ?? [];
  return `to ${remedy.purpose}, pass ${shellFlags(remedy)}${
    rivals.length > 0 ? ` in place of ${rivals.join(" and ")}` : ""
  }`;
}

/** The command that writes a corrected copy of a file into the current directory. It reads the file as `args` do. */
export function fixCommand(file: string, remedy: Remedy, args: Arguments): string {
  const stem = fileName(stemOf(file)).replace(/^-+/, "") || "image";
  const fixed = `${stem.replaceAll("%", "")}-fixed.${targetOf(withoutGz(file))?.extensions[0] ?? "ppm"}`;
  const flags = flagsOf(remedy.options).map(([flag]) => flag);
  const kept = READ_FLAGS.filter(({ name }) => !flags.includes(`--${name}`) && !isRival(`--${name}`, remedy));
  return ["ppm convert", shellPath(file), shellWord(fixed), ...args.flagsAmong(kept), shellFlags(remedy)].join(
    " ",
  );
}

function shellFlags({ options }: Remedy): string {
  return flagsOf(options).flat().map((word = "") => shellWord(word)).join(" ");
}

/** Whether a flag cannot be used together with one of the remedy's. */
function isRival(flag: string, { options }: Remedy): boolean {
  const others = flagsOf(options).map(([other]) => other);
  return rivalFlags(options.raw).some((pair) =>
    pair.includes(flag) && pair.some((name) => name !== flag && others.includes(name))
  );
}
