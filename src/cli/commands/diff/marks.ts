/** Where `diff` writes its pictures of the differences. */

import * as Effect from "effect/Effect";
import * as Result from "effect/Result";
import { quote } from "../../../bytes/text.ts";
import { isImageName } from "../../../formats/names.ts";
import { hasColor } from "../../../transform/capacity.ts";
import { usage } from "../../arguments/arguments.ts";
import type { IoError, Usage } from "../../errors.ts";
import { makeDirectory } from "../../host/output.ts";
import { asStored, folderPrefix, inFolder } from "../../host/paths.ts";
import { type Destination, pathOrPattern, stemOf, targetOf } from "../../images/destination.ts";
import type { Reporter } from "../../report/reporter.ts";
import { comparePair, type DiffSettings, type Outcome, showError } from "./outcome.ts";
import type { Pair } from "./pairs.ts";

export function destinationOf(name: string | undefined): Result.Result<Destination | undefined, Usage> {
  if (name === undefined) return Result.succeed(undefined);
  const target = targetOf(name);
  if (target && hasColor(target) && target.samples !== "floats") {
    return Result.succeed({ target, options: {}, path: pathOrPattern(name) });
  }
  return usage(`--out is ${quote(name)}; expected the extension of a format with colours, such as .png`);
}

/** One for each pair. Files that would share a name get numbers. */
export function picturePaths(pairs: readonly Pair[], directory: string): string[] {
  const taken = new Set<string>();
  return pairs.map(({ name, student }) => {
    // What follows a dot in the name of a student's folder is no extension.
    const own = student === undefined || isImageName(name) ? stemOf(name) : name;
    let stem = own;
    for (let copy = 2; taken.has(asStored(stem)); copy++) stem = `${own}-${copy}`;
    taken.add(asStored(stem));
    return inFolder(directory, `${stem}.png`);
  });
}

/** Reads both files again, so that the files which pass cost no picture. */
export const writeMarks: (
  outcome: Outcome,
  path: string,
  settings: DiffSettings,
  reporter: Reporter,
) => Effect.Effect<void, IoError> = Effect.fnUntraced(function* ({ pair }, path, settings, reporter) {
  const target = targetOf(path);
  yield* makeDirectory(folderPrefix(path));
  const outcome = yield* comparePair(pair, settings, reporter, target && { target, options: {}, path });
  showError(outcome, reporter);
});
