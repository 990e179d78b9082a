import * as Effect from "effect/Effect";
import * as Result from "effect/Result";
import { listOf, printable } from "../../../bytes/text.ts";
import { limits } from "../../../image/call_options.ts";
import { type FileVerdict, passed } from "../../../measure/comparison/verdict.ts";
import { type Arguments, usage } from "../../arguments/arguments.ts";
import { JSON_OUTPUT, READ_FLAGS, readOptionsOf, stepFlags } from "../../arguments/flags.ts";
import type { Command } from "../../command.ts";
import { type IoError, Usage } from "../../errors.ts";
import { isStdin } from "../../host/input.ts";
import { isDirectory, statusOf } from "../../host/paths.ts";
import { expandWildcards } from "../../host/wildcards.ts";
import { checkEncoding, checkOutputs } from "../../images/check_outputs.ts";
import { GRADE } from "../../images/students.ts";
import { type Failures, goingOnAfterFailures } from "../../report/failures.ts";
import { displayName } from "../../report/finding.ts";
import { toJson } from "../../report/json.ts";
import type { Reporter } from "../../report/reporter.ts";
import { ALLOW, CSV, MARKS, MARKS_DIR, MIN_PSNR, ONE_FRAME, TOLERANCE } from "./flags.ts";
import { destinationOf, picturePaths, writeMarks } from "./marks.ts";
import { comparePair, type DiffSettings, showError } from "./outcome.ts";
import { foldersWithNoRow, pairsOf, pairsToGrade } from "./pairs.ts";
import {
  CSV_TABLE,
  GRADES_TABLE,
  jsonTable,
  outcomeAsJson,
  outcomeAsText,
  remarkOn,
  textTable,
  totalsLine,
} from "./report.ts";

export const command: Command = {
  usage: ["diff [flags] REFERENCE FILE...", "diff [flags] REFERENCE DIR", "diff [flags] REFERENCE_DIR DIR"],
  about:
    "Compares the pixels of each file with a reference, image by image, and names the likely cause of a difference. The files may have different formats and maxvals. In two directories, it compares the files with the same path. The exit status is 1 if any file fails.",
  flags: {
    "What passes": [TOLERANCE, ALLOW, MIN_PSNR, ...ONE_FRAME.flags],
    Output: [GRADE, MARKS, MARKS_DIR, CSV, JSON_OUTPUT],
    "Faulty or unusual input": READ_FLAGS,
  },
  foreignFlags: stepFlags("pixels", "brightness", "output"),
  // Any other flag would apply to the reference too.
  remedyFlags: [...ONE_FRAME.flags, ...limits.flags],
  examples: [
    "ppm diff golden.png render.ppm",
    "./raytracer | ppm diff golden.ppm - --tolerance 2 -o marked.png",
    "ppm diff reference.png submissions --grade --min-psnr 30 --csv > marks.csv",
    "ppm diff golden renders --out-dir failed",
  ],
  givesVerdict: true,
  run: (args, reporter) => goingOnAfterFailures(reporter, (failures) => compareFiles(args, reporter, failures)),
};

const compareFiles = Effect.fnUntraced(function* (args: Arguments, reporter: Reporter, failures: Failures) {
  const settings: DiffSettings = {
    readOptions: yield* Effect.fromResult(readOptionsOf(args)),
    leeway: { tolerance: args.get(TOLERANCE), allow: args.get(ALLOW), minPsnr: args.get(MIN_PSNR) },
    frame: args.option(ONE_FRAME),
  };
  const operands = expandWildcards(args.operands);
  if (operands.length < 2) {
    return yield* new Usage({ message: `diff needs two files, or more, and got ${operands.length}` });
  }
  if (operands.filter(isStdin).length > 1) {
    return yield* new Usage({ message: "standard input (-) can be read only once" });
  }
  yield* Effect.fromResult(checkEncoding(args.get(MARKS) ?? args.get(MARKS_DIR), operands));
  const isTable = operands.length > 2 || isDirectory(operands[1]) ||
    [CSV, MARKS_DIR, GRADE].some((flag) => args.has(flag));
  yield* (isTable ? compareMany : compareTwo)(operands, args, settings, reporter, failures);
});

const compareTwo = Effect.fnUntraced(
  function* (
    [reference, file]: string[],
    args: Arguments,
    settings: DiffSettings,
    reporter: Reporter,
    failures: Failures,
  ) {
    const marks = yield* Effect.fromResult(destinationOf(args.get(MARKS)));
    if (typeof marks?.path === "string") {
      yield* Effect.fromResult(checkOutputs("--out", [{ path: marks.path }], [reference, file]));
    }
    const outcome = yield* comparePair({ reference, file, name: file }, settings, reporter, marks);
    for (const { file, finding } of outcome.warnings) if (finding !== outcome.doubt) reporter.warn(finding, file);
    showError(outcome, reporter);
    if (!passed(outcome)) failures.countOne();
    if (args.has(JSON_OUTPUT)) yield* reporter.print(`${toJson(outcomeAsJson(outcome, reporter))}\n`);
    else if (!reporter.quiet) yield* reporter.print(outcomeAsText(outcome, args));
  },
);

const compareMany = Effect.fnUntraced(
  function* (operands: string[], args: Arguments, settings: DiffSettings, reporter: Reporter, failures: Failures) {
    const reference = operands[0];
    const directory = args.get(MARKS_DIR);
    const grades = args.has(GRADE);
    yield* Effect.fromResult(checkTableOperands(operands, args));
    const { pairs, unreadable } = yield* Effect.fromResult(
      (grades ? pairsToGrade : pairsOf)(operands, settings.readOptions.raw !== undefined, directory),
    );
    const pictures = directory === undefined ? [] : picturePaths(pairs, directory);
    const inputs = pairs.flatMap(({ reference, file }) => [reference, file]);
    yield* Effect.fromResult(checkOutputs("--out-dir", pictures.map((path) => ({ path })), inputs));
    unreadable.forEach((failure) => failures.report(failure));
    if (!isDirectory(reference) && (pairs.length > 1 || grades)) {
      // A faulty reference would give every file the same error.
      const itself = yield* comparePair({ reference, file: reference, name: reference }, settings, reporter);
      for (const { finding } of itself.warnings.slice(0, 1)) reporter.warn(finding, reference);
      showError(itself, reporter);
      if (itself.error) return failures.countOne();
    }

    const isText = !args.has(CSV) && !args.has(JSON_OUTPUT);
    const csvTable = grades ? GRADES_TABLE : CSV_TABLE;
    const table = isText ? textTable(pairs) : args.has(CSV) ? csvTable : jsonTable(reporter);
    const print = (text: string): Effect.Effect<void, IoError> =>
      isText && reporter.quiet ? Effect.void : reporter.print(text);
    const verdicts: FileVerdict[] = [];
    yield* print(table.head);
    for (const [index, pair] of pairs.entries()) {
      reporter.stage = `${index + 1}/${pairs.length} `;
      const outcome = yield* comparePair(pair, settings, reporter);
      verdicts.push(outcome.verdict);
      if (!passed(outcome)) failures.countOne();
      yield* print(table.row(outcome));
      // CSV has no column for these.
      const remark = args.has(CSV) && !grades && (!outcome.cause || outcome.doubt) && remarkOn(outcome);
      if (remark) reporter.note(`${displayName(pair.file)}: ${remark}`);
      if (pictures[index] && outcome.totals && !passed(outcome)) {
        yield* writeMarks(outcome, pictures[index], settings, reporter);
      }
    }
    yield* print(isText ? `${totalsLine(verdicts)}\n` : table.end?.() ?? "");
    if (!isText) reporter.note(totalsLine(verdicts));
    const rowless = grades || isDirectory(reference) ? [] : foldersWithNoRow(operands.slice(1), pairs, directory);
    if (rowless.length === 0) return;
    const names = listOf(rowless.map(displayName), "and");
    reporter.note(`no image was compared in ${names}; to get a row for every folder, pass --grade`);
  },
);

function checkTableOperands(operands: readonly string[], args: Arguments): Result.Result<void, Usage> {
  const [reference, other] = operands;
  if (args.has(MARKS)) return usage("--out takes the differences of one file", "for several files, pass --out-dir DIR");
  if (isDirectory(reference) && (operands.length > 2 || !isDirectory(other))) {
    return usage(`the reference ${printable(reference)} is a directory, so diff needs exactly one other directory`);
  }
  const readAgain = args.has(MARKS_DIR) ? operands : operands.length > 2 || isDirectory(other) ? [reference] : [];
  const pipe = readAgain.find((file) => isStdin(file) || statusOf(file)?.kind === "other");
  return pipe === undefined
    ? Result.void
    : usage(`${displayName(pipe)} would be read several times`, "save it to a file first");
}
