/** Errors and warnings as the user sees them: drawn as text, or as JSON. */

import { printable } from "../../bytes/text.ts";
import { REPAIR_HINT } from "../../errors/errors.ts";
import type { Place } from "../../errors/place.ts";
import type { Failure } from "../errors.ts";

export type Severity = "error" | "warning";

/** What every error and warning has, and what some have. */
export interface Finding extends Partial<Place> {
  readonly _tag: string;
  readonly message: string;
  readonly help?: string;
}

const STYLES = { error: "1;31", warning: "1;33", message: "1", margin: "1;34" };

export function findingOf(failure: Failure): Finding {
  return failure._tag === "BadFile" ? failure.error : failure;
}

export function displayName(file: string): string {
  return file === "-" ? "<stdin>" : printable(file);
}

export function drawFinding(severity: Severity, finding: Finding, file: string | undefined, color: boolean): string {
  const paint = (style: keyof typeof STYLES, text: string): string =>
    color ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text;
  const { _tag, message, help, excerpt, line } = finding;
  const label = excerpt && line !== undefined ? String(line) : " ";
  const indent = " ".repeat(label.length);
  const lines = [paint(severity, `${severity}[${_tag}]`) + paint("message", `: ${printable(message)}`)];
  if (file !== undefined) lines.push(`${indent}${paint("margin", "-->")} ${location(file, finding)}`);
  if (excerpt) {
    lines.push(
      paint("margin", `${indent} |`),
      `${paint("margin", `${label} |`)} ${excerpt.text}`,
      `${paint("margin", `${indent} |`)} ${" ".repeat(excerpt.start)}${paint(severity, "^".repeat(excerpt.length))}`,
    );
  }
  if (help) lines.push(`${indent} ${paint("margin", "=")} help: ${printable(withFlags(help))}`);
  return `${lines.join("\n")}\n`;
}

function location(file: string, { offset, line, column, imageIndex }: Finding): string {
  const position = line !== undefined ? `:${line}:${column}` : offset !== undefined ? `, byte ${offset}` : "";
  return displayName(file) + position + (imageIndex ? ` (image ${imageIndex})` : "");
}

function withFlags(help: string): string {
  return help.replace(REPAIR_HINT, ", or pass --repair");
}

/** The data fields of a finding, under the names that the library gives them, and its tag as `tag`. */
export function findingAsJson(finding: Finding): Record<string, unknown> {
  const fields = Object.entries(finding).filter(([name]) => !["_tag", "name", "help"].includes(name));
  const help = finding.help && withFlags(finding.help);
  return { tag: finding._tag, message: finding.message, help, ...Object.fromEntries(fields) };
}
