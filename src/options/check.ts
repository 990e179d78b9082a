/** Checks the options of a call before any work is done. Each fault throws `InvalidOption`. */

import { suggestion } from "../bytes/spelling.ts";
import { kindOf, listOf, quote } from "../bytes/text.ts";
import { checkBoolean } from "../errors/arguments.ts";
import { InvalidOption } from "../errors/errors.ts";
import type { OptionTable } from "./option.ts";

export function checkOptions(options: object, table: OptionTable): void {
  // `files.map(decodeSync)` passes a number here, and means nothing by it.
  if (typeof options === "number") return;
  if (kindOf(options) !== "Object") {
    throw new InvalidOption({ option: "options", value: options, expected: "an object of named options" });
  }
  for (const name of Object.keys(options)) {
    const value: unknown = Reflect.get(options, name);
    if (value === undefined) continue;
    if (!Object.hasOwn(table, name)) throw unknownOption(name, Object.keys(table), otherNames(table));
    if (value === null) {
      throw new InvalidOption({ option: name, value, expected: "a value, or undefined for the default" });
    }
    table[name].check(value, name);
  }
}

/** How to write an option, by each of the names that our command or other libraries have for it. */
function otherNames(table: OptionTable): Record<string, string> {
  return Object.fromEntries(
    Object.entries(table).flatMap(([name, { flags, elsewhere = {} }]) => [
      ...flags.flatMap((flag) => [flag.name, ...flag.elsewhere ?? []]).map((
        other,
      ) => [other.replace(/[-_]/g, ""), quote(name)]),
      ...Object.entries(elsewhere),
    ]),
  );
}

/** It names the option that was probably meant. `prefix` goes before the names of the fields of an option. */
function unknownOption(
  name: string,
  known: readonly string[],
  others: Record<string, string>,
  prefix = "",
): InvalidOption {
  const nearest = suggestion(name, [...known, ...Object.keys(others)]);
  const advice = nearest === undefined
    ? `the options are ${listOf(known.map((each) => prefix + each), "and")}`
    : `did you mean ${known.includes(nearest) ? quote(prefix + nearest) : others[nearest]}?`;
  return new InvalidOption({ option: prefix + name, message: `there is no option ${quote(prefix + name)}; ${advice}` });
}

/** What other libraries call a field. */
const OTHER_FIELDS = { w: "width", h: "height", left: "x", top: "y", kernel: "filter", withoutEnlargement: "enlarge" };

/** The value of an option must be an object that has no other fields than these. */
export function checkFields(option: string, value: object, known: readonly string[]): void {
  if (kindOf(value) !== "Object") {
    throw new InvalidOption({ option, value, expected: `an object with ${listOf(known, "or")}` });
  }
  const [unknown] = Object.entries(value).find(([name, field]) => field !== undefined && !known.includes(name)) ?? [];
  if (unknown === undefined) return;
  const others = Object.entries(OTHER_FIELDS).filter(([, own]) => known.includes(own))
    .map(([other, own]) => [other, quote(`${option}.${own}`)]);
  throw unknownOption(unknown, known, Object.fromEntries(others), `${option}.`);
}

export function trueOrFalse(value: boolean, name: string): void {
  checkBoolean(name, value);
}

export function satisfying<Value>(
  test: (value: Value) => boolean,
  expected: string,
): (value: Value, name: string) => void {
  return (value, option) => {
    if (!test(value)) throw new InvalidOption({ option, value, expected });
  };
}
