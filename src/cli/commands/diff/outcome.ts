/** Compares one pair of files. */

import * as Effect from "effect/Effect";
import type { Finding } from "../../../errors/diagnostic.ts";
import type { Warning } from "../../../errors/warnings.ts";
import type { ReadOptions } from "../../../formats/code.ts";
import { isImageName } from "../../../formats/names.ts";
import { resolveLimits } from "../../../image/limits.ts";
import { leftoversAsWarnings } from "../../../image/notes.ts";
import {
  compareFiles,
  type FileComparison,
  fileVerdict,
  type MarkSink,
  withDoubt,
} from "../../../measure/comparison/compare_files.ts";
import type { CompareError } from "../../../measure/comparison/comparer.ts";
import type { FileVerdict, Leeway } from "../../../measure/comparison/verdict.ts";
import { type BadFile, inFile, IoError } from "../../errors.ts";
import { statusOf } from "../../host/paths.ts";
import { type Destination, takesOnlyOneImage } from "../../images/destination.ts";
import { type ImageEvents, withImages } from "../../images/read_images.ts";
import { withSink, type WriteError } from "../../images/write_images.ts";
import { displayName, findingOf } from "../../report/finding.ts";
import type { Reporter } from "../../report/reporter.ts";
import { everyImage, FirstThatDiffers } from "./mark_sinks.ts";
import { oneFrame } from "./one_frame.ts";
import type { Pair } from "./pairs.ts";

/** A video may have a warning for each frame. */
const MOST_WARNINGS = 20;

export interface DiffSettings {
  readonly readOptions: ReadOptions;
  readonly leeway: Leeway;
  readonly frame?: number;
}

interface InFile {
  readonly file: string;
  readonly finding: Finding;
}

export interface Outcome extends Pick<FileComparison, "totals" | "cause" | "doubt"> {
  readonly pair: Pair;
  readonly verdict: FileVerdict;
  /** Why there are no `totals`. */
  readonly error?: InFile;
  readonly warnings: readonly InFile[];
  /** The files of which a part was not read. */
  readonly partial: readonly string[];
}

/** `marks` gets a picture of the differences. */
export function comparePair(
  pair: Pair,
  settings: DiffSettings,
  reporter: Reporter,
  marks?: Destination,
): Effect.Effect<Outcome> {
  const { reference, file, absent } = pair;
  const warnings: (InFile & { readonly finding: Warning })[] = [];
  const unread: InFile[] = [];
  const outcome = (verdict: FileVerdict, rest: Partial<Outcome>): Outcome => (
    { pair, verdict, warnings, partial: unread.map(({ file }) => file), ...rest }
  );
  if (pair.fault) return Effect.succeed(outcome(pair.fault.verdict, { error: { file, finding: pair.fault.error } }));
  if (absent) {
    const message = `no ${absent} with this name was found`;
    return Effect.succeed(
      outcome("missing", { error: { file: pair[absent], finding: new IoError({ message, code: "ENOENT" }) } }),
    );
  }
  const open = <A, E>(
    path: string,
    use: (events: ImageEvents) => Effect.Effect<A, E>,
  ): Effect.Effect<A, E | IoError | BadFile> =>
    withDiffImages(path, settings, reporter, (warning) => {
      const found = { file: path, finding: warning };
      const isFirstUnread = warning.unread && !unread.some(({ file }) => file === path);
      if (isFirstUnread) unread.push(found);
      if (isFirstUnread || warnings.length < MOST_WARNINGS) warnings.push(found);
    }, use);

  let compared: FileComparison = {};

  const compare = (sink?: MarkSink<WriteError>): Effect.Effect<void, IoError | BadFile> => {
    const conclude = (result: FileComparison): Effect.Effect<void, CompareError> => {
      compared = withDoubt(result, warnings.filter((each) => each.file === file).map(({ finding }) => finding));
      // A failure discards the picture of the differences.
      return result.mismatch ? Effect.fail(result.mismatch) : Effect.void;
    };
    return open(
      reference,
      (a) => open(file, (b) => Effect.flatMap(compareFiles(a, b, settings.leeway, sink), conclude)),
    )
      .pipe(Effect.mapError(inFile(file)));
  };
  const compareInto = (destination: Destination): Effect.Effect<void, IoError | BadFile> =>
    withSink(destination, [reference, file], reporter, (sink) => {
      if (!takesOnlyOneImage(destination)) return compare(everyImage(sink));
      const chosen = new FirstThatDiffers(sink, resolveLimits(settings.readOptions.limits));
      return Effect.map(compare(chosen), () => {
        if (compared.totals?.images === 1) return;
        const why = chosen.differs ? "which is the first that differs" : "because no image differs";
        reporter.note(`${displayName(String(destination.path))} shows image ${chosen.image}, ${why}`);
      });
    });
  return Effect.match(marks ? compareInto(marks) : compare(), {
    onSuccess: () =>
      settings.readOptions.mode === "strict" && unread.length > 0
        ? outcome("unreadable", { error: unread[0], warnings: warnings.filter((each) => each !== unread[0]) })
        : outcome(fileVerdict(compared, unread.length > 0), compared),
    onFailure(failure): Outcome {
      const faulty = failure._tag === "BadFile" ? failure.file : "";
      const error = { file: faulty, finding: findingOf(failure) };
      const isGone = failure._tag === "IoError" && failure.code === "ENOENT" && !statusOf(file);
      return outcome(compared.mismatch ? "different" : isGone ? "missing" : "unreadable", {
        error,
        cause: compared.cause,
        doubt: compared.doubt,
      });
    },
  });
}

export function showError({ error }: Outcome, reporter: Reporter): void {
  if (error) reporter.show("error", error.finding, error.file || undefined);
}

function withDiffImages<A, E>(
  file: string,
  { readOptions, frame }: DiffSettings,
  reporter: Reporter,
  onWarning: (warning: Warning) => void,
  use: (events: ImageEvents) => Effect.Effect<A, E>,
): Effect.Effect<A, E | IoError | BadFile> {
  // A raw frame is usually held against a golden image that has a header.
  const options = {
    ...readOptions,
    ...(isImageName(file) && { raw: undefined }),
    ...leftoversAsWarnings(onWarning),
  };
  if (frame === undefined) return withImages(file, options, reporter, use);
  return withImages(
    file,
    { ...options, images: frame + 1, holds: frame > 0 ? "image" : "rows" },
    reporter,
    (events) => use(oneFrame(events, frame, file)),
  );
}
