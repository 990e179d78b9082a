/** The parts of a path. Nothing is normalised, because `..` after a link is not where the text says. */

import { host } from "./current.ts";
import type { Status } from "./host.ts";
import { orUndefined } from "./system_error.ts";

const WINDOWS = host.system === "windows";

export const SEPARATOR: string = WINDOWS ? "\\" : "/";

/** All that comes before the last name, with its separator. Empty for a bare name. */
export function folderPrefix(path: string): string {
  return (WINDOWS ? /^.*[\\/:]/s : /^.*\//s).exec(path)?.[0] ?? "";
}

export function fileName(path: string): string {
  return path.slice(folderPrefix(path).length);
}

/** Without its dot, and in lower case. Empty if there is none. */
export function extensionOf(path: string): string {
  return /.\.([^.]*)$/s.exec(fileName(path))?.[1].toLowerCase() ?? "";
}

export function inFolder(folder: string, name: string): string {
  return fileName(folder) === "" ? folder + name : folder + SEPARATOR + name;
}

function isAbsolute(path: string): boolean {
  return (WINDOWS ? /^([a-z]:)?[\\/]/i : /^\//).test(path);
}

/** The usual file systems of macOS and Windows ignore letter case. */
export function asStored(name: string): string {
  return host.system === "other" ? name : name.normalize().toLowerCase();
}

/** `undefined` if there is no such file. */
export function realPath(path: string): string | undefined {
  return orUndefined(() => host.realPath(path));
}

/** Unlike `realPath`, this also follows a link to a file that does not exist yet. A loop must have been ruled out. */
export function followLinks(path: string): string {
  const link = host.linkTarget(path);
  return link === undefined ? path : followLinks(isAbsolute(link) ? link : folderPrefix(path) + link);
}

/** `undefined` too where the system will not say. Whoever opens the path will learn why. */
export function statusOf(path: string): Status | undefined {
  return orUndefined(() => host.status(path));
}

export function isDirectory(path: string): boolean {
  return path !== "-" && statusOf(path)?.kind === "directory";
}
