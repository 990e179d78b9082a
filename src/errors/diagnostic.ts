/** Errors and warnings drawn as text. */

import { printable } from "../bytes/text.ts";
import { checkedOptions } from "./arguments.ts";
import { InvalidOption } from "./errors.ts";
import type { Explanation, Place } from "./place.ts";

export type Severity = "error" | "warning";

/** The fields of an error or a warning that `formatDiagnostic` uses. */
export interface Finding extends Partial<Place>, Partial<Explanation> {
  /** The kind of error or warning. */
  readonly _tag: string;
  /** What was found. */
  readonly message: string;
}

/** Options of `formatDiagnostic`. */
export interface DiagnosticOptions {
  /** The name to show before the line and column. */
  readonly file?: string;
  /** Add a terminal's colour codes. */
  readonly color?: boolean;
}

const STYLES = { error: "1;31", warning: "1;33", message: "1", margin: "1;34" };

/**
 * Formats an error or a warning in the layout of the command: the place, the input with the mistake marked, and how to fix
 * it. Text from the input is escaped. There is no newline after the last line.
 *
 * @example
 * ```ts
 * import { decodeSync, formatDiagnostic } from "@pixmap/ppm";
 * import assert from "node:assert/strict";
 *
 * const [warning] = decodeSync(new TextEncoder().encode("P3 1 1 255 9 9 300\n"), { mode: "repair" }).warnings;
 * assert.match(formatDiagnostic(warning, { file: "a.ppm" }), /--> a.ppm:1:16\n[^]*\^\^\^/);
 * ```
 */
export function formatDiagnostic(finding: Finding | Error, options: DiagnosticOptions = {}): string {
  if (typeof finding?.message !== "string") {
    throw new InvalidOption({ option: "the diagnostic", value: finding, expected: "an error or a warning" });
  }
  const tagged = "_tag" in finding ? finding : { _tag: finding.name, message: finding.message };
  return drawFinding("count" in finding ? "warning" : "error", tagged, checkedOptions(options));
}

export function drawFinding(severity: Severity, finding: Finding, { file, color }: DiagnosticOptions): string {
  const paint = (style: keyof typeof STYLES, text: string): string =>
    color ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text;
  const { _tag, message, help, excerpt, line, offset } = finding;
  const label = excerpt && line !== undefined ? String(line) : " ";
  const indent = " ".repeat(label.length);
  const lines = [paint(severity, `${severity}[${_tag}]`) + paint("message", `: ${printable(message)}`)];
  if (file !== undefined || offset !== undefined) {
    lines.push(`${indent}${paint("margin", "-->")} ${location(file ?? "<input>", finding)}`);
  }
  if (excerpt) {
    lines.push(
      paint("margin", `${indent} |`),
      `${paint("margin", `${label} |`)} ${excerpt.text}`,
      `${paint("margin", `${indent} |`)} ${" ".repeat(excerpt.start)}${paint(severity, "^".repeat(excerpt.length))}`,
    );
  }
  if (help) lines.push(`${indent} ${paint("margin", "=")} help: ${printable(help)}`);
  return lines.join("\n");
}

function location(file: string, { offset, line, column, imageIndex }: Finding): string {
  const position = line !== undefined ? `:${line}:${column}` : offset !== undefined ? `, byte ${offset}` : "";
  return printable(file) + position + (imageIndex ? ` (image ${imageIndex})` : "");
}

/** The same finding with other words. An error's message is not among the fields that a spread copies. */
export function reworded(finding: Finding, words: Partial<Explanation>): Finding {
  return { ...finding, message: finding.message, ...words };
}
