/** One sentence for a student about a file. */

import { printable } from "../../bytes/text.ts";
import type { Finding } from "../../errors/diagnostic.ts";
import { BadMagic } from "../../errors/errors.ts";
import { isGuess } from "../../errors/warnings.ts";
import type { FileComparison } from "./compare_files.ts";
import { lowestPsnr, NOT_FINITE_DIFFERENCE } from "./verdict.ts";

/** What is known about a file that was to be compared. */
export interface Facts extends Pick<FileComparison, "totals" | "cause" | "doubt"> {
  /** Why there are no `totals`. */
  readonly error?: Finding;
  /** Those of this file, and not of its reference. */
  readonly warnings?: readonly Finding[];
  /** Its name has the extension of an image. */
  readonly isMeantAsImage?: boolean;
}

export function remarkForStudent(facts: Facts): string {
  const { warnings = [] } = facts;
  // A video may have the same repair in every frame.
  const repairs = new Map(warnings.filter(isGuess).toReversed().map(({ _tag, message }) => [_tag, message]));
  const unread = warnings.find((finding) => "unread" in finding && !isGuess(finding));
  const start = repairs.size > 0 ? "after a repair, " : "";
  const clauses = [start + mainClause(facts), ...[...repairs.values()].reverse(), ...unread ? [unread.message] : []];
  const sentence = printable(clauses.join("; "));
  return `${sentence[0].toUpperCase()}${sentence.slice(1)}.`;
}

function mainClause({ totals, cause, doubt, error, isMeantAsImage = true }: Facts): string {
  if (doubt) return doubt.message;
  if (cause) return cause.sentence;
  if (error) return error.offset === undefined ? error.message : whyUnreadable(error, isMeantAsImage);
  if (!totals || totals.maxDifference === 0) return "the picture is the same as the reference";
  if (totals.equal) return "the picture is close enough to the reference";
  if (totals.maxDifference === Infinity) return `the picture differs from the reference: ${NOT_FINITE_DIFFERENCE}`;
  const psnr = lowestPsnr(totals.psnr).toFixed(1);
  return `the picture differs from the reference (PSNR ${psnr} dB)`;
}

function whyUnreadable(finding: Finding, isMeantAsImage: boolean): string {
  const isOtherFile = finding instanceof BadMagic && !isMeantAsImage && finding.remedies.length === 0;
  if (isOtherFile) {
    return finding.detected ? `the file is ${finding.detected}, which cannot be read` : "the file is not an image";
  }
  return `the file cannot be read${finding.line ? ` at line ${finding.line}` : ""}: ${finding.message}`;
}
