/** Short names for files. */

import type { OpenFile } from "./open_file.ts";

const LONGEST_SHARED = 12;

/** The name of one of a pair without its folders, or with as much more as tells it from the other. */
export function labelOf(file: OpenFile, pair: readonly OpenFile[]): string {
  const rival = pair.find((other) => other !== file)?.source.name;
  const { name } = file.source;
  if (rival === name) return `${baseName(name)} (${pair.indexOf(file) + 1})`;
  return rival !== undefined && baseName(rival) === baseName(name) ? withoutSharedFolders(name, rival) : baseName(name);
}

/** Each name without the folders that all have, and without most of a long start that all have. */
export function distinctParts(names: readonly string[]): string[] {
  let shared = names[0] ?? "";
  for (const name of names) while (!name.startsWith(shared)) shared = shared.slice(0, -1);
  const folders = shared.lastIndexOf("/") + 1;
  // A number is shown whole.
  const start = shared.replace(/\d*$/, "").length - LONGEST_SHARED;
  return names.map((name) => names.length > 1 && start > folders + 1 ? `…${name.slice(start)}` : name.slice(folders));
}

export function baseName(path: string): string {
  return path.replace(/^.*\//s, "");
}

function withoutSharedFolders(path: string, other: string): string {
  const own = path.split("/");
  const others = other.split("/");
  return own.slice(own.findIndex((part, index) => part !== others[index])).join("/");
}
