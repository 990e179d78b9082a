/** `*` and `?` on Windows, where the shells leave them to the program and no file name can hold them. */

import { compareNames } from "../../bytes/text.ts";
import { host } from "./current.ts";
import { extensionOf, fileName, folderPrefix } from "./paths.ts";
import { orUndefined } from "./system_error.ts";

export function hasWildcard(path: string): boolean {
  // The question mark of a path such as \\?\C:\a is none.
  return host.system === "windows" && /[*?]/.test(path.replace(/^\\\\\?\\/, ""));
}

/** The files that each operand names, in order. A pattern that matches nothing stays, to be reported as missing. */
export function expandWildcards(operands: readonly string[]): string[] {
  return operands.flatMap((operand) => {
    const found = hasWildcard(operand) ? matches(operand) : [];
    return found.length > 0 ? found : [operand];
  });
}

export function matches(pattern: string): string[] {
  if (!/[*?]/.test(pattern)) return [pattern];
  const prefix = folderPrefix(pattern);
  const name = fileName(pattern);
  const folders = hasWildcard(prefix) ? matches(prefix.slice(0, -1)).map((path) => path + prefix.at(-1)) : [prefix];
  const source = name.replace(/[$()+.[\]^{|}]/g, "\\$&").replaceAll("?", ".").replace(/\*+/g, ".*");
  const test = new RegExp(`^${name.startsWith(".") ? "" : "(?!\\.)"}${source}$`, "isu");
  return folders.flatMap((folder) =>
    (orUndefined(() => host.list(folder || ".")) ?? []).map((entry) => entry.name).filter((entry) => test.test(entry))
      .sort(compareNames)
      .map((entry) => folder + entry)
  );
}

/** As a wildcard would give them. In most languages, a shell's order ignores punctuation and letter case. */
export function looksSorted(names: readonly string[]): boolean {
  const loosely = names.map((name) => name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, ""));
  return [names, loosely].some((keys) => keys.every((key, i) => i === 0 || keys[i - 1] <= key)) ||
    names.every((name, i) => i === 0 || compareNames(names[i - 1], name) < 0);
}

/** Whether a wildcard could have given these names: one folder, one extension, and sorted. */
export function looksExpanded(names: readonly string[]): boolean {
  const kinds = new Set(names.map((name) => `${folderPrefix(name)}*.${extensionOf(name)}`));
  return kinds.size === 1 && !names.includes("-") && looksSorted(names);
}
