/** The options that cannot be used together, in the library and, as flags, in the command. */

export const RIVAL_OPTIONS = [
  ["raw", "byteOrder"],
  ["raw", "override"],
  ["range", "normalize"],
  ["gamma", "transfer"],
  ["maxval", "threshold"],
  ["maxval", "dither"],
] as const;

type Name = typeof RIVAL_OPTIONS[number][number];

/** Whether an option with this value asks for anything. `false`, `[]` and `{}` do not. */
export function isGiven(value: unknown): boolean {
  if (typeof value === "object" && value !== null) return Object.values(value).some(isGiven);
  return value !== undefined && value !== false;
}

/** Each option of `given` that cannot be used together with one of `others`, and that other one. */
export function rivalsIn(
  given: Partial<Record<Name, unknown>>,
  others: Partial<Record<Name, unknown>>,
): [Name, Name][] {
  return RIVAL_OPTIONS.flatMap(([a, b]): [Name, Name][] => [[a, b], [b, a]])
    .filter(([name, other]) => isGiven(given[name]) && isGiven(others[other]));
}
