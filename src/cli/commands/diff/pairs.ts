/** Finds which file is compared with which reference. */

import * as Result from "effect/Result";
import { compareNames, printable } from "../../../bytes/text.ts";
import { usage } from "../../arguments/arguments.ts";
import type { IoError, Usage } from "../../errors.ts";
import { inFolder, isDirectory, SEPARATOR } from "../../host/paths.ts";
import { isSameEntry } from "../../host/same_file.ts";
import { stemOf } from "../../images/destination.ts";
import {
  entriesOf,
  filesBesides,
  findImages,
  type Found,
  type Search,
  searchImages,
} from "../../images/find_images.ts";
import { gradingOperands, isLitter, type Student, studentsIn } from "../../images/students.ts";

export interface Pair extends Partial<Student> {
  readonly reference: string;
  readonly file: string;
  /** The path of the file below its directory. */
  readonly name: string;
  /** In two directories, the side that has no such file. */
  readonly absent?: "reference" | "file";
}

type Pairs = Result.Result<{ pairs: Pair[] } & Pick<Search, "unreadable">, Usage | IoError>;

/** In natural order. `skipped` is a directory that is not searched. */
export function pairsOf([reference, ...others]: readonly string[], raw: boolean, skipped?: string): Pairs {
  if (isDirectory(reference)) return pairsByPath(reference, others[0], raw, skipped);
  return Result.flatMap(findImages(others, raw, skipped), ({ found, unreadable }): Pairs => {
    const files = filesBesides(reference, found, others);
    if (files.length + unreadable.length === 0) {
      return usage(`${printable(reference)} is the only image that was found`);
    }
    return Result.succeed({
      pairs: inOrder(files.map(({ input, name }) => ({ reference, file: input, name }))),
      unreadable,
    });
  });
}

/** One for each student. */
export function pairsToGrade(operands: readonly string[], raw: boolean, skipped?: string): Pairs {
  return Result.gen(function* () {
    const [reference, directory] = yield* gradingOperands(operands);
    const students = yield* studentsIn(directory, reference, raw, skipped);
    if (students.length === 0) return yield* usage(`${printable(directory)} holds no file or folder of a student`);
    const pairs = students.map((each) => ({ ...each, reference, name: each.student }));
    return { pairs, unreadable: [] };
  });
}

/** The folders directly in these directories in which no file is compared. */
export function foldersWithNoRow(directories: readonly string[], pairs: readonly Pair[], skipped?: string): string[] {
  return directories.flatMap((directory) => {
    const prefix = inFolder(directory, "");
    const below = pairs.filter(({ file }) => file.startsWith(prefix)).map(({ file }) => file.slice(prefix.length));
    const withRow = new Set(below.map((path) => path.split(SEPARATOR)[0]));
    return Result.getOrElse(entriesOf(directory), () => [])
      .filter(({ name }) => !withRow.has(name) && !isLitter(name))
      .map(({ name }) => prefix + name)
      .filter((path) => isDirectory(path) && (skipped === undefined || !isSameEntry(skipped, path)));
  });
}

function pairsByPath(references: string, files: string, raw: boolean, skipped?: string): Pairs {
  return Result.map(findImages([references], raw, skipped), (left) => {
    const right = searchImages([files], raw, skipped);
    const referenceFor = partnerAmong(left.found);
    const fileFor = partnerAmong(right.found);
    const pairs = left.found.map(({ input: reference, name }): Pair => {
      const file = fileFor(name);
      return file
        ? { reference, file: file.input, name: file.name }
        : { reference, file: inFolder(files, name), name, absent: "file" };
    });
    const paired = new Set(pairs.map(({ file }) => file));
    const rest = right.found.filter(({ input }) => !paired.has(input)).map(({ input: file, name }): Pair => {
      const reference = referenceFor(name)?.input;
      return reference
        ? { reference, file, name }
        : { reference: inFolder(references, name), file, name, absent: "reference" };
    });
    return {
      pairs: inOrder([...pairs, ...rest]),
      unreadable: [...left.unreadable, ...right.unreadable],
    };
  });
}

/** The file with the same name, or else the first that differs only in its extension. */
function partnerAmong(found: readonly Found[]): (name: string) => Found | undefined {
  const byName = new Map(found.map((each) => [each.name, each]));
  const byStem = new Map(found.toReversed().map((each) => [stemOf(each.name), each]));
  return (name) => byName.get(name) ?? byStem.get(stemOf(name));
}

function inOrder(pairs: Pair[]): Pair[] {
  return pairs.sort((a, b) => compareNames(a.file, b.file));
}
