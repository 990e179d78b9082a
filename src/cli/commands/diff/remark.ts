/** One sentence for a student about a file. */

import { isImageName } from "../../../any_format/inputs.ts";
import { printable } from "../../../bytes/text.ts";
import type { Finding } from "../../../errors/diagnostic.ts";
import { BadMagic } from "../../../errors/errors.ts";
import { isGuess } from "../../../errors/warnings.ts";
import { lowestPsnr, NOT_FINITE_DIFFERENCE } from "../../../measure/comparison/verdict.ts";
import type { Outcome } from "./outcome.ts";

export function remarkForStudent(outcome: Outcome): string {
  const { pair, warnings } = outcome;
  const own = warnings.filter(({ file }) => file === pair.file).map(({ finding }) => finding);
  // A video may have the same repair in every frame.
  const repairs = new Map(own.filter(isGuess).toReversed().map(({ _tag, message }) => [_tag, message]));
  const unread = own.find((finding) => "unread" in finding && !isGuess(finding));
  const start = repairs.size > 0 ? "after a repair, " : "";
  const clauses = [start + mainClause(outcome), ...[...repairs.values()].reverse(), ...unread ? [unread.message] : []];
  const sentence = printable(clauses.join("; "));
  return `${sentence[0].toUpperCase()}${sentence.slice(1)}.`;
}

function mainClause({ pair, verdict, totals, cause, doubt, error }: Outcome): string {
  if (pair.fault) return pair.fault.error.message;
  if (doubt) return doubt.message;
  if (cause) return cause.sentence;
  if (error) return verdict === "different" ? error.finding.message : whyUnreadable(error.finding, pair.file);
  if (!totals || totals.maxDifference === 0) return "the picture is the same as the reference";
  if (totals.equal) return "the picture is close enough to the reference";
  if (totals.maxDifference === Infinity) return `the picture differs from the reference: ${NOT_FINITE_DIFFERENCE}`;
  const psnr = lowestPsnr(totals.psnr).toFixed(1);
  return `the picture differs from the reference (PSNR ${psnr} dB)`;
}

function whyUnreadable(finding: Finding, file: string): string {
  if (finding._tag === "IoError") return finding.message;
  const isOtherFile = finding instanceof BadMagic && !isImageName(file) && finding.remedies.length === 0;
  if (isOtherFile) {
    return finding.detected ? `the file is ${finding.detected}, which cannot be read` : "the file is not an image";
  }
  return `the file cannot be read${finding.line ? ` at line ${finding.line}` : ""}: ${finding.message}`;
}
