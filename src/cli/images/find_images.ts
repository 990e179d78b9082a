import * as Effect from "effect/Effect";
import * as Result from "effect/Result";
import { compareNames, printable } from "../../bytes/text.ts";
import { isImageName } from "../../formats/names.ts";
import { usage } from "../arguments/arguments.ts";
import { type IoError, Usage } from "../errors.ts";
import { host } from "../host/current.ts";
import { inputsOf } from "../host/input.ts";
import { fileName, folderPrefix, inFolder, isDirectory, realPath, SEPARATOR, statusOf } from "../host/paths.ts";
import { isSameEntry } from "../host/same_file.ts";
import { systemError } from "../host/system_error.ts";
import type { Failures } from "../report/failures.ts";

/** Finds the image files that operands name, under directories too. */

export interface Found {
  readonly input: string;
  /** Its path below the directory in which it was found. */
  readonly name: string;
}

export interface Search {
  readonly found: Found[];
  readonly unreadable: IoError[];
  /** Every other file in the directories. */
  readonly others: string[];
}

/** In natural order, and without hidden ones. */
export function entriesOf(folder: string): Result.Result<ReturnType<typeof host.list>, IoError> {
  return Result.try({
    try: () =>
      host.list(folder).filter(({ name }) => !name.startsWith(".")).sort((a, b) => compareNames(a.name, b.name)),
    catch: (thrown) => systemError(`read ${printable(folder)}`, thrown),
  });
}

/** With several directories, each name starts with its directory, because they may well hold the same names. */
export function searchImages(operands: readonly string[], raw: boolean, skipped?: string): Search {
  const folders = new Set(operands.filter((operand) => isDirectory(operand)));
  const found: Found[] = [];
  const unreadable: IoError[] = [];
  const others: string[] = [];
  /** `barred` has the real paths of `skipped` and of the folders above this one, to which a link could lead back. */
  const walk = (folder: string, real: string, prefix: string, barred: Set<string | undefined>): void => {
    const entries = entriesOf(folder);
    if (Result.isFailure(entries)) return void unreadable.push(entries.failure);
    barred.add(real);
    for (const entry of entries.success) {
      const input = inFolder(folder, entry.name);
      const kind = entry.kind ?? statusOf(input)?.kind;
      if (kind === "directory") {
        // Only a link needs the system to find its real path, which takes longer the deeper it is.
        const inner = entry.kind ? inFolder(real, entry.name) : realPath(input) ?? input;
        if (!barred.has(inner)) walk(input, inner, prefix + entry.name + SEPARATOR, barred);
      } else if (kind === "other") continue;
      else if (isImageName(entry.name) !== raw) found.push({ input, name: prefix + entry.name });
      else others.push(input);
    }
    barred.delete(real);
  };
  for (const operand of operands) {
    if (!folders.has(operand)) {
      found.push({ input: operand, name: fileName(operand) });
      continue;
    }
    const real = realPath(operand) ?? operand;
    const own = fileName(fileName(operand).replace(/^\.*$/, "") || real);
    walk(
      operand,
      real,
      folders.size > 1 ? own + SEPARATOR : "",
      new Set([skipped && realPath(skipped), ...withAncestors(real)]),
    );
  }
  return { found, unreadable, others };
}

/** `searchImages` for a command that needs at least one image. */
export function findImages(operands: readonly string[], raw: boolean, skipped?: string): Result.Result<Search, Usage> {
  const search = searchImages(operands, raw, skipped);
  if (search.found.length + search.unreadable.length > 0) return Result.succeed(search);
  const message = `no image was found in ${operands.map(printable).join(" or ")}`;
  const help = "images are found by their extensions, such as .ppm, .pgm.gz and .png";
  return Result.fail(new Usage({ message, help, noImage: true }));
}

/** The operands, with the images of each directory in its place. `output` is not among those. */
export function imagesOfDirectories(
  operands: readonly string[],
  raw: boolean,
  output: string,
): Result.Result<string[], Usage | IoError> {
  return Result.flatMap(
    findImages(operands, raw),
    ({ found, unreadable }): Result.Result<string[], Usage | IoError> => {
      if (unreadable.length > 0) return Result.fail(unreadable[0]);
      const files = filesBesides(output, found, operands).map(({ input }) => input);
      return files.length > 0 ? Result.succeed(files) : usage(`${printable(output)} is the only image that was found`);
    },
  );
}

/** Leaves out a file that was only found in a directory. */
export function filesBesides(path: string, found: readonly Found[], operands: readonly string[]): Found[] {
  const named = new Set(operands);
  return found.filter(({ input }) => named.has(input) || !isSameEntry(path, input));
}

export function namedInputs(command: string, operands: readonly string[]): Result.Result<string[], Usage> {
  const named = inputsOf(operands);
  return named.length > 0 ? Result.succeed(named) : usage(`${command} needs a file, or - for standard input`);
}

/** The files for a command that only reads. A folder that cannot be read is reported at once. */
export function filesToRead(
  command: string,
  operands: readonly string[],
  raw: boolean,
  failures: Failures,
): Effect.Effect<string[], Usage> {
  const search = Result.flatMap(namedInputs(command, operands), (named) => findImages(named, raw));
  return Effect.map(Effect.fromResult(search), ({ found, unreadable }) => {
    unreadable.forEach((failure) => failures.report(failure));
    return found.map(({ input }) => input);
  });
}

function withAncestors(path: string): string[] {
  const parent = folderPrefix(path).slice(0, -1);
  return parent === "" ? [path, SEPARATOR] : [path, ...withAncestors(parent)];
}
