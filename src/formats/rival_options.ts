/** The options that cannot be used together, in the library and, as flags, in the command. */

import type { Remedy } from "../errors/remedy.ts";
import { isGiven } from "../options/option.ts";
import { isTextLayout, type LayoutName } from "./raw/layouts.ts";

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

/** Each option of `given` that cannot be used together with one of `others`, and that other one. */
export function rivalsIn(given: Options, others: Options): [Name, Name][] {
  const isText = isTextLayout((others.raw ?? given.raw)?.layout);
  // Numbers as text do not say what their maxval is, so that can be given.
  const asks = (options: Options, name: Name): boolean =>
    isGiven(name === "override" && isText ? { ...options.override, maxval: undefined } : options[name]);
  return RIVAL_OPTIONS.flatMap(([a, b]): [Name, Name][] => [[a, b], [b, a]])
    .filter(([name, other]) => asks(given, name) && asks(others, other));
}

/** Adding a remedy to the options must work, so it turns off those that cannot be used together with it. */
export function withoutRivals(remedy: Remedy, options: Options): Remedy {
  const turnedOff = rivalsIn(options, remedy.options).map(([name]) => [name, undefined]);
  return turnedOff.length === 0
    ? remedy
    : { ...remedy, options: { ...remedy.options, ...Object.fromEntries(turnedOff) } };
}
