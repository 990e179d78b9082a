/** Errors and warnings as the command shows them: as text, or as JSON. */

import { printable } from "../../bytes/text.ts";
import { drawFinding, type Finding, reworded, type Severity } from "../../errors/diagnostic.ts";
import { BYTE_ORDER_HINT, OVERRIDE_HINT, REPAIR_HINT } from "../../errors/errors.ts";
import type { Failure } from "../errors.ts";
import { shellWord } from "../host/shell_words.ts";

export function findingOf(failure: Failure): Finding {
  return failure._tag === "BadFile" ? failure.error : failure;
}

export function displayName(file: string): string {
  return file === "-" ? "<stdin>" : printable(file);
}

export function findingAsText(severity: Severity, finding: Finding, file: string | undefined, color: boolean): string {
  const worded = reworded(finding, { help: finding.help && withFile(withFlags(finding.help), file) });
  return `${drawFinding(severity, worded, { file: file && displayName(file), color })}\n`;
}

/** The library does not know the name of the file, so its commands have the word FILE. */
function withFile(help: string, file: string | undefined): string {
  if (!file || file === "-" || file.startsWith("FILE")) return help;
  const path = file.startsWith("-") ? `./${file}` : file;
  return help.replace(/(?<= )FILE(\.\w+)?(?= |$)/g, (_, extension = "") => shellWord(path + extension));
}

export function withFlags(help: string): string {
  return help.replace(REPAIR_HINT, ", or pass --repair").replaceAll(OVERRIDE_HINT, "").replace(
    BYTE_ORDER_HINT,
    "--byte-order $1",
  );
}

/** The data fields of a finding, under the names that the library gives them, and its tag as `tag`. */
export function findingAsJson(finding: Finding): Record<string, unknown> {
  const fields = Object.entries(finding).filter(([name]) => !["_tag", "name", "help"].includes(name));
  const help = finding.help && withFlags(finding.help);
  // Bun has its own order for `line` and `column` in an error, and the text must be the same on every runtime.
  const { offset, line, column } = finding;
  return { tag: finding._tag, message: finding.message, help, offset, line, column, ...Object.fromEntries(fields) };
}
