/** The options that cannot be used together, in the library and, as flags, in the command. */

import { isTextLayout, type LayoutName } from "./remedy.ts";

export const RIVAL_OPTIONS = [
  ["raw", "byteOrder"],
  ["raw", "override"],
  ["range", "normalize"],
  ["gamma", "transfer"],
  ["maxval", "threshold"],
  ["maxval", "dither"],
] as const;

type Name = typeof RIVAL_OPTIONS[number][number];

interface Options extends Partial<Record<Name, unknown>> {
  readonly override?: object;
  readonly raw?: { readonly layout?: LayoutName };
}

/** Whether an option with this value asks for anything. `false`, `[]` and `{}` do not. */
export function isGiven(value: unknown): boolean {
  if (typeof value === "object" && value !== null) return Object.values(value).some(isGiven);
  return value !== undefined && value !== false;
}

/** Each option of `given` that cannot be used together with one of `others`, and that other one. */
export function rivalsIn(given: Options, others: Options): [Name, Name][] {
  const isText = isTextLayout((others.raw ?? given.raw)?.layout);
  // Numbers as text do not say what their maxval is, so that can be given.
  const asks = (options: Options, name: Name): boolean =>
    isGiven(name === "override" && isText ? { ...options.override, maxval: undefined } : options[name]);
  return RIVAL_OPTIONS.flatMap(([a, b]): [Name, Name][] => [[a, b], [b, a]])
    .filter(([name, other]) => asks(given, name) && asks(others, other));
}
