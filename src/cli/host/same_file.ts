/** When two names are the same file: when the system says so, whatever links or spellings lead there. */

import { host } from "./current.ts";
import type { Status } from "./host.ts";
import { inputStatus, isStdin } from "./input.ts";
import { asStored, fileName, folderPrefix, followLinks, realPath, statusOf } from "./paths.ts";
import { orUndefined } from "./system_error.ts";

/** The same for every path to one file, even if that file is still to be made. */
export function identity(path: string): string {
  return orUndefined(() => {
    const status = isStdin(path) ? inputStatus(path) : host.status(path);
    if (!status) return entryOf(followLinks(path));
    return numberOf(status) ?? realPath(path);
  }) ?? path;
}

function numberOf({ device, inode }: Status): string | undefined {
  // A larger number has been rounded, so it may be another file's too.
  return inode > 0 && Number.isSafeInteger(inode) ? `${device}:${inode}` : undefined;
}

/** Whether the shell has just made this file for our output, as in `> marks.csv`. Ask before anything is printed. */
export function isRedirectedTo(path: string): boolean {
  const output = statusOf(path)?.size === 0 ? host.streamStatus(1) : undefined;
  return output !== undefined && numberOf(output) === identity(path);
}

/** The same for every spelling of one name in one folder. A link to the file has another. */
export function entryOf(path: string): string {
  const folder = folderPrefix(path);
  const name = fileName(path);
  if (name === "" || name === ".") return folder.length > 1 ? identity(folder.slice(0, -1)) : path;
  return `${identity(folder || ".")}/${asStored(name)}`;
}

/** It asks the system only if the names agree. */
export function isSameEntry(path: string, other: string): boolean {
  const name = asStored(fileName(path));
  // A path such as `out/` does not end in a name.
  if (name === "" || name === ".") return identity(path) === identity(other);
  return name === asStored(fileName(other)) && entryOf(path) === entryOf(other);
}

/** Gives the inputs that are the same file as an output. It looks at them only when an output exists. */
export function inputFinder(inputs: readonly string[]): (output: string) => readonly string[] {
  let known: Map<string, string[]> | undefined;
  return (output) => {
    if (output === "-" || statusOf(output)?.kind !== "file") return [];
    if (!known) {
      known = new Map();
      for (const input of new Set(inputs)) {
        const key = identity(input);
        known.set(key, [...known.get(key) ?? [], input]);
      }
    }
    return known.get(identity(output)) ?? [];
  };
}
