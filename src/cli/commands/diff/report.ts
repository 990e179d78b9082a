/** What `diff` prints: lines about two files, a table, CSV or JSON. */

import { listOf, plural, printable } from "../../../bytes/text.ts";
import { isImageName } from "../../../formats/names.ts";
import type { Totals } from "../../../measure/comparison/differences.ts";
import { causeInWords, remediesFor } from "../../../measure/comparison/likely_cause.ts";
import { remarkForStudent } from "../../../measure/comparison/remark.ts";
import { type FileVerdict, lowestPsnr, NOT_FINITE_DIFFERENCE, passed } from "../../../measure/comparison/verdict.ts";
import type { Arguments } from "../../arguments/arguments.ts";
import { displayName } from "../../report/finding.ts";
import { JsonArray } from "../../report/json.ts";
import { fixCommand } from "../../report/remedies.ts";
import type { Reporter } from "../../report/reporter.ts";
import type { Outcome } from "./outcome.ts";
import type { Pair } from "./pairs.ts";

/** JSON has no infinity, so the PSNR of identical channels, and an infinite difference of floats, come out as `null`. */
export function outcomeAsJson(outcome: Outcome, reporter: Reporter): unknown {
  const { pair: { file, reference, student }, verdict, totals, cause, doubt, error, warnings, partial } = outcome;
  return {
    ...(student !== undefined && { student, remark: studentRemark(outcome) }),
    ...totals ?? { equal: false, error: error && reporter.asJson(error.finding, error.file || undefined) },
    file,
    reference,
    verdict,
    cause: cause?.name ?? null,
    remedies: doubt?.remedies ?? remediesFor(cause),
    partial: partial.length > 0,
    warnings: warnings.map(({ file, finding }) => ({ file, ...reporter.asJson(finding, file) })),
  };
}

/** For two files. */
export function outcomeAsText({ pair, totals, cause, doubt, partial }: Outcome, args: Arguments): string {
  const lines = totals ? totalsAsText(totals) : [];
  if (totals && partial.length > 0) {
    lines[0] = `${notCompared(partial)}; the rest is ${lines[0]}`;
  }
  const likely = likelyCauseIn({ cause, doubt });
  if (likely) lines.push(`likely cause: ${likely}`);
  for (const remedy of doubt?.remedies ?? remediesFor(cause)) {
    lines.push(`to ${remedy.purpose}: ${fixCommand(pair.file, remedy, args)}`);
  }
  return lines.map((line) => `${line}\n`).join("");
}

function likelyCauseIn({ cause, doubt }: Pick<Outcome, "cause" | "doubt">): string | undefined {
  return doubt?.message ?? (cause && causeInWords(cause));
}

function notCompared(files: readonly string[]): string {
  return `a part of ${listOf(files.map(displayName), "and")} was not compared`;
}

function totalsAsText(totals: Totals): string[] {
  const { equal, images, differingImages, pixels, differingPixels, firstDifference: first, maxval } = totals;
  const several = images > 1;
  const all = plural(pixels, "pixel");
  if (totals.maxDifference === 0) return [`equal: ${all}${several ? ` in ${images} images` : ""}, none differs`];
  const ratios = Object.entries(totals.psnr).map(([name, value]) =>
    `${name} ${value === Infinity ? "identical" : `${value.toFixed(2)} dB`}`
  );
  return [
    ...!first ? [`equal within the tolerance: ${all}`] : [
      `${equal ? "different, but allowed" : "different"}: ${differingPixels} of ${all} (${share(totals)})` +
      (several ? ` in ${differingImages} of ${images} images` : ""),
      `first at: pixel ${first.x},${first.y}${several ? ` of image ${first.image}` : ""}`,
    ],
    ...totals.maxDifference === Infinity
      ? [NOT_FINITE_DIFFERENCE]
      : [`largest difference: ${largest(totals)} of ${maxval}`, `PSNR: ${ratios.join(", ")}`],
  ];
}

function share({ differingPixels, pixels }: Totals): string {
  return `${Number((100 * differingPixels / pixels).toPrecision(3))}%`;
}

function largest({ maxDifference }: Totals): string {
  return `${Number(maxDifference.toPrecision(6))}`;
}

/** What a row says besides its figures. */
export function remarkOn({ cause, doubt, error, partial }: Outcome): string {
  const remarks = [
    likelyCauseIn({ cause, doubt }) ?? (error && `${error.finding._tag}: ${printable(error.finding.message)}`),
    partial.length > 0 && !error && notCompared(partial),
  ];
  return remarks.filter(Boolean).join("; ");
}

function studentRemark({ pair, warnings, error, ...compared }: Outcome): string {
  const own = warnings.filter(({ file }) => file === pair.file).map(({ finding }) => finding);
  return remarkForStudent({
    ...compared,
    error: error?.finding,
    warnings: own,
    isMeantAsImage: isImageName(pair.file),
  });
}

/** Prints a row for each outcome as it comes. */
export interface Table {
  readonly head: string;
  row(outcome: Outcome): string;
  end?(): string;
}

export function textTable(pairs: readonly Pair[]): Table {
  const title = pairs[0]?.student === undefined ? "file" : "student";
  const nameOf = ({ student, file }: Pair): string => student === undefined ? displayName(file) : printable(student);
  const width = pairs.reduce((most, pair) => Math.max(most, nameOf(pair).length), title.length);
  const line = (file: string, verdict: string, figures: string[], remark: string): string =>
    `${
      [file.padEnd(width), verdict.padEnd(10), ...figures.map((figure) => figure.padStart(9)), remark].join("  ")
        .trimEnd()
    }\n`;
  return {
    head: line(title, "verdict", ["differing", "largest", "PSNR"], "remark"),
    row(outcome): string {
      const { pair, verdict, totals } = outcome;
      const psnr = totals && lowestPsnr(totals.psnr);
      const figures = totals
        ? [share(totals), largest(totals), Number.isFinite(psnr) ? `${psnr?.toFixed(2)} dB` : ""]
        : ["", "", ""];
      return line(nameOf(pair), verdict, figures, title === "file" ? remarkOn(outcome) : studentRemark(outcome));
    },
  };
}

const CSV_COLUMNS = "file,reference,verdict,differingPixels,maxDifference,psnr,cause";

function csvCells({ pair: { file, reference }, verdict, totals, cause }: Outcome): string {
  const psnr = totals && lowestPsnr(totals.psnr).toFixed(2).replace("-Infinity", csvText);
  const figures = [totals?.differingPixels, totals && largest(totals), psnr];
  return [csvText(file), csvText(reference), verdict, ...figures, cause?.name].join(",");
}

export const CSV_TABLE: Table = { head: `${CSV_COLUMNS}\n`, row: (outcome) => `${csvCells(outcome)}\n` };

/** Excel reads UTF-8 only after a byte-order mark. */
export const GRADES_TABLE: Table = {
  head: `\ufeffstudent,${CSV_COLUMNS},remark\n`,
  row: (outcome) => `${csvName(outcome.pair.name)},${csvCells(outcome)},${csvText(studentRemark(outcome))}\n`,
};

/** A spreadsheet would change these: 007 to 7, 3-12 to a date, 1E5 to 100000. A short whole number stays as it is. */
const CHANGED_IN_SPREADSHEET = /^(?![1-9]\d{0,10}$)([\d\s.,:%()-]+|[\d.]+e[+-]?\d+|true|false)$/i;

function csvName(name: string): string {
  return csvText(CHANGED_IN_SPREADSHEET.test(name) ? `'${name}` : name);
}

/** A spreadsheet takes a cell that starts with =, +, - or @ for a formula, but not after an apostrophe. */
function csvText(text: string): string {
  const safe = text.replace(/[^\r\n]+/g, printable).replace(/^(?=\s*[=+\-@])/, "'");
  return /[",;\r\n]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

export function jsonTable(reporter: Reporter): Table {
  const array = new JsonArray();
  return { head: "", row: (outcome) => array.element(outcomeAsJson(outcome, reporter)), end: () => array.end() };
}

/** "16 files: 12 passed, 4 failed (3 equal, 9 close, 4 different)" */
export function totalsLine(verdicts: readonly FileVerdict[]): string {
  const counts = (["equal", "close", "different", "unreadable", "missing"] as const).flatMap((verdict) => {
    const { length } = verdicts.filter((each) => each === verdict);
    return length > 0 ? `${length} ${verdict}` : [];
  });
  const passes = verdicts.filter((verdict) => passed({ verdict })).length;
  return `${plural(verdicts.length, "file")}: ${passes} passed, ${verdicts.length - passes} failed (${
    counts.join(", ")
  })`;
}
