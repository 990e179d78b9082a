/** Errors and warnings as the command shows them: as text, or as JSON. */

import { printable } from "../../bytes/text.ts";
import { drawFinding, type Finding, reworded, type Severity } from "../../errors/diagnostic.ts";
import { adviceOf, helpLine } from "../../errors/remedy_help.ts";
import type { Failure } from "../errors.ts";
import { nextStep } from "./next_steps.ts";
import { type Invocation, remedyAsText } from "./remedies.ts";

export function findingOf(failure: Failure): Finding {
  return failure._tag === "BadFile" ? failure.error : failure;
}

export function displayName(file: string): string {
  return file === "-" ? "<stdin>" : printable(file);
}

function helpOf(finding: Finding, file: string | undefined, invocation: Invocation | undefined): string | undefined {
  const remedies = finding.remedies?.map((remedy) => remedyAsText(remedy, file, invocation)) ?? [];
  return helpLine(nextStep(finding, file) ?? adviceOf(finding), remedies) || undefined;
}

export function findingAsText(
  severity: Severity,
  finding: Finding,
  file: string | undefined,
  invocation: Invocation | undefined,
  color: boolean,
): string {
  const worded = reworded(finding, { help: helpOf(finding, file, invocation) });
  return `${drawFinding(severity, worded, { file: file && displayName(file), color })}\n`;
}

/** The data fields of a finding, under the names that the library gives them, and its tag as `tag`. */
export function findingAsJson(
  finding: Finding,
  file: string | undefined,
  invocation: Invocation | undefined,
): Record<string, unknown> {
  const fields = Object.entries(finding).filter(([name]) =>
    !["_tag", "name", "help", "advice", "remedies"].includes(name)
  );
  const help = helpOf(finding, file, invocation);
  // Bun has its own order for `line` and `column` in an error, and the text must be the same on every runtime.
  const { _tag: tag, message, offset, line, column, remedies = [] } = finding;
  return { tag, message, help, offset, line, column, ...Object.fromEntries(fields), remedies };
}
