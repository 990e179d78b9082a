/** Finds the one picture of each student in a directory of submissions. */

import * as Result from "effect/Result";
import { listOf, printable } from "../../bytes/text.ts";
import { formatOfImageName } from "../../formats/names.ts";
import type { FileVerdict } from "../../measure/comparison/verdict.ts";
import type { Switch } from "../../options/option.ts";
import { usage } from "../arguments/arguments.ts";
import { IoError, type Usage } from "../errors.ts";
import { extensionOf, fileName, inFolder, isDirectory, SEPARATOR, statusOf } from "../host/paths.ts";
import { isRedirectedTo, isSameEntry } from "../host/same_file.ts";
import { mayNotBeUtf8 } from "../host/system_error.ts";
import { stemOf, withoutGz } from "./destination.ts";
import { entriesOf, searchImages } from "./find_images.ts";

export const GRADE: Switch = {
  name: "grade",
  help: "take each file or folder in DIR for one student, and give each exactly one row and one remark",
};

export interface Student {
  /** The name of the file or the folder. */
  readonly student: string;
  /** The picture. If there is none, the file or the folder itself. */
  readonly file: string;
  /** Why there is no picture. */
  readonly fault?: { readonly verdict: FileVerdict; readonly error: IoError };
}

/** What macOS and Windows leave in folders and archives. They hide it, so the student has never seen it. */
export function isLitter(name: string): boolean {
  return /^(__MACOSX|Thumbs\.db|desktop\.ini)$/i.test(name);
}

const MOST_NAMED = 4;

/** The reference and the directory, if the operands are exactly those. */
export function gradingOperands(operands: readonly string[]): Result.Result<readonly [string, string], Usage> {
  const [reference, directory] = operands;
  if (operands.length === 2 && !isDirectory(reference) && isDirectory(directory)) {
    return Result.succeed([reference, directory]);
  }
  return usage(
    "--grade needs one reference picture, and then one directory with a file or a folder for each student",
    "give the directory itself, without a wildcard; if it is an archive, unpack it first",
  );
}

/** In natural order. `skipped` is a directory of our own output. */
export function studentsIn(
  directory: string,
  reference: string,
  raw: boolean,
  skipped?: string,
): Result.Result<Student[], IoError> {
  const ours = skipped === undefined ? [reference] : [reference, skipped];
  return Result.map(entriesOf(directory), (entries) =>
    entries.flatMap(({ name, kind }): Student[] => {
      const path = inFolder(directory, name);
      if (isLitter(name) || ours.some((own) => isSameEntry(own, path))) return [];
      const found = kind ?? statusOf(path)?.kind;
      if (found === "file" && isRedirectedTo(path)) return [];
      const picture: Omit<Student, "student"> = found === "directory"
        ? pictureIn(path, reference, raw, skipped)
        : { file: path };
      const isUsable = picture.fault !== undefined || statusOf(picture.file)?.kind === "file";
      return [{ student: name, ...picture, ...!isUsable && faulty("unreadable", whyNoFile(picture.file)) }];
    }));
}

/** It is not opened, because a pipe would wait for ever. */
function whyNoFile(path: string): string {
  return mayNotBeUtf8(path)
    ? "the name is not UTF-8, so it must be changed first"
    : "this is neither a file nor a folder";
}

function faulty(verdict: FileVerdict, message: string): Pick<Student, "fault"> {
  return { fault: { verdict, error: new IoError({ message }) } };
}

function pictureIn(folder: string, reference: string, raw: boolean, skipped?: string): Omit<Student, "student"> {
  const search = searchImages([folder], raw, skipped);
  const below = (path: string): string => path.slice(inFolder(folder, "").length);
  const visible = (paths: readonly string[]): string[] =>
    paths.filter((path) => !below(path).split(SEPARATOR).some(isLitter));
  const found = visible(search.found.map(({ input }) => input));
  const rendered = found.filter(mayBeRendered);
  const images = rendered.length > 0 ? rendered : found;
  const wanted = fileName(stemOf(reference));
  const namesakes = images.filter((path) => comparable(fileName(stemOf(path))) === comparable(wanted));
  const [file] = images.length === 1 ? images : namesakes.sort((a, b) => rank(a) - rank(b));
  if (file !== undefined) return { file };

  if (images.length > 1) {
    const message = `the folder holds several images, and none is named ${printable(wanted)}: ${
      some(images.map(below))
    }`;
    return { file: folder, ...faulty("missing", message) };
  }
  const [unreadable] = search.unreadable;
  if (unreadable) return { file: folder, fault: { verdict: "unreadable", error: unreadable } };
  const others = visible(search.others).map(below);
  const message = others.length > 0 ? `the folder holds no image, only ${some(others)}` : "the folder holds no file";
  return { file: folder, ...faulty("missing", message) };
}

/** Beside another picture, a JPEG or GIF is a copy or a texture, and an array is data. */
function mayBeRendered(path: string): boolean {
  const format = formatOfImageName(path);
  return !format?.isLossy && format?.samples !== "any";
}

/** Students work on every system, so letter case and the form of accents do not count. */
function comparable(name: string): string {
  return name.normalize().toLowerCase();
}

/** The nearest to the top comes first. There, a PNG may be a copy of the reference, or of what the program wrote. */
function rank(path: string): number {
  return 2 * path.split(SEPARATOR).length + Number(extensionOf(withoutGz(path)) === "png");
}

function some(names: readonly string[]): string {
  const more = names.length > MOST_NAMED ? [`${names.length - MOST_NAMED} more`] : [];
  return listOf([...names.slice(0, MOST_NAMED).map(printable), ...more], "and");
}
