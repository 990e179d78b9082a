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
  const test = testFor(name, true);
  return folders.flatMap((folder) =>
    namesIn(folder).filter((entry) => test.test(entry)).sort(compareNames).map((entry) => folder + entry)
  );
}

/** For one name of a path. */
function testFor(pattern: string, ignoresCase: boolean): RegExp {
  const source = pattern.replace(/[$()+.[\\\]^{|}]/g, "\\$&").replaceAll("?", ".").replace(/\*+/g, ".*");
  return new RegExp(`^${pattern.startsWith(".") ? "" : "(?!\\.)"}${source}$`, ignoresCase ? "isu" : "su");
}

function namesIn(folder: string): string[] {
  return (orUndefined(() => host.list(folder || ".")) ?? []).map(({ name }) => name);
}

/** As a wildcard would give them. In most languages, a shell's order ignores punctuation and letter case. */
export function looksSorted(names: readonly string[]): boolean {
  const loosely = names.map((name) => name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, ""));
  return [names, loosely].some((keys) => keys.every((key, i) => i === 0 || keys[i - 1] <= key)) ||
    names.every((name, i) => i === 0 || compareNames(names[i - 1], name) < 0);
}

/**
 * Whether a wildcard could have given these names: they have one folder and one extension, and are sorted. Two such names
 * are common, so for them it also asks whether the wildcard would have given a third.
 */
export function mayBeExpanded(names: readonly string[]): boolean {
  const kinds = new Set(names.map((name) => `${folderPrefix(name)}*.${extensionOf(name)}`));
  if (kinds.size > 1 || names.includes("-") || !looksSorted(names)) return false;
  if (names.length > 2) return true;
  const [first, second] = names.map(fileName);
  const test = testFor(narrowestPattern([...first], [...second]), host.system === "windows");
  return namesIn(folderPrefix(names[0])).filter((name) => test.test(name)).length <= 2;
}

/** A shorter part that two names have in common is chance. */
const LEAST_COMMON_PART = 3;

/** Such as `img-?.jpg`, `img-*.jpg` or `*cat*.jpg`. The names are lists of characters. */
function narrowestPattern(a: readonly string[], b: readonly string[]): string {
  if (a.length === b.length) return a.map((character, i) => character === b[i] ? character : "?").join("");
  const start = commonLength(a, b);
  const end = commonLength(a.slice(start).reverse(), b.slice(start).reverse());
  const [own, other] = [a, b].map((name) => name.slice(start, name.length - end));
  const middle = longestCommonPart(own, other);
  const parts = [a.slice(0, start), ...middle.length < LEAST_COMMON_PART ? [] : [middle], a.slice(a.length - end)];
  return parts.map((part) => part.join("")).join("*");
}

function commonLength(a: readonly string[], b: readonly string[]): number {
  const index = a.findIndex((character, i) => character !== b[i]);
  return index < 0 ? a.length : index;
}

function longestCommonPart(a: readonly string[], b: readonly string[]): readonly string[] {
  const parts = a.flatMap((_, i) => b.map((_, j) => a.slice(i, i + commonLength(a.slice(i), b.slice(j)))));
  return parts.reduce((longest, part) => part.length > longest.length ? part : longest, []);
}
