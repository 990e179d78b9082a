import { type Finding, reworded } from "../../errors/diagnostic.ts";
import { fileName } from "../host/paths.ts";
import { shellWord } from "../host/shell_words.ts";
import { stemOf, targetOf, withoutGz } from "../images/destination.ts";
import { withFlags } from "./finding.ts";

/** The command that writes a corrected copy of a file into the current directory. */
export function fixCommand(file: string, flags: string): string {
  const fixed = `${fileName(stemOf(file)).replace(/^-+/, "") || "image"}-fixed.${
    targetOf(withoutGz(file))?.extensions[0] ?? "ppm"
  }`;
  return `ppm convert ${shellWord(file)} ${shellWord(fixed)} ${flags.replace(/\S+!$/, shellWord)}`;
}

/** For a command that lacks the flags in a help line, or that would use them on other files too. */
export function convertFirst(finding: Finding, file: string): Finding {
  const help = finding.help && withFlags(finding.help).replace(
    /(?:pass|try|read with|with) (--(?!max-|frame|force)[\w-]+(?: (?:[\d-][\w:.-]*|little|big|LO:HI|\w+:srgb))?(?: --repair)?)/g,
    (_, flag: string) => `convert the file first: ${fixCommand(file, flag)}`,
  );
  return reworded(finding, { help });
}
