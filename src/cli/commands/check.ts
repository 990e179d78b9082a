import * as Effect from "effect/Effect";
import { drain } from "../../bytes/source.ts";
import { plural, printable } from "../../bytes/text.ts";
import { type Finding, reworded, type Severity } from "../../errors/diagnostic.ts";
import { BadMagic } from "../../errors/errors.ts";
import { isRepair } from "../../errors/remedy.ts";
import type { Code, ReadOptions } from "../../formats/code.ts";
import { FORMATS } from "../../formats/formats.ts";
import { formatNamed, formatOfImageName } from "../../formats/names.ts";
import { byteOrder, override } from "../../formats/read_options.ts";
import { limits } from "../../image/call_options.ts";
import type { Note } from "../../image/notes.ts";
import { PLAIN_LINE_LENGTH } from "../../netpbm/formats.ts";
import type { Audit } from "../../repair/settings.ts";
import type { Arguments } from "../arguments/arguments.ts";
import { flagsIn, JSON_OUTPUT, readOptionsOf } from "../arguments/flags.ts";
import type { Command } from "../command.ts";
import { statusOf } from "../host/paths.ts";
import { shellPath, shellWord } from "../host/shell_words.ts";
import { CODE, recoveryOnDemand } from "../images/code_on_demand.ts";
import { findImages, namedInputs } from "../images/find_images.ts";
import { withImages } from "../images/read_images.ts";
import { type Failures, goingOnAfterFailures } from "../report/failures.ts";
import { displayName, findingOf } from "../report/finding.ts";
import { JsonArray } from "../report/json.ts";
import type { Reporter } from "../report/reporter.ts";

/** One wrong line in a renderer spoils a million samples. Past this many of a kind, findings are only counted. */
const LISTED_OF_A_KIND = 20;

export const command: Command = {
  usage: ["check [flags] FILE..."],
  about:
    "Checks each file against the Netpbm manual, and lists every mistake. For several files, it prints one line each, with the first mistake. A directory stands for the Netpbm and PFM files in it. The exit status is 1 after an error, but not after a warning.",
  flags: { Flags: [JSON_OUTPUT], "Unusual input": flagsIn({ override, byteOrder, limits }) },
  // Only `convert` can make a file that passes.
  remedyFlags: limits.flags,
  examples: ["ppm check render.ppm", "ppm check data/*.ppm --json"],
  givesVerdict: true,
  run: (args, reporter) => goingOnAfterFailures(reporter, (failures) => checkFiles(args, reporter, failures)),
};

const checkFiles = Effect.fnUntraced(function* (args: Arguments, reporter: Reporter, failures: Failures) {
  const { files, skipped } = yield* filesToCheck(args.operands, failures);
  const readOptions = yield* Effect.fromResult(readOptionsOf(args));
  const json = args.has(JSON_OUTPUT) ? new JsonArray() : undefined;
  let failed = 0;
  let faulty: string | undefined;
  for (const file of files) {
    const tally = yield* checkFile(file, readOptions, reporter);
    if (tally.faults.length > 0 && failed === 0) faulty = file;
    if (tally.counts.error > 0) {
      failed++;
      failures.countOne();
    }
    if (json) {
      yield* reporter.print(json.element(tallyAsJson(file, tally, reporter)));
      continue;
    }
    if (files.length > 1) {
      if (!reporter.quiet || tally.counts.error > 0) {
        yield* reporter.print(`${displayName(file)}: ${verdict(tally, false)}${firstFault(tally)}\n`);
      }
      continue;
    }
    for (const { severity, finding } of tally.faults) {
      reporter.show(severity, forCheck(finding, file), finding._tag === "IoError" ? undefined : file);
    }
    if (!reporter.quiet) yield* reporter.print(`${displayName(file)}: ${verdict(tally, true)}\n`);
  }
  if (json) yield* reporter.print(json.end());
  else if (files.length > 1) {
    reporter.note(`checked ${files.length} files, ${failed} failed`);
    if (faulty !== undefined) {
      reporter.note(`to see every mistake, check one file, as in ppm check ${shellWord(faulty)}, or pass --json`);
    }
  }
  if (skipped > 0) reporter.note(`skipped ${plural(skipped, "image")}, because check is only for Netpbm and PFM`);
});

/** A file that is named is always checked. In a directory, those of the other formats are only counted. */
const filesToCheck = Effect.fnUntraced(function* (operands: readonly string[], failures: Failures) {
  const named = yield* Effect.fromResult(namedInputs("check", operands));
  const { found, unreadable } = yield* Effect.fromResult(findImages(named, false));
  unreadable.forEach((failure) => failures.report(failure));
  const isNamed = new Set(named);
  const files = found.map(({ input }) => input).filter((file) => isNamed.has(file) || formatOfImageName(file)?.audited);
  return { files, skipped: found.length - files.length };
});

/** The findings about one file. */
class Tally {
  readonly listed: { severity: Severity; finding: Finding }[] = [];
  readonly counts = { error: 0, warning: 0 };
  images = 0;
  readonly #kinds = new Map<string, number>();

  /** Long lines are left out, because a quarter of all sound files have them. */
  get faults(): Tally["listed"] {
    return this.listed.filter(({ finding }) => finding._tag !== "LongLine");
  }

  get unlisted(): number {
    return this.counts.error + this.counts.warning - this.listed.length;
  }

  /** Whether there is room to list one more of this kind. If not, it is counted here. */
  admits(severity: Severity, kind: string): boolean {
    const seen = this.#kinds.get(kind) ?? 0;
    if (seen < LISTED_OF_A_KIND) this.#kinds.set(kind, seen + 1);
    else this.counts[severity]++;
    return seen < LISTED_OF_A_KIND;
  }

  list(severity: Severity, finding: Finding): void {
    this.counts[severity]++;
    this.listed.push({ severity, finding });
  }
}

function checkFile(file: string, readOptions: ReadOptions, reporter: Reporter): Effect.Effect<Tally> {
  const tally = new Tally();
  const audit: Audit = { wants: (kind) => tally.admits("error", kind), record: (error) => tally.list("error", error) };
  const onWarning = (warning: Finding): void => {
    if (tally.admits("warning", warning._tag)) tally.list("warning", warning);
  };
  const onNote = (note: Note): void => note.kind === "brokenRule" ? audit.record(note.error) : undefined;
  return withImages(
    file,
    { ...readOptions, mode: "strict", onWarning, onNote, code: auditingCode(audit) },
    reporter,
    (events) => drain(events, (event) => Effect.sync(() => void (tally.images += Number(event._tag === "Header")))),
  ).pipe(
    Effect.catch((failure) => Effect.sync(() => tally.list("error", findingOf(failure)))),
    Effect.andThen(Effect.suspend(() => withdrawRepair(tally, file, readOptions, reporter))),
    Effect.as(tally),
  );
}

/** Without its reader, a format whose manual is not known gets the error that it is not Netpbm. */
function auditingCode(audit: Audit): Code {
  const unchecked = FORMATS.filter(({ audited }) => !audited).map(({ family }) => [family, undefined]);
  return {
    ...CODE,
    readers: { ...CODE.readers, ...Object.fromEntries(unchecked) },
    recovery: recoveryOnDemand({ audit, measuresEveryImage: true }),
  };
}

/** An error knows only its own image. Repair is advised only if it gets through the rest of the file too. */
function withdrawRepair(tally: Tally, file: string, readOptions: ReadOptions, reporter: Reporter): Effect.Effect<void> {
  const advised = tally.listed.filter(({ finding }) => finding.remedies?.some(isRepair));
  if (advised.length === 0 || file === "-" || statusOf(file)?.kind !== "file") return Effect.void;
  const options = { ...readOptions, mode: "repair", onWarning: () => {} } as const;
  return withImages(file, options, reporter, (events) => drain(events, () => Effect.void)).pipe(
    Effect.catch(() =>
      Effect.sync(() => {
        for (const entry of advised) {
          const { finding } = entry;
          entry.finding = reworded(finding, { remedies: finding.remedies?.filter((each) => !isRepair(each)) });
        }
      })
    ),
  );
}

/** `check` does not check the other formats. */
function forCheck(finding: Finding, file: string): Finding {
  const { detected } = finding;
  const format = formatNamed(detected?.toLowerCase() ?? "");
  const isUnchecked = format?.signature !== undefined && !format.audited;
  if (!(finding instanceof BadMagic) || !isUnchecked) return finding;
  const help = `check is for Netpbm and PFM; to see whether this ${detected} can be read, run ppm info ${
    shellPath(file)
  }`;
  return reworded(finding, { help });
}

function verdict({ counts, unlisted, listed, faults }: Tally, isListed: boolean): string {
  const notes = listed.length - faults.length;
  const warnings = counts.warning > notes ? `, ${plural(counts.warning - notes, "warning")}` : "";
  return (counts.error > 0 ? plural(counts.error, "error") : "ok") + warnings +
    (isListed && unlisted > 0 ? ` (${unlisted} more of the same kinds not listed)` : "") +
    (notes > 0 && counts.error === 0 ? ` (note: it has lines longer than ${PLAIN_LINE_LENGTH} characters)` : "");
}

function firstFault({ faults }: Tally): string {
  const finding = (faults.find(({ severity }) => severity === "error") ?? faults[0])?.finding;
  if (!finding) return "";
  return `; ${finding._tag}${finding.line ? ` in line ${finding.line}` : ""}: ${printable(finding.message)}`;
}

function tallyAsJson(file: string, { counts, images, listed, unlisted }: Tally, reporter: Reporter): unknown {
  const findings = listed.map(({ severity, finding }) => ({
    severity,
    ...reporter.asJson(forCheck(finding, file), file),
  }));
  return { file, ok: counts.error === 0, images, errors: counts.error, warnings: counts.warning, unlisted, findings };
}
