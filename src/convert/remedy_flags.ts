/** Remedies as the command and the viewer show them: as flags. */

import type { RemedyOptions } from "../errors/remedy.ts";
import { asFlags, type FlagWords } from "../options/option.ts";
import { optionsOfCall } from "./options.ts";

export function flagsOf(options: RemedyOptions): FlagWords[] {
  return asFlags(options, optionsOfCall("readImage"));
}

/** For reading, and not for a shell. */
export function flagsAsText(options: RemedyOptions): string {
  return flagsOf(options).flat().join(" ");
}
